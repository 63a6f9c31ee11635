package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.TableName;
import eo.access.internal.linker.ModelProblems;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Picks the columns that tell a table's rows apart. */
final class KeyChoice {
    private final Samples samples;
    private final ModelProblems problems;
    /** For each table, the sets of its columns that foreign keys point at. */
    private final Map<TableName, Set<Set<String>>> targets = new HashMap<>();

    KeyChoice(List<Source> sources, Samples samples, ModelProblems problems) {
        this.samples = samples;
        this.problems = problems;
        sources.stream()
                .flatMap(source -> source.foreignKeys.stream())
                .forEach(key -> targets.computeIfAbsent(key.target(), unused -> new HashSet<>())
                        .add(Set.copyOf(key.targetColumns())));
    }

    /**
     * Returns the source with its key set. If foreign keys point at a table whose only keys allow null, a second source
     * follows, for the rows that they can point at.
     */
    List<Source> choose(Source source) throws SQLException {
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
        if (source.onlyJoins() && !hasNulls(source)) {
            source.key = source.columnNames();
            problems.warn(
                    source.place(),
                    "has no primary key, and is taken for a join table. Each of its columns needs a value");
            return List.of(source);
        } else if (unique.isEmpty() || !isTarget(source, unique.get(0))) {
            return List.of(source);
        }
        Source keyed = source.copy();
        keyed.key = unique.get(0).columns();
        keyed.skipsNulls = true;
        return List.of(source, keyed);
    }

    private boolean isTarget(Source source, Index index) {
        return targets.getOrDefault(source.table.name(), Set.of()).contains(Set.copyOf(index.columns()));
    }

    private boolean hasNulls(Source source) throws SQLException {
        for (Column column : source.columns) {
            if (!column.is(Column.Trait.REQUIRED) && samples.any(source, column, "{0} is null")) {
                return true;
            }
        }
        return false;
    }
}
