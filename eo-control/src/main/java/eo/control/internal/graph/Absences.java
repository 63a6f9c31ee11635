package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Entities.rootOf;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.isShared;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.feed.Notice;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Links that were removed while they seemed absent already. If that may have been stale, the save looks for them. */
public final class Absences {
    /** A link of a to-one or a many-to-many. Without an {@code other}, all links of a to-many but some. */
    private record Absence(
            EOGenericRecord source,
            EORelationshipDescription relationship,
            @Nullable EOGenericRecord other) {}

    private final ObjectGraph graph;
    /** Each with the members that may be there, if it has no {@code other}. */
    private Map<Absence, Set<EOGlobalID>> absences = Map.of();

    Absences(ObjectGraph graph) {
        this.graph = graph;
    }

    public void note(EOGenericRecord source, EORelationshipDescription relationship, EOGenericRecord other) {
        note(source, relationship, other, Set.of());
    }

    /** A to-many was set to the very members that it seemed to have. One that is deleted may come back with its join row. */
    public void noteAllBut(EOGenericRecord source, EORelationshipDescription toMany) {
        Set<EOGlobalID> members = new HashSet<>();
        for (EOGenericRecord link : OneToMany.of(source, listOf(toMany)).members()) {
            EOGlobalID member = valuesOf(link) == null ? link.globalID() : otherIn(toMany, currentRowOf(link));
            if (member != null) {
                members.add(member);
            }
        }
        note(source, toMany, null, members);
    }

    private void note(
            EOGenericRecord source,
            EORelationshipDescription relationship,
            @Nullable EOGenericRecord other,
            Set<EOGlobalID> allowed) {
        boolean current = relationship.isKeyedByDestination()
                ? OneToMany.of(source, listOf(relationship)).isCurrent()
                : graph.freshness.isCurrent(source);
        if (!current
                && stateOf(source) == ObjectState.STORED
                && (other == null || stateOf(other) != ObjectState.INSERTED)) {
            absences = absences.isEmpty() ? new LinkedHashMap<>() : absences;
            absences.put(new Absence(source, relationship, other), new HashSet<>(allowed));
        }
    }

    private static EORelationshipDescription listOf(EORelationshipDescription toMany) {
        return isFlattened(toMany) ? toMany.flattenedPath().get(0) : toMany;
    }

    public boolean isEmpty() {
        return absences.isEmpty();
    }

    void forget(EOGenericRecord source) {
        if (!isEmpty()) {
            absences.keySet().removeIf(absence -> absence.source().equals(source));
        }
    }

    /** A to-one has been set, which overrides what was asked of it before. */
    public void linked(EOGenericRecord object, EORelationshipDescription toOne) {
        if (isEmpty()) {
            return;
        }
        EOSnapshot row = currentRowOf(object);
        EOGenericRecord target = objectAt(row, toOne);
        EORelationshipDescription inverse = toOne.inverse();
        if (target != null) {
            allow(object, toOne, target.globalID());
            if (inverse != null) {
                allow(target, inverse, object.globalID());
            }
        }
        for (EORelationshipDescription end : layoutOf(entityOf(object)).isJoin
                ? entityOf(object).toOneRelationships()
                : List.<EORelationshipDescription>of()) {
            EOGenericRecord owner = objectAt(row, end);
            if (owner != null) {
                entityOf(owner).toManyRelationships().stream()
                        .filter(toMany -> isFlattened(toMany) && listOf(toMany).equals(end.inverse()))
                        .forEach(toMany -> allow(owner, toMany, otherIn(toMany, row)));
            }
        }
    }

    /** An object is back as it was, with all its links. */
    void returned(EOGenericRecord object) {
        if (!isEmpty() && isLive(object) && !isFault(object)) {
            entityOf(object).toOneRelationships().forEach(toOne -> linked(object, toOne));
        }
    }

    private @Nullable EOGenericRecord objectAt(EOSnapshot row, EORelationshipDescription toOne) {
        EOGlobalID id = destinationIn(row, toOne);
        return id == null ? null : graph.identities.get(id);
    }

    private void allow(EOGenericRecord source, EORelationshipDescription relationship, @Nullable EOGlobalID id) {
        EOGenericRecord other = id == null ? null : graph.identities.get(id);
        if (other != null) {
            absences.remove(new Absence(source, relationship, other));
        }
        Set<EOGlobalID> allowed = absences.get(new Absence(source, relationship, null));
        if (allowed != null && id != null) {
            allowed.add(id);
        }
    }

    public void reset() {
        absences = Map.of();
    }

    /** A link that is there after all is a conflict, in which we delete and the other side has edited. */
    public void check() {
        if (isEmpty()) {
            return;
        }
        List<EOConflict> conflicts = new ArrayList<>();
        absences.keySet().stream()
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
        EOSnapshot baseline = baselineOf(source);
        return stateOf(source) == ObjectState.STORED
                && (other == null || isLive(other))
                && (absence.relationship().isKeyedByDestination()
                        || baseline == null
                        || baseline.agreesWith(currentRowOf(source), absence.relationship()));
    }

    /** The object that the row links the relationship's source to. */
    private static @Nullable EOGlobalID otherIn(EORelationshipDescription relationship, EOSnapshot link) {
        return isFlattened(relationship)
                ? destinationIn(link, relationship.flattenedPath().get(1))
                : relationship.isKeyedByDestination() ? link.globalID() : destinationIn(link, relationship);
    }

    private List<EOSnapshot> storedLinks(EORelationshipDescription relationship, Set<Absence> some) {
        Map<EOGlobalID, Set<EOGlobalID>> removed = new HashMap<>();
        Map<EOGlobalID, Set<EOGlobalID>> allowed = new HashMap<>();
        for (Absence absence : some) {
            EOGenericRecord other = absence.other();
            Set<EOGlobalID> others = removed.computeIfAbsent(absence.source().globalID(), unused -> new HashSet<>());
            if (other != null) {
                others.add(other.globalID());
            } else {
                allowed.put(
                        absence.source().globalID(),
                        requireNonNull(absences.get(absence)).stream()
                                .map(GlobalIDs::resolved)
                                .collect(Collectors.toSet()));
            }
        }
        List<EOGlobalID> ids = List.copyOf(removed.keySet());
        boolean isList = relationship.isKeyedByDestination();
        List<EOSnapshot> rows = isList
                ? graph.source.members(listOf(relationship), ids)
                : graph.source.currentRows(
                        rootOf(entityOf(some.iterator().next().source())), ids);
        return rows.stream()
                .filter(row -> {
                    EOGlobalID source =
                            isList ? destinationIn(row, backPointerOf(listOf(relationship))) : row.globalID();
                    EOGlobalID other = otherIn(relationship, row);
                    Set<EOGlobalID> members = allowed.get(source);
                    return other != null
                            && (removed.getOrDefault(source, Set.of()).contains(other)
                                    || (members != null && !members.contains(other)));
                })
                .toList();
    }

    private void remove(EORelationshipDescription relationship, EOSnapshot row, List<EOConflict> conflicts) {
        EOGenericRecord link = graph.loader.objectsFor(List.of(row), false).get(0);
        EOSnapshot baseline = baselineOf(link);
        EORelationshipDescription toOne =
                relationship.isKeyedByDestination() ? backPointerOf(listOf(relationship)) : relationship;
        if (baseline == null || !isLive(link) || !baseline.agreesWith(currentRowOf(link), toOne)) {
            return;
        }
        EOConflict conflict = isFlattened(relationship)
                ? new EOConflict(baseline, null, row)
                : ROWS.conflict(cleared(baseline, toOne), cleared(currentRowOf(link), toOne), row, Set.of(toOne));
        ResolvedConflict merge = ResolvedConflict.of(link, conflict, true);
        Notice.forMoves(null, row, graph.freshness::defer);
        if (merge == null) {
            conflicts.add(conflict);
        } else {
            merge.apply();
        }
    }

    private static EOSnapshot cleared(EOSnapshot row, EORelationshipDescription toOne) {
        @Nullable Object[] values = slotsOf(row).clone();
        RowEdits.put(row.classDescription(), values, toOne, null);
        return ROWS.snapshot(row.classDescription(), row.globalID(), values);
    }

    /** What the parent has may be stale in turn. */
    public void passTo(ObjectGraph parent) {
        absences.forEach((absence, allowed) -> {
            if (stillWanted(absence)) {
                EOGenericRecord other = absence.other();
                parent.absences.note(
                        counterpartIn(parent, absence.source()),
                        absence.relationship(),
                        other == null ? null : counterpartIn(parent, other),
                        allowed);
            }
        });
    }

    private static EOGenericRecord counterpartIn(ObjectGraph parent, EOGenericRecord object) {
        return isShared(object) ? object : parent.loader.exactFaultFor(entityOf(object), object.globalID());
    }
}
