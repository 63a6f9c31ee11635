package eo.access;

import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOUsageException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the entities of one model that show the same table, and checks that they agree on what a row is. */
final class Twins {
    private Twins() {}

    static void link(Collection<EOEntity> entities, ModelProblems problems) {
        Map<List<String>, List<EOEntity>> byTable = entities.stream()
                .flatMap(entity -> entity.lineage.parts.stream())
                .collect(Collectors.groupingBy(
                        entity -> List.of(
                                entity.lineage.whole.lineage.root().modelName, Names.folded(entity.tableName())),
                        LinkedHashMap::new,
                        Collectors.toList()));
        for (List<EOEntity> group : byTable.values()) {
            if (group.size() > 1) {
                // The widest speaks for the table.
                List<EOEntity> all = group.stream()
                        .sorted(Comparator.comparing(
                                entity -> -entity.attributes().size()))
                        .toList();
                all.forEach(entity -> entity.shareTableWith(all));
                all.forEach(entity -> check(entity, all.get(0), problems));
            }
            group.forEach(table -> table.lineage.tableKeys = tableKeys(table));
        }
        for (EOEntity entity : entities) {
            entity.lineage.versionsRepeat = entity.attributes().stream().anyMatch(EOAttribute::isVersion)
                    && Stream.concat(Stream.of(entity), entity.twins().stream())
                            .flatMap(each -> each.primaryKeyAttributes().stream())
                            .anyMatch(Twins::isSetByUsers);
        }
    }

    private static boolean isSetByUsers(EOAttribute key) {
        return !key.isGenerated() || (key.isClassProperty() && !key.isMadeByInsertion());
    }

    /** A key has the same name and order in each entity that shows all its columns. */
    private static List<TableIndex> tableKeys(EOEntity table) {
        List<TableIndex> keys = new ArrayList<>();
        for (EOEntity twin : table.overTable()) {
            for (TableIndex key : twin.uniqueKeys()) {
                List<EOAttribute> own = key.attributes().stream()
                        .map(table::counterpartOf)
                        .filter(Objects::nonNull)
                        .toList();
                if (own.size() == key.attributes().size()) {
                    keys.add(new TableIndex(key.name(), own, true));
                }
            }
        }
        return keys.stream().distinct().toList();
    }

    private static void check(EOEntity entity, EOEntity widest, ModelProblems problems) {
        if (!keyOf(entity).equals(keyOf(widest))) {
            problems.add(
                    entity.name(),
                    "has the same table as " + widest + ", so it needs the same primary key, from the same source");
        }
        EOAttribute version = entity.tableVersion();
        EOAttribute own = version == null ? null : entity.counterpartOf(version);
        if ((own != null && !own.isVersion())
                || entity.attributes().stream().anyMatch(attribute -> attribute.isVersion() && attribute != own)) {
            problems.add(entity.name(), "disagrees with another entity of its table on which column is the version");
        }
    }

    private static List<List<Object>> keyOf(EOEntity entity) {
        return entity.primaryKeyAttributes().stream()
                .map(part -> List.<Object>of(
                        Names.folded(part.columnName()), part.type(), part.keySource(), String.valueOf(part.sequence)))
                .toList();
    }

    /** The IDs of rows under each entity that shows them. */
    static List<EOGlobalID> idsOf(List<EORowChange> changes) {
        List<EOGlobalID> ids = new ArrayList<>(changes.size());
        for (EORowChange change : changes) {
            ids.add(change.globalID());
            for (EOEntity twin : ((EOEntity) change.row().classDescription()).twins()) {
                ids.add(idIn(twin, change.globalID()));
            }
        }
        return ids;
    }

    /** One ID for a row, whichever entity names it. */
    static EOGlobalID rowID(EOEntity entity, EOGlobalID id) {
        return entity.lineage.isMapped() ? id : idIn(entity.overTable().get(0), id);
    }

    static EOGlobalID idIn(EOEntity entity, EOGlobalID id) {
        return id.entityName().equals(entity.name())
                ? id
                : EOGlobalID.of(entity.name(), id.keyValues().toArray());
    }

    /** The second statement would find the row changed by the first. */
    static void checkEachRowOnce(List<RowWrite> writes) {
        Map<EOGlobalID, EOGlobalID> seen = new HashMap<>();
        for (RowWrite write : writes) {
            EORowChange change = write.change();
            EOEntity entity = write.entity();
            EOGlobalID other = entity.lineage.whole.twins().isEmpty()
                    ? null
                    : seen.put(rowID(entity, change.globalID()), change.globalID());
            if (other != null && !other.equals(change.globalID())) {
                throw new EOUsageException("Nothing was saved: " + other + " and " + change.globalID()
                        + " are one row, and both are changed. Change it through one entity in each save.");
            }
        }
    }
}
