package eo.control;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Carries the deletes of one save along relationships. Works level by level, so depth costs no stack. */
final class DeleteRules {
    private final ObjectGraph graph;
    private final Set<EOGenericRecord> done = new LinkedHashSet<>();

    DeleteRules(ObjectGraph graph) {
        this.graph = graph;
    }

    private boolean reachedOthers;

    /** The deleted objects, if any of their rules has changed another object. */
    Set<EOGenericRecord> carriedOut() {
        return reachedOthers ? done : Set.of();
    }

    void propagate() {
        Orphans.of(graph).forEach(graph.editor::delete);
        List<EOGenericRecord> fresh = new ArrayList<>();
        List<EOGenericRecord> level = graph.changes.all();
        level.removeIf(object -> object.isLive() || !done.add(object));
        while (!level.isEmpty()) {
            fresh.addAll(level);
            List<EOGenericRecord> next = new ArrayList<>();
            follow(level, EODeleteRule.CASCADE, (relationship, other) -> {
                graph.editor.delete(other);
                done.add(other);
                next.add(other);
            });
            level = next;
        }
        // Only now is it known who stays.
        follow(fresh, EODeleteRule.NULLIFY, (toMany, member) -> graph.editor.point(member, toMany.backPointer(), null));
    }

    private boolean pointsAtDeleted(EOGenericRecord member, EORelationshipDescription toOne) {
        EOGenericRecord owner =
                member.loadedValues()[toOne.index()] instanceof EOGlobalID id ? graph.identities.get(id) : null;
        return owner != null && !owner.isLive();
    }

    void addDenials(List<EOValidationException.Problem> problems) {
        for (EOGenericRecord object : done) {
            relationships(object.entity(), EODeleteRule.DENY).forEach(relationship -> {
                if (!object.isLive()
                        && !survivors(List.of(object), relationship).isEmpty()) {
                    problems.add(new EOValidationException.Problem(
                            object, relationship.name(), "must be empty before the object can be deleted"));
                }
            });
        }
    }

    private void follow(
            List<EOGenericRecord> deleted,
            EODeleteRule rule,
            BiConsumer<EORelationshipDescription, EOGenericRecord> action) {
        if (deleted.isEmpty()) {
            return;
        }
        Map<EOClassDescription, List<EOGenericRecord>> byEntity = deleted.stream()
                .collect(Collectors.groupingBy(EOGenericRecord::entity, LinkedHashMap::new, Collectors.toList()));
        byEntity.forEach((entity, owners) -> relationships(entity, rule)
                .forEach(relationship -> survivors(owners, relationship).forEach(other -> {
                    reachedOthers = true;
                    action.accept(relationship, other);
                })));
    }

    private List<EOGenericRecord> survivors(List<EOGenericRecord> owners, EORelationshipDescription relationship) {
        List<EOGenericRecord> others = graph.loader.follow(owners, relationship);
        // A member that was read again after its list may have moved to another owner.
        others.removeIf(other -> !other.isLive()
                || other.isFault()
                || (relationship.isKeyedByDestination() && !pointsAtDeleted(other, relationship.backPointer())));
        return others;
    }

    /** A deleted object has already left the lists that its to-ones mirror, and a many-to-many goes with its joins. */
    private static Stream<EORelationshipDescription> relationships(EOClassDescription entity, EODeleteRule rule) {
        Stream<EORelationshipDescription> toOnes = rule == EODeleteRule.NULLIFY
                ? Stream.empty()
                : entity.toOneRelationships().stream().map(r -> r);
        return Stream.concat(toOnes, entity.toManyRelationships().stream())
                .filter(relationship -> relationship.deleteRule() == rule
                        && !relationship.isFlattened()
                        && (rule == EODeleteRule.DENY
                                || !relationship.destination().isReadOnly()));
    }
}
