package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Links that were removed while they seemed absent already. If that may have been stale, the save looks for them. */
final class Absences {
    /** A to-one, a many-to-many, or without an {@code other}, the far end of a one-to-one. */
    private record Absence(
            EOGenericRecord source,
            EORelationshipDescription relationship,
            @Nullable EOGenericRecord other) {}

    private final ObjectGraph graph;
    private Set<Absence> absences = Set.of();

    Absences(ObjectGraph graph) {
        this.graph = graph;
    }

    void note(EOGenericRecord source, EORelationshipDescription relationship, @Nullable EOGenericRecord other) {
        boolean current = relationship.isKeyedByDestination()
                ? OneToMany.of(source, listOf(relationship)).isCurrent()
                : graph.freshness.isCurrent(source);
        if (!current && source.state() == State.STORED && (other == null || other.state() != State.INSERTED)) {
            absences = absences.isEmpty() ? new LinkedHashSet<>() : absences;
            absences.add(new Absence(source, relationship, other));
        }
    }

    private static EORelationshipDescription listOf(EORelationshipDescription toMany) {
        return toMany.isFlattened() ? toMany.flattenedPath().get(0) : toMany;
    }

    boolean isEmpty() {
        return absences.isEmpty();
    }

    void forget(EOGenericRecord source) {
        if (!isEmpty()) {
            absences.removeIf(absence -> absence.source().equals(source));
        }
    }

    /** A to-one has been set, which overrides what was asked of it before. */
    void linked(EOGenericRecord object, EORelationshipDescription toOne) {
        EOGenericRecord target = !isEmpty() && object.loadedValues()[toOne.index()] instanceof EOGlobalID id
                ? graph.identities.get(id)
                : null;
        EORelationshipDescription inverse = toOne.inverse();
        if (target != null) {
            absences.remove(new Absence(object, toOne, target));
            if (inverse != null) {
                absences.remove(new Absence(target, inverse, null));
            }
            if (object.entity().isJoin()) {
                absences.removeIf(absence -> isLink(object.currentSnapshot(), absence));
            }
        }
    }

    private static boolean isLink(EOSnapshot join, Absence absence) {
        EORelationshipDescription relationship = absence.relationship();
        return relationship.isFlattened()
                && listOf(relationship).destination().equals(join.classDescription())
                && absence.source()
                        .globalID()
                        .equals(join.destination(listOf(relationship).backPointer()))
                && requireNonNull(absence.other()).globalID().equals(farEnd(relationship, join));
    }

    void reset() {
        absences = Set.of();
    }

    /** A link that is there after all is a conflict, in which we delete and the other side has edited. */
    void check() {
        if (isEmpty()) {
            return;
        }
        List<EOConflict> conflicts = new ArrayList<>();
        absences.stream()
                .filter(Absences::stillWanted)
                .collect(Collectors.groupingBy(Absence::relationship, LinkedHashMap::new, Collectors.toSet()))
                .forEach((relationship, some) -> {
                    for (EOSnapshot row : storedLinks(relationship, some)) {
                        remove(relationship, row, conflicts);
                    }
                });
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    /** The save deals with a deleted object, and checks an edited link, in any case. */
    private static boolean stillWanted(Absence absence) {
        EOGenericRecord source = absence.source();
        EOGenericRecord other = absence.other();
        EOSnapshot baseline = source.baseline();
        return source.state() == State.STORED
                && (other == null || other.isLive())
                && (absence.relationship().isKeyedByDestination()
                        || baseline == null
                        || baseline.agreesWith(source.currentSnapshot(), absence.relationship()));
    }

    private static @Nullable EOGlobalID farEnd(EORelationshipDescription relationship, EOSnapshot link) {
        return relationship.isFlattened()
                ? link.destination(relationship.flattenedPath().get(1))
                : relationship.isKeyedByDestination() ? null : link.destination(relationship);
    }

    private List<EOSnapshot> storedLinks(EORelationshipDescription relationship, Set<Absence> some) {
        Set<List<@Nullable EOGlobalID>> pairs = new HashSet<>();
        some.forEach(absence -> pairs.add(Arrays.asList(
                absence.source().globalID(),
                absence.other() == null ? null : absence.other().globalID())));
        List<EOGlobalID> ids = some.stream()
                .map(absence -> absence.source().globalID())
                .distinct()
                .toList();
        boolean isList = relationship.isKeyedByDestination();
        List<EOSnapshot> rows = isList
                ? graph.source.members(listOf(relationship), ids)
                : graph.source.currentRows(some.iterator().next().source().entity(), ids);
        return rows.stream()
                .filter(row -> pairs.contains(Arrays.asList(
                        isList ? row.destination(listOf(relationship).backPointer()) : row.globalID(),
                        farEnd(relationship, row))))
                .toList();
    }

    private void remove(EORelationshipDescription relationship, EOSnapshot row, List<EOConflict> conflicts) {
        EOGenericRecord link = graph.loader.objectsFor(List.of(row), false).get(0);
        EOSnapshot baseline = link.baseline();
        EORelationshipDescription toOne =
                relationship.isKeyedByDestination() ? listOf(relationship).backPointer() : relationship;
        if (baseline == null || !link.isLive() || !baseline.agreesWith(link.currentSnapshot(), toOne)) {
            return;
        }
        EOConflict conflict = relationship.isFlattened()
                ? new EOConflict(baseline, null, row)
                : new EOConflict(cleared(baseline, toOne), cleared(link.currentSnapshot(), toOne), row, Set.of(toOne));
        Merge merge = Merge.of(link, conflict, true);
        Notice.forMoves(null, row, graph.freshness::defer);
        if (merge == null) {
            conflicts.add(conflict);
        } else {
            merge.apply();
        }
    }

    private static EOSnapshot cleared(EOSnapshot row, EORelationshipDescription toOne) {
        @Nullable Object[] values = row.values.clone();
        Rows.put(row.classDescription(), values, toOne, null);
        return new EOSnapshot(row.classDescription(), row.globalID(), values);
    }

    /** What the parent has may be stale in turn. */
    void passTo(ObjectGraph parent) {
        for (Absence absence : absences) {
            if (stillWanted(absence)) {
                EOGenericRecord other = absence.other();
                parent.absences.note(
                        counterpartIn(parent, absence.source()),
                        absence.relationship(),
                        other == null ? null : counterpartIn(parent, other));
            }
        }
    }

    private static EOGenericRecord counterpartIn(ObjectGraph parent, EOGenericRecord object) {
        return object.isShared() ? object : parent.loader.exactFaultFor(object.entity(), object.globalID());
    }
}
