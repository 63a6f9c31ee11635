package eo.control.internal.save;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.loadedValuesOf;

import eo.control.EOClassDescription;
import eo.control.EODeleteRule;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EOValidationException;
import eo.control.internal.edit.RuleEffects;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.OneToMany;
import eo.control.internal.graph.Unset;
import eo.control.internal.row.Intent;
import eo.control.internal.row.Records;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Carries the deletes of one save along relationships, and deletes what has lost its last owner. Works level by level,
 * so depth costs no stack.
 *
 * <p>What the rules do is noted in each object's {@link Intent}. It may outlast a child's save or an asynchronous one,
 * but it is never the user's edit: each save {@linkplain RuleEffects#takeBack takes it back}, and decides again.
 */
final class DeleteRules {
    private final ObjectGraph graph;
    private final Ownership ownership;

    /** Runs before an object's rules do, and may bring it back. */
    private final Consumer<EOGenericRecord> willDelete;

    private final Set<EOGenericRecord> done = new LinkedHashSet<>();

    /** Those that a hook has brought back. No rule deletes them again. */
    private final Set<EOGenericRecord> broughtBack = new HashSet<>();

    DeleteRules(ObjectGraph graph, Consumer<EOGenericRecord> willDelete) {
        this.graph = graph;
        this.ownership = new Ownership(graph);
        this.willDelete = willDelete;
    }

    void propagate() {
        if (!done.isEmpty() && done.stream().anyMatch(Records::isLive)) {
            done.stream().filter(Records::isLive).forEach(broughtBack::add);
            done.clear();
            RuleEffects.takeBack(graph);
        }
        ownership.forgetEdits();
        List<EOGenericRecord> changed = graph.changes.all();
        List<EOGenericRecord> released = ownership.released(changed);
        List<EOGenericRecord> level = new ArrayList<>();
        for (EOGenericRecord object : changed) {
            if (!isLive(object) && !done.contains(object)) {
                level.add(object);
            }
        }
        if (level.isEmpty() && released.isEmpty()) {
            return;
        }
        Set<EOGenericRecord> stillOwned = new LinkedHashSet<>(released);
        level.addAll(deleteIfOwnerless(stillOwned));
        level = level.isEmpty() ? deleteTheRest(stillOwned) : level;
        List<EOGenericRecord> deleted = new ArrayList<>();
        while (!level.isEmpty()) {
            runHooks(level);
            done.addAll(level);
            deleted.addAll(level);
            level = cascade(level, stillOwned);
            level = level.isEmpty() ? deleteTheRest(stillOwned) : level;
        }
        // Only now is it known who stays.
        follow(deleted, EODeleteRule.NULLIFY, this::nullify);
        follow(
                stillOwned.isEmpty() && broughtBack.isEmpty() ? List.of() : deleted,
                EODeleteRule.CASCADE,
                (relationship, member) -> {
                    if (relationship.isKeyedByDestination() && canOutlive(member, relationship)) {
                        nullify(relationship, member);
                    }
                });
    }

    private void nullify(EORelationshipDescription toMany, EOGenericRecord member) {
        graph.editor.pointByRule(member, backPointerOf(toMany), null);
        graph.restatements.note(member, backPointerOf(toMany));
        Unset.noteSet(member, backPointerOf(toMany));
    }

    private void runHooks(List<EOGenericRecord> level) {
        long before = graph.editor.changeCount();
        level.forEach(willDelete);
        if (graph.editor.changeCount() != before) {
            ownership.forgetEdits();
            level.stream().filter(Records::isLive).forEach(broughtBack::add);
            level.removeIf(Records::isLive);
        }
    }

    /** Returns the next level. */
    private List<EOGenericRecord> cascade(List<EOGenericRecord> level, Set<EOGenericRecord> stillOwned) {
        List<EOGenericRecord> next = new ArrayList<>();
        Set<EOGenericRecord> owned = new LinkedHashSet<>();
        follow(level, EODeleteRule.CASCADE, (relationship, other) -> {
            if (relationship.ownsDestination() && canOutlive(other, relationship)) {
                owned.add(other);
            } else {
                delete(other, next);
            }
        });
        next.addAll(deleteIfOwnerless(owned));
        stillOwned.addAll(owned);
        return next;
    }

    /** A member that has to point at this owner goes with it, whoever else owns it. */
    private static boolean canOutlive(EOGenericRecord owned, EORelationshipDescription relationship) {
        return !relationship.isKeyedByDestination()
                || !(backPointerOf(relationship).isMandatory()
                        || layoutOf(entityOf(owned)).isIdentifiedBy(backPointerOf(relationship)));
    }

    /** Their other owners may have gone since, or have no owner but them. */
    private List<EOGenericRecord> deleteTheRest(Set<EOGenericRecord> stillOwned) {
        if (stillOwned.isEmpty()) {
            return List.of();
        }
        List<EOGenericRecord> deleted = deleteIfOwnerless(stillOwned);
        if (deleted.isEmpty()) {
            ownership.onlyOwnedInCircles(stillOwned).forEach(object -> delete(object, deleted));
        }
        return deleted;
    }

    /** Leaves in the set those that stay. */
    private List<EOGenericRecord> deleteIfOwnerless(Set<EOGenericRecord> objects) {
        List<EOGenericRecord> deleted = new ArrayList<>();
        ownership.withoutOwner(objects).forEach(object -> delete(object, deleted));
        objects.removeIf(object -> !isLive(object));
        return deleted;
    }

    private void delete(EOGenericRecord object, List<EOGenericRecord> deleted) {
        if (isLive(object) && !broughtBack.contains(object)) {
            graph.editor.delete(object, Intent.Cause.RULE);
            deleted.add(object);
        }
    }

    void addDenials(List<EOValidationException.Problem> problems) {
        for (EOGenericRecord object : done) {
            relationships(entityOf(object), EODeleteRule.DENY).forEach(relationship -> {
                if (!survivors(List.of(object), relationship).isEmpty()) {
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
                .collect(Collectors.groupingBy(Records::entityOf, LinkedHashMap::new, Collectors.toList()));
        byEntity.forEach((entity, owners) -> relationships(entity, rule)
                .forEach(relationship ->
                        survivors(owners, relationship).forEach(other -> action.accept(relationship, other))));
    }

    private List<EOGenericRecord> survivors(List<EOGenericRecord> owners, EORelationshipDescription relationship) {
        List<EOGenericRecord> others = graph.loader.follow(owners, relationship);
        others.removeIf(other -> !isLive(other) || isFault(other) || hasMoved(other, relationship));
        return others;
    }

    /** A member that was read again after its list may have another owner, and a one-to-one may have been taken. */
    private boolean hasMoved(EOGenericRecord other, EORelationshipDescription relationship) {
        EORelationshipDescription inverse = relationship.inverse();
        if (relationship.isKeyedByDestination()) {
            EOGenericRecord owner =
                    loadedValuesOf(other)[backPointerOf(relationship).index()] instanceof EOGlobalID id
                            ? graph.identities.get(id)
                            : null;
            return owner == null || isLive(owner);
        }
        OneToMany holders = inverse == null || inverse.isToMany() ? null : OneToMany.existing(other, inverse);
        return holders != null && holders.known().length > 0;
    }

    /** A deleted object has already left the lists that its to-ones mirror. */
    private static Stream<EORelationshipDescription> relationships(EOClassDescription entity, EODeleteRule rule) {
        Stream<EORelationshipDescription> toOnes = rule == EODeleteRule.NULLIFY
                ? Stream.empty()
                : entity.toOneRelationships().stream().map(r -> r);
        return Stream.concat(toOnes, entity.toManyRelationships().stream())
                .filter(relationship -> follows(relationship, rule));
    }

    /** A many-to-many goes with its joins. */
    static boolean follows(EORelationshipDescription relationship, EODeleteRule rule) {
        return relationship.deleteRule() == rule
                && !isFlattened(relationship)
                && (rule == EODeleteRule.DENY || !relationship.destination().isReadOnly());
    }
}
