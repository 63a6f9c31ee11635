package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.TableName;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Picks the columns that tell a table's rows apart. */
final class KeyChoice {

    /** For each table, the sets of its columns that foreign keys point at. */
    private final Map<TableName, Set<Set<String>>> targets = new HashMap<>();

    KeyChoice(List<Source> sources) {
        sources.stream()
                .flatMap(source -> source.foreignKeys.stream())
                .forEach(key -> targets.computeIfAbsent(key.target(), unused -> new HashSet<>())
                        .add(Set.copyOf(key.targetColumns())));
    }

    /**
     * Returns the source with its key set. If a join table or a key that foreign keys point at allows null, a second source
     * follows, for the rows that have it.
     */
    List<Source> choose(Source source) {
        if (source.table.isView()) {
            return List.of(source);
        }
        List<Index> unique = source.indexes.stream()
                .filter(Index::unique)
                .sorted(Comparator.comparing((Index index) -> !index.primary())
                        .thenComparing(index -> !isTarget(source, index))
                        .thenComparing(index -> index.columns().size()))
                .toList();
        for (Index index : unique) {
            if (index.primary()
                    || index.columns().stream()
                            .allMatch(column -> source.column(column).is(Column.Trait.REQUIRED))) {
                source.key = index.columns().stream().distinct().toList();
                return List.of(source);
            }
        }
        List<String> key = source.onlyJoins()
                ? source.columnNames()
                : unique.stream()
                        .filter(index -> isTarget(source, index))
                        .findFirst()
                        .map(Index::columns)
                        .orElse(List.of());
        if (key.stream().allMatch(column -> source.column(column).is(Column.Trait.REQUIRED))) {
            source.key = key;
            return List.of(source);
        }
        Source keyed = source.copy();
        keyed.key = key;
        keyed.skipsNulls = true;
        return List.of(source, keyed);
    }

    private boolean isTarget(Source source, Index index) {
        return targets.getOrDefault(source.table.name(), Set.of()).contains(Set.copyOf(index.columns()));
    }
}
