package eo.access.internal.schema;

import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.type.ColumnType;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a database says of its tables, through JDBC. */
final class Catalogue {
    record Column(
            String name,
            int jdbcType,
            String typeName,
            int size,
            int scale,
            boolean nullable,
            boolean hasDefault,
            boolean identity,
            boolean generated) {
        /** Null for a type that we do not know. */
        @Nullable
        ColumnType type() {
            return ColumnType.ofColumn(jdbcType, typeName, size);
        }
    }

    /** Each column with the one that it points at. */
    record ForeignKey(String table, Map<String, String> columns) {}

    record Index(boolean unique, List<String> columns) {}

    private final DatabaseMetaData database;
    private final @Nullable String catalog;
    private final @Nullable String schema;

    /** A null schema is the connection's current one. */
    Catalogue(Connection connection, @Nullable String otherSchema) throws SQLException {
        this.database = connection.getMetaData();
        // What others call a schema, MariaDB's driver calls a catalog.
        boolean hasSchemas = connection.getSchema() != null;
        this.catalog = hasSchemas || otherSchema == null ? connection.getCatalog() : otherSchema;
        this.schema = hasSchemas && otherSchema != null ? otherSchema : connection.getSchema();
    }

    private @Nullable String exactly(@Nullable String name) throws SQLException {
        String escape = database.getSearchStringEscape();
        return name == null
                ? null
                : name.replace(escape, escape + escape)
                        .replace("_", escape + "_")
                        .replace("%", escape + "%");
    }

    List<String> tables() throws SQLException {
        return BorrowedConnection.readAll(
                        database.getTables(
                                catalog, exactly(schema), "%", new String[] {"TABLE", "BASE TABLE", "PARTITIONED TABLE"
                                }),
                        row -> row.getString("TABLE_NAME"))
                .stream()
                .sorted()
                .toList();
    }

    List<Column> columns(String table) throws SQLException {
        return BorrowedConnection.readAll(
                database.getColumns(catalog, exactly(schema), exactly(table), "%"),
                row -> new Column(
                        row.getString("COLUMN_NAME"),
                        row.getInt("DATA_TYPE"),
                        row.getString("TYPE_NAME"),
                        (int) Math.min(Integer.MAX_VALUE, row.getLong("COLUMN_SIZE")),
                        row.getInt("DECIMAL_DIGITS"),
                        row.getInt("NULLABLE") != DatabaseMetaData.columnNoNulls,
                        row.getString("COLUMN_DEF") != null,
                        "YES".equals(row.getString("IS_AUTOINCREMENT")),
                        "YES".equals(row.getString("IS_GENERATEDCOLUMN"))));
    }

    List<String> primaryKey(String table) throws SQLException {
        return BorrowedConnection.readAll(
                        database.getPrimaryKeys(catalog, schema, table),
                        row -> Map.entry(row.getInt("KEY_SEQ"), row.getString("COLUMN_NAME")))
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    /** One into another schema has that before its table's name. */
    List<ForeignKey> foreignKeys(String table) throws SQLException {
        Map<String, ForeignKey> byName = new TreeMap<>();
        try (ResultSet row = database.getImportedKeys(catalog, schema, table)) {
            while (row.next()) {
                String there = row.getString(schema == null ? "PKTABLE_CAT" : "PKTABLE_SCHEM");
                String target = (Objects.equals(there, schema == null ? catalog : schema) ? "" : there + ".")
                        + row.getString("PKTABLE_NAME");
                byName.computeIfAbsent(
                                row.getString("FK_NAME"), unused -> new ForeignKey(target, new LinkedHashMap<>()))
                        .columns()
                        .put(row.getString("FKCOLUMN_NAME"), row.getString("PKCOLUMN_NAME"));
            }
        }
        return byName.values().stream().distinct().toList();
    }

    /** Partial ones are left out. */
    List<Index> indexes(String table) throws SQLException {
        Map<String, Index> byName = new TreeMap<>();
        try (ResultSet row = database.getIndexInfo(catalog, schema, table, false, true)) {
            while (row.next()) {
                boolean unique = !row.getBoolean("NON_UNIQUE");
                if (row.getString("COLUMN_NAME") != null
                        && Objects.toString(row.getString("FILTER_CONDITION"), "")
                                .isEmpty()) {
                    byName.computeIfAbsent(row.getString("INDEX_NAME"), unused -> new Index(unique, new ArrayList<>()))
                            .columns()
                            .add(row.getString("COLUMN_NAME"));
                }
            }
        }
        return List.copyOf(byName.values());
    }
}
