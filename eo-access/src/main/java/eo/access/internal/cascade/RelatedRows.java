package eo.access.internal.cascade;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.model.RowIDs;
import eo.access.internal.write.HierarchyWrites;
import eo.access.internal.write.WriteChannel;
import eo.control.EODeleteRule;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds and locks the stored rows that a relationship leads to, past its destination's restriction. */
public final class RelatedRows {
    private final WriteChannel channel;

    /** The rows to leave out, by table. */
    private final Set<EOGlobalID> settled;

    public RelatedRows(WriteChannel channel, Set<EOGlobalID> settled) {
        this.channel = channel;
        this.settled = settled;
    }

    List<EOSnapshot> members(EORelationship toMany, List<EOGlobalID> owners, boolean onlyHidden) {
        EOEntity destination = toMany.destination();
        EORelationship back = requireNonNull(toMany.inverse());
        List<EOSnapshot> found = new ArrayList<>();
        for (EOEntity table : oneForEachTable(lineageOf(destination).allParts())) {
            if (!(mappingOf(table).propertyNamed(back.name()) instanceof EORelationship link)) {
                continue;
            }
            List<EOSnapshot> rows = lockUnsettled(table, link.foreignKeyAttributes(), back.destination(), owners);
            if (rows.isEmpty() || !lineageOf(destination).isMapped()) {
                found.addAll(rows);
                continue;
            }
            Map<EOGlobalID, EOEntity> kinds = kindsOf(destination, rows);
            List<EOGlobalID> shown = new ArrayList<>();
            List<EOGlobalID> hidden = new ArrayList<>();
            objectIDs(destination, rows)
                    .forEach(id -> (kinds.containsKey(id)
                                            && lineageOf(destination).concrete.contains(kinds.get(id))
                                    ? shown
                                    : hidden)
                            .add(id));
            List<EOGlobalID> ours = new ArrayList<>(onlyHidden ? List.of() : shown);
            ours.addAll(new RowClaims(channel, destination, table, link).ours(hidden));
            if (toMany.deleteRule() != EODeleteRule.CASCADE) {
                // A sibling has no attribute for the foreign key.
                kinds.values().retainAll(lineageOf(destination).concrete);
            }
            found.addAll(wholeRows(destination, table, ours, kinds));
        }
        return found;
    }

    List<EOSnapshot> destinations(EORelationship toOne, List<EOGlobalID> ids, boolean onlyHidden) {
        EOEntity destination = toOne.destination();
        List<EOSnapshot> found = new ArrayList<>();
        for (EOEntity table : oneForEachTable(lineageOf(destination).concrete.stream()
                .map(kind -> lineageOf(kind).parts.get(0)))) {
            List<EOSnapshot> rows = lockUnsettled(table, table.primaryKeyAttributes(), table, ids);
            if (rows.isEmpty() || !lineageOf(destination).isMapped()) {
                found.addAll(rows);
                continue;
            }
            Map<EOGlobalID, EOEntity> kinds = kindsOf(destination, rows);
            found.addAll(wholeRows(
                    destination,
                    table,
                    objectIDs(destination, rows).stream()
                            .filter(id -> !onlyHidden || !kinds.containsKey(id))
                            .toList(),
                    kinds));
        }
        return found;
    }

    /** The rows of an entity's tables whose to-one holds one of these IDs, each with that ID. None is locked. */
    public Map<EOGlobalID, EOGlobalID> linksTo(EOEntity entity, EORelationship toOne, List<EOGlobalID> ids) {
        Map<EOGlobalID, EOGlobalID> links = new HashMap<>();
        for (EOEntity table : oneForEachTable(lineageOf(entity).allParts())) {
            if (mappingOf(table).propertyNamed(toOne.name()) instanceof EORelationship link) {
                KeyColumns.read(channel, table, link.foreignKeyAttributes(), toOne.destination(), ids, false)
                        .forEach(row -> links.put(lineageOf(entity).objectID(row.globalID()), (EOGlobalID)
                                requireNonNull(row.valueOf(link))));
            }
        }
        return links;
    }

    private static List<EOEntity> oneForEachTable(Stream<EOEntity> parts) {
        Map<EOEntity, EOEntity> byTable = new LinkedHashMap<>();
        parts.forEach(part -> byTable.putIfAbsent(mappingOf(part).overTable().get(0), part));
        return List.copyOf(byTable.values());
    }

    /** Mostly there are none, and then the save's own rows must not be locked out of their order. */
    private List<EOSnapshot> lockUnsettled(
            EOEntity table, List<EOAttribute> columns, EOEntity keyed, List<EOGlobalID> ids) {
        Predicate<EOSnapshot> isOpen = row -> !settled.contains(RowIDs.ofRow(table, row.globalID()));
        return KeyColumns.read(channel, table, columns, keyed, ids, false).stream()
                        .noneMatch(isOpen)
                ? List.of()
                : KeyColumns.read(channel, table, columns, keyed, ids, true).stream()
                        .filter(isOpen)
                        .toList();
    }

    private static List<EOGlobalID> objectIDs(EOEntity entity, List<EOSnapshot> rows) {
        return rows.stream()
                .map(row -> lineageOf(entity).objectID(row.globalID()))
                .toList();
    }

    /** The entity of each row that the hierarchy shows. */
    private Map<EOGlobalID, EOEntity> kindsOf(EOEntity entity, List<EOSnapshot> rows) {
        Map<EOGlobalID, EOEntity> kinds = new HashMap<>();
        channel.reader
                .rows(lineageOf(entity).root(), objectIDs(entity, rows), false)
                .forEach(row -> kinds.put(row.globalID(), (EOEntity) row.classDescription()));
        return kinds;
    }

    /** A row of no known kind counts as of the entity that accounts for most of its tables. */
    private List<EOSnapshot> wholeRows(
            EOEntity destination, EOEntity table, List<EOGlobalID> ids, Map<EOGlobalID, EOEntity> kinds) {
        List<EOSnapshot> rows = new ArrayList<>();
        ids.stream()
                .filter(kinds::containsKey)
                .collect(Collectors.groupingBy(
                        id -> requireNonNull(kinds.get(id)), LinkedHashMap::new, Collectors.toList()))
                .forEach((kind, some) -> rows.addAll(inAllTables(kind, some).values()));
        List<EOGlobalID> open =
                ids.stream().filter(id -> !kinds.containsKey(id)).collect(Collectors.toCollection(ArrayList::new));
        lineageOf(destination).concrete.stream()
                .filter(kind ->
                        lineageOf(kind).parts.stream().anyMatch(mappingOf(table).overTable()::contains))
                .sorted(Comparator.comparingInt(kind -> -lineageOf(kind).parts.size()))
                .forEach(kind -> {
                    Map<EOGlobalID, EOSnapshot> fitting = inAllTables(kind, open);
                    rows.addAll(fitting.values());
                    open.removeIf(fitting::containsKey);
                });
        return rows;
    }

    private Map<EOGlobalID, EOSnapshot> inAllTables(EOEntity kind, List<EOGlobalID> ids) {
        Map<EOGlobalID, List<EOSnapshot>> parts = new LinkedHashMap<>();
        for (EOEntity part : lineageOf(kind).parts) {
            KeyColumns.read(channel, part, part.primaryKeyAttributes(), part, ids, true)
                    .forEach(row -> parts.computeIfAbsent(
                                    lineageOf(kind).objectID(row.globalID()), unused -> new ArrayList<>())
                            .add(row));
        }
        Map<EOGlobalID, EOSnapshot> rows = new LinkedHashMap<>();
        parts.forEach((id, found) -> {
            if (found.size() == lineageOf(kind).parts.size()) {
                rows.put(id, HierarchyWrites.whole(kind, found, null));
            }
        });
        return rows;
    }
}
