package eo.access.internal.catalog;

import eo.access.internal.driver.SqlText;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks one database about its tables. Each kind of thing takes one query, however many tables there are. */
public abstract class Catalogue {
    /** With more names than this, it is cheaper to read their schemas whole. */
    private static final int MAX_NAMES = 100;

    /**
     * Which tables to ask about. The answer may have others too.
     *
     * @param names empty for all tables of the schemas
     */
    public record Scope(Collection<String> schemas, Collection<String> names) {
        public static Scope of(Collection<TableName> tables) {
            return new Scope(
                    tables.stream().map(TableName::schema).collect(Collectors.toSet()),
                    tables.stream().map(TableName::name).collect(Collectors.toSet()));
        }
    }

    /** One row of an answer. */
    static final class Row {
        private final @Nullable String[] values;

        Row(@Nullable String... values) {
            this.values = values;
        }

        private Row(ResultSet row, int count) throws SQLException {
            this.values = new String[count];
            for (int i = 0; i < count; i++) {
                values[i] = row.getString(i + 1);
            }
        }

        @Nullable
        String orNull(int place) {
            return values[place];
        }

        String text(int place) {
            String value = values[place];
            return value == null ? "" : value;
        }

        boolean is(int place) {
            return text(place).matches("t|1|TRUE|YES");
        }

        /** 0 for null, and for more than an int holds. */
        int number(int place) {
            return text(place).matches("-?\\d{1,9}") ? Integer.parseInt(text(place)) : 0;
        }

        Row followedBy(String... more) {
            @Nullable String[] all = Arrays.copyOf(values, values.length + more.length);
            System.arraycopy(more, 0, all, values.length, more.length);
            return new Row(all);
        }

        TableName table(int place) {
            return new TableName(text(place), text(place + 1));
        }
    }

    /**
     * A query whose rows start with a schema and a table.
     *
     * @param sql has {@code %s} where the scope's condition goes
     * @param schema the expression for the schema in that condition
     */
    record Query(String sql, String schema, String table) {}

    final Connection connection;

    Catalogue(Connection connection) {
        this.connection = connection;
    }

    /** The schemas in which a plain name is looked for, the current one first. */
    public abstract List<String> searchPath() throws SQLException;

    /** Those that belong with the connection's, and are not the system's own. */
    public abstract List<String> schemas() throws SQLException;

    /** Those that a table's name can have before it. */
    public List<String> reachableSchemas() throws SQLException {
        return schemas();
    }

    /** Its rows go on with a {@link Table.Kind}, and an engine if that cannot roll back. */
    abstract Query tableQuery();

    /** Its rows are in the order of the columns. */
    abstract Query columnQuery();

    abstract Column columnIn(Row row);

    /** Its rows go on with a name, whether it is the primary key, whether it is unique, and one column or null for an expression. */
    abstract Query indexQuery();

    /** Those that the tables have. */
    public abstract List<ForeignKey> foreignKeys(Scope scope) throws SQLException;

    /** Those that point at a table. */
    public abstract List<ForeignKey> foreignKeysTo(TableName table) throws SQLException;

    /** Its rows go on with the verbs, whether it can change the row, and the source. */
    abstract Query triggerQuery();

    /** Its rows name a sequence, and then the table and the column that own it, if any do. */
    abstract Query sequenceQuery();

    /** Whether something keeps the database from changing the type of this column, such as a view of it. */
    public abstract boolean pinsType(TableName table, String column) throws SQLException;

    /** What a statement that changes the column would drop unless it said it again, besides {@link Column#clauses}. */
    public String otherClausesOf(Table table, String column) throws SQLException {
        return "";
    }

    public final Map<TableName, Table> tables(Scope scope) throws SQLException {
        Map<TableName, List<Row>> columns = byTable(ask(columnQuery(), scope));
        List<Row> rows = ask(tableQuery(), scope);
        rows.sort(Comparator.<Row, String>comparing(row -> row.text(0)).thenComparing(row -> row.text(1)));
        Map<TableName, Table> tables = new LinkedHashMap<>();
        for (Row row : rows) {
            List<Column> own = columns.getOrDefault(row.table(0), List.of()).stream()
                    .map(this::columnIn)
                    .toList();
            tables.put(row.table(0), new Table(row.table(0), Table.Kind.valueOf(row.text(2)), row.orNull(3), own));
        }
        return tables;
    }

    /** Whether triggers that {@link #triggers} does not list may change the rows that are written there. */
    public boolean mayHideTriggersOf(Table table) throws SQLException {
        return false;
    }

    public final Map<TableName, List<Index>> indexes(Scope scope) throws SQLException {
        Map<TableName, List<Index>> indexes = new HashMap<>();
        for (List<Row> parts : byName(ask(indexQuery(), scope))) {
            Row first = parts.get(0);
            if (parts.stream().allMatch(part -> part.orNull(5) != null)) {
                indexes.computeIfAbsent(first.table(0), table -> new ArrayList<>())
                        .add(new Index(first.text(2), first.is(3), first.is(4), texts(parts, 5)));
            }
        }
        return indexes;
    }

    /** Each row has the source, a name, one column, the target, its column, and the rules for deletes and updates. */
    static List<ForeignKey> foreignKeys(List<Row> rows) {
        return byName(rows).stream()
                .map(parts -> {
                    Row first = parts.get(0);
                    return new ForeignKey(
                            first.text(2),
                            first.table(0),
                            texts(parts, 3),
                            first.table(4),
                            texts(parts, 6),
                            ForeignKey.Action.named(first.text(7)),
                            ForeignKey.Action.named(first.text(8)));
                })
                .toList();
    }

    public final Map<TableName, List<Trigger>> triggers(Scope scope) throws SQLException {
        Map<TableName, List<Trigger>> triggers = new HashMap<>();
        for (Row row : ask(triggerQuery(), scope)) {
            triggers.computeIfAbsent(row.table(0), table -> new ArrayList<>())
                    .add(new Trigger(Set.copyOf(List.of(row.text(2).split(",", -1))), row.is(3), row.orNull(4)));
        }
        return triggers;
    }

    /** The names of the constraints and indexes in some schemas. */
    public final List<String> keyNames(Collection<String> schemas) throws SQLException {
        Scope scope = new Scope(schemas, List.of());
        Query constraints = new Query(
                "SELECT TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS WHERE %s",
                "TABLE_SCHEMA", "TABLE_NAME");
        return Stream.concat(ask(constraints, scope).stream(), ask(indexQuery(), scope).stream())
                .map(row -> row.text(2))
                .toList();
    }

    /** Each sequence of some schemas with its owner, as {@code table.column}, or with an empty text. */
    public final Map<TableName, String> sequences(Collection<String> schemas) throws SQLException {
        Map<TableName, String> owners = new HashMap<>();
        for (Row row : ask(sequenceQuery(), new Scope(schemas, List.of()))) {
            owners.put(row.table(0), row.orNull(2) == null ? "" : row.text(2) + "." + row.text(3));
        }
        return owners;
    }

    private static Map<TableName, List<Row>> byTable(List<Row> rows) {
        return rows.stream().collect(Collectors.groupingBy(row -> row.table(0)));
    }

    private static Collection<List<Row>> byName(List<Row> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> List.of(row.table(0), row.text(2)), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static List<String> texts(List<Row> rows, int place) {
        return rows.stream().map(row -> row.text(place)).toList();
    }

    final List<Row> ask(Query query, Scope scope) throws SQLException {
        if (scope.schemas().isEmpty()) {
            return new ArrayList<>();
        }
        List<String> names = new ArrayList<>(scope.schemas());
        String condition = among(query.schema(), names.size());
        if (!scope.names().isEmpty() && scope.names().size() <= MAX_NAMES) {
            condition += " AND " + among(query.table(), scope.names().size());
            names.addAll(scope.names());
        }
        return rows(query.sql().replace("%s", condition), names);
    }

    /** MariaDB spares itself opening other tables only for a plain equality. */
    private static String among(String expression, int count) {
        return expression + (count == 1 ? " = ?" : " IN (" + String.join(", ", Collections.nCopies(count, "?")) + ")");
    }

    final List<String> firstValues(String sql) throws SQLException {
        return rows(sql, List.of()).stream()
                .filter(row -> row.orNull(0) != null)
                .map(row -> row.text(0))
                .toList();
    }

    final List<Row> rows(String sql, List<String> names) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(SqlText.HOUSEKEEPING + sql)) {
            for (int i = 0; i < names.size(); i++) {
                statement.setString(i + 1, names.get(i));
            }
            try (ResultSet found = statement.executeQuery()) {
                List<Row> rows = new ArrayList<>();
                int count = found.getMetaData().getColumnCount();
                while (found.next()) {
                    rows.add(new Row(found, count));
                }
                return rows;
            }
        }
    }
}
