package eo.access.internal.importer;

import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.TableName;
import eo.access.internal.catalog.Trigger;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.SqlNames;
import eo.control.EOModelException;
import eo.control.internal.Text;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the catalogue, and picks the tables and views that get an entity. A warning names each of the others. */
final class Survey {

    /** Empty if the connection has none. */
    final String currentSchema;

    final List<String> schemas;
    /** All that those schemas have. */
    final Map<TableName, Table> tables;

    final Map<TableName, List<Trigger>> triggers;
    final Map<TableName, String> sequences;
    final List<Source> sources = new ArrayList<>();

    private final Dialect dialect;
    private final ModelProblems problems;

    Survey(Dialect dialect, Catalogue catalogue, ImportOptions options, ModelProblems problems) throws SQLException {
        this.dialect = dialect;
        this.problems = problems;
        this.currentSchema = catalogue.searchPath().stream().findFirst().orElse("");
        this.schemas = schemasOf(catalogue, options);
        Catalogue.Scope scope = new Catalogue.Scope(schemas, List.of());
        options.progress().accept("Reading tables and columns");
        this.tables = catalogue.tables(scope);
        options.progress().accept("Reading keys and indexes");
        Map<TableName, List<Index>> indexes = catalogue.indexes(scope);
        Map<TableName, List<ForeignKey>> foreignKeys = catalogue.foreignKeys(scope).stream()
                .map(this::asItsTargetSpellsIt)
                .collect(Collectors.groupingBy(ForeignKey::source));
        if (foreignKeys.values().stream()
                .flatMap(List::stream)
                .anyMatch(key -> key.onDelete() == ForeignKey.Action.HIDDEN)) {
            problems.warn(
                    "This role",
                    "cannot see delete rules or triggers, so the model leaves them to the database. Import with one that has more rights than to read");
        }
        options.progress().accept("Reading triggers and sequences");
        this.triggers = catalogue.triggers(scope);
        this.sequences = catalogue.sequences(schemas);
        for (Table table : usable(wanted(options))) {
            sources.add(new Source(
                    table,
                    spelled(table.name()),
                    distinctColumns(table),
                    indexes.getOrDefault(table.name(), List.of()),
                    distinct(foreignKeys.getOrDefault(table.name(), List.of())),
                    triggers.getOrDefault(table.name(), List.of())));
        }
    }

    private List<String> schemasOf(Catalogue catalogue, ImportOptions options) throws SQLException {
        if (options.schemas().isEmpty()) {
            return options.allSchemas()
                    ? catalogue.schemas()
                    : currentSchema.isEmpty() ? List.of() : List.of(currentSchema);
        }
        List<String> known = catalogue.reachableSchemas();
        return options.schemas().stream()
                .map(name -> known.contains(name)
                        ? name
                        : known.stream()
                                .filter(name::equalsIgnoreCase)
                                .findFirst()
                                .orElseThrow(() -> new EOModelException("The database has no schema " + Text.quote(name)
                                        + " that this role may use." + Text.suggestion(name, known))))
                .distinct()
                .toList();
    }

    private List<Table> wanted(ImportOptions options) {
        Set<TableName> included = options.includes().isEmpty() ? tables.keySet() : matching(options.includes());
        Set<TableName> excluded = matching(options.excludes());
        List<Table> wanted = new ArrayList<>(tables.values());
        wanted.removeIf(table -> table.name().name().equalsIgnoreCase(KeyTable.NAME));
        leaveOut(
                wanted,
                table -> !included.contains(table.name()) || excluded.contains(table.name()),
                "as the patterns ask");
        return wanted;
    }

    /** A pattern is held against the name alone, and against the name with its schema. */
    private Set<TableName> matching(List<String> globs) {
        Set<TableName> all = new HashSet<>();
        for (String glob : globs) {
            Predicate<String> matches = Pattern.compile(
                            Pattern.quote(glob)
                                    .replaceAll("\\*+", "\\\\E.*\\\\Q")
                                    .replace("?", "\\E.\\Q"),
                            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL)
                    .asMatchPredicate();
            List<TableName> found = tables.keySet().stream()
                    .filter(name -> matches.test(name.name()) || matches.test(name.toString()))
                    .toList();
            if (found.isEmpty()) {
                problems.warn("The pattern " + Text.quote(glob), "matches no table. Its wildcards are * and ?");
            }
            all.addAll(found);
        }
        return all;
    }

    private List<Table> usable(List<Table> wanted) {
        leaveOut(
                wanted,
                table -> table.kind() == Table.Kind.PARTITION,
                "since the entity of the whole table shows a partition's rows");

        leaveOut(wanted, table -> table.columns().isEmpty(), "since no column can be read there");
        leaveOut(
                wanted,
                table -> !Objects.equals(
                        dialect.tableName(spelled(table.name())).last(),
                        table.name().name()),
                "since a model cannot spell such a name");
        // The name that needs no quotes is the shorter.
        Map<String, Table> byName = wanted.stream()
                .collect(Collectors.toMap(
                        table -> SqlNames.folded(spelled(table.name())),
                        table -> table,
                        BinaryOperator.minBy(Comparator.comparing(
                                table -> spelled(table.name()).length()))));
        leaveOut(
                wanted,
                table -> !table.equals(byName.get(SqlNames.folded(spelled(table.name())))),
                "since another table has that name in another letter case");
        return wanted;
    }

    private void leaveOut(List<Table> from, Predicate<Table> which, String why) {
        List<Table> left = from.stream().filter(which).toList();
        if (!left.isEmpty()) {
            from.removeAll(Set.copyOf(left));
            problems.warn(
                    left.stream()
                            .map(table -> spelled(table.name()))
                            .collect(Collectors.joining(", ", left.size() == 1 ? "The table " : "The tables ", "")),
                    (left.size() == 1 ? "is" : "are") + " left out, " + why);
        }
    }

    private List<Column> distinctColumns(Table table) {
        Map<String, Column> byName = new LinkedHashMap<>();
        for (Column column : table.columns()) {
            if (byName.putIfAbsent(SqlNames.folded(spelled(column.name())), column) != null) {
                problems.warn(
                        "The column " + spelled(table.name()) + "." + column.name(),
                        "is left out, since another has that name in another letter case");
            }
        }
        return List.copyOf(byName.values());
    }

    /** MariaDB keeps the columns as they were typed, if their table did not exist yet. */
    private ForeignKey asItsTargetSpellsIt(ForeignKey key) {
        Table target = tables.get(key.target());
        return target == null
                ? key
                : new ForeignKey(
                        key.name(),
                        key.source(),
                        key.columns(),
                        key.target(),
                        key.targetColumns().stream()
                                .map(name -> Optional.ofNullable(target.column(name))
                                        .map(Column::name)
                                        .orElse(name))
                                .toList(),
                        key.onDelete(),
                        key.onUpdate());
    }

    /** A table can have the same foreign key under two names. */
    private static List<ForeignKey> distinct(List<ForeignKey> keys) {
        Map<String, ForeignKey> byEnds = new TreeMap<>();
        keys.forEach(key -> byEnds.putIfAbsent(key.columns() + " " + key.target() + key.targetColumns(), key));
        return List.copyOf(byEnds.values());
    }

    String spelled(TableName table) {
        return (table.schema().equals(currentSchema) ? "" : spelled(table.schema()) + ".") + spelled(table.name());
    }

    /** In lower case where the database would fold that to the name, and in quotes where it would fold the name to another. */
    String spelled(String name) {
        return Stream.of(name.toLowerCase(Locale.ROOT), name)
                .filter(plain -> Dialect.isPlain(plain)
                        && name.equals(dialect.name(plain).last()))
                .findFirst()
                .orElse('"' + name + '"');
    }
}
