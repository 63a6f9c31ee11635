package eo.access.internal.linker;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the entities of one model that show the same table, and checks that they agree on what a row is. */
final class SameTableEntities {
    private SameTableEntities() {}

    static void link(Collection<EOEntity> entities, ModelProblems problems) {
        Map<List<String>, List<EOEntity>> byTable = entities.stream()
                // Without a key, an entity has no row in common with another.
                .filter(EOEntity::hasPrimaryKey)
                .flatMap(entity -> lineageOf(entity).parts.stream())
                .collect(Collectors.groupingBy(
                        entity -> List.of(
                                mappingOf(lineageOf(entity).wholeRoot()).modelName,
                                SqlNames.folded(entity.tableName())),
                        LinkedHashMap::new,
                        Collectors.toList()));
        for (List<EOEntity> group : byTable.values()) {
            if (group.size() > 1) {
                // The widest speaks for the table.
                List<EOEntity> all = group.stream()
                        .sorted(Comparator.comparing(
                                entity -> -entity.attributes().size()))
                        .toList();
                all.forEach(entity -> mappingOf(entity).shareTableWith(all));
                all.forEach(entity -> check(entity, all.get(0), problems));
            }
            group.forEach(table -> lineageOf(table).tableKeys = tableKeys(table));
        }
        for (EOEntity entity : entities) {
            lineageOf(entity).versionsRepeat = entity.attributes().stream().anyMatch(EOAttribute::isVersion)
                    && Stream.concat(Stream.of(entity), mappingOf(entity).twins().stream())
                            .flatMap(each -> each.primaryKeyAttributes().stream())
                            .anyMatch(SameTableEntities::isSetByUsers);
        }
    }

    private static boolean isSetByUsers(EOAttribute key) {
        return !key.isGenerated() || (key.isClassProperty() && !key.isMadeByInsertion());
    }

    /** A key has the same name and order in each entity that shows all its columns. */
    private static List<TableIndex> tableKeys(EOEntity table) {
        List<TableIndex> keys = new ArrayList<>();
        for (EOEntity twin : mappingOf(table).overTable()) {
            for (TableIndex key : mappingOf(twin).uniqueKeys()) {
                List<EOAttribute> own = key.attributes().stream()
                        .map(mappingOf(table)::counterpartOf)
                        .filter(Objects::nonNull)
                        .toList();
                if (own.size() == key.attributes().size()) {
                    keys.add(new TableIndex(key.name(), own, true));
                    // Until it is written, a row shows a new link only in what that looks up.
                    mappingOf(table).links().stream()
                            .filter(link -> own.containsAll(mappingOf(link).columns))
                            .forEach(link -> keys.add(new TableIndex(
                                    key.name() + " by " + link,
                                    Stream.concat(
                                                    link.foreignKeyAttributes().stream(),
                                                    own.stream()
                                                            .filter(part -> !mappingOf(link)
                                                                    .columns
                                                                    .contains(part)))
                                            .toList(),
                                    true)));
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
        EOAttribute version = mappingOf(entity).tableVersion();
        EOAttribute own = version == null ? null : mappingOf(entity).counterpartOf(version);
        if ((own != null && !own.isVersion())
                || entity.attributes().stream().anyMatch(attribute -> attribute.isVersion() && attribute != own)) {
            problems.add(entity.name(), "disagrees with another entity of its table on which column is the version");
        }
    }

    private static List<List<Object>> keyOf(EOEntity entity) {
        return entity.primaryKeyAttributes().stream()
                .map(part -> List.<Object>of(
                        SqlNames.folded(part.columnName()),
                        typeOf(part),
                        mappingOf(part).keySource,
                        String.valueOf(mappingOf(part).sequence)))
                .toList();
    }
}
