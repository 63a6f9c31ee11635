package eo.control.internal.save;

import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Relationships;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.OneToMany;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Reconciles the join rows that a context, its children and others have made without knowing of one another. */
public final class JoinRows {
    private JoinRows() {}

    private static List<EOGenericRecord> added(ObjectGraph graph) {
        List<EOGenericRecord> joins = graph.changes.liveJoins();
        return joins.isEmpty()
                ? joins
                : joins.stream()
                        .filter(join -> stateOf(join) == ObjectState.INSERTED && !graph.isSent(join))
                        .toList();
    }

    /** One join row serves all who have made the same link. Returns the twin of each that it drops. Only for a root. */
    public static Map<EOGenericRecord, EOGenericRecord> dropDuplicates(ObjectGraph graph) {
        List<EOGenericRecord> joins = added(graph);
        if (joins.isEmpty()) {
            return Map.of();
        }
        Map<List<Object>, EOGenericRecord> links = new HashMap<>();
        Map<EOGenericRecord, EOGenericRecord> twins = new LinkedHashMap<>();
        for (EOGenericRecord join : joins) {
            EOSnapshot row = currentRowOf(join);
            List<Object> link = new ArrayList<>(List.of(entityOf(join)));
            entityOf(join)
                    .toOneRelationships()
                    .forEach(end -> link.add(Objects.requireNonNullElse(destinationIn(row, end), join)));
            EOGlobalID id = RowEdits.idOfJoin(entityOf(join), slotsOf(row));
            EOGenericRecord twin = id == null ? null : graph.identities.get(id);
            EOGenericRecord first = links.putIfAbsent(link, join);
            if (first != null) {
                twins.put(join, first);
            } else if (twin != null && !twin.equals(join) && isLive(twin)) {
                twins.put(join, twin);
            }
        }
        // The list showed no such link, so our copy of the stored one may be stale.
        Set<EOGlobalID> stored = new HashSet<>();
        twins.values().stream()
                .filter(twin -> stateOf(twin) == ObjectState.STORED)
                .collect(Collectors.groupingBy(
                        Records::entityOf, Collectors.mapping(EOGenericRecord::globalID, Collectors.toList())))
                .forEach((entity, ids) -> graph.loader
                        .objectsFor(graph.source.currentRows(entity, ids), true)
                        .forEach(twin -> stored.add(twin.globalID())));
        twins.values()
                .removeIf(twin -> !stored.contains(twin.globalID())
                        && stateOf(twin) == ObjectState.STORED
                        && !graph.isSent(twin));
        twins.replaceAll((join, twin) -> twins.getOrDefault(twin, twin));
        twins.forEach((join, twin) -> {
            graph.editor.delete(join);
            OneToMany.relink(twin, null, valuesOf(twin));
        });
        return twins;
    }

    /** A parent and its child may each have appended to one list. The later one goes last. */
    static void separatePositions(ObjectGraph graph) {
        List<EOGenericRecord> joins = graph.changes.liveJoins();
        if (joins.isEmpty()) {
            return;
        }
        Map<OneToMany, Set<EOGenericRecord>> byList = new LinkedHashMap<>();
        for (EOGenericRecord join : joins) {
            for (EORelationshipDescription end : entityOf(join).toOneRelationships()) {
                EOGlobalID owner = end.positionAttribute() == null ? null : destinationIn(currentRowOf(join), end);
                OneToMany list =
                        owner == null ? null : OneToMany.existing(graph.identities.get(owner), backPointerOf(end));
                if (list != null) {
                    byList.computeIfAbsent(list, unused -> new LinkedHashSet<>())
                            .add(join);
                }
            }
        }
        byList.forEach((list, ours) -> {
            EORelationshipDescription end = backPointerOf(list.relationship);
            List<EOGenericRecord> all = List.of(list.members());
            graph.loader.loadFaults(all);
            Set<Integer> taken = new HashSet<>();
            all.stream()
                    .filter(join -> !ours.contains(join))
                    .forEach(join -> taken.add(Relationships.positionIn(end, valuesOf(join))));
            int firstMoved = Integer.MAX_VALUE;
            for (EOGenericRecord join : ours) {
                int position = Relationships.positionIn(end, valuesOf(join));
                // Those that were appended after it follow it.
                if (position != Integer.MAX_VALUE
                        && (!taken.add(position) || (position > firstMoved && stateOf(join) == ObjectState.INSERTED))) {
                    firstMoved = Math.min(firstMoved, position);
                    graph.editor.setAttribute(join, requireNonNull(end.positionAttribute()), list.nextPosition());
                }
            }
        });
    }

    /** Loads the stored twins of new join rows, so that the next attempt drops ours. Returns whether there are any. */
    static boolean findMadeElsewhere(ObjectGraph graph) {
        Map<EOClassDescription, List<EOGlobalID>> links = new HashMap<>();
        for (EOGenericRecord join : added(graph)) {
            EOGlobalID id = RowEdits.idOfJoin(entityOf(join), requireNonNull(editsOf(join)));
            EOGenericRecord known = id == null ? null : graph.identities.get(id);
            if (id != null && (known == null || isFault(known))) {
                links.computeIfAbsent(entityOf(join), unused -> new ArrayList<>())
                        .add(id);
            }
        }
        List<EOGenericRecord> twins = new ArrayList<>();
        links.forEach(
                (entity, ids) -> twins.addAll(graph.loader.objectsFor(graph.source.currentRows(entity, ids), true)));
        return !twins.isEmpty();
    }
}
