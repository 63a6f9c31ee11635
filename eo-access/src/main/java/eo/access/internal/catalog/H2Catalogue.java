package eo.access.internal.catalog;

import eo.access.internal.catalog.Column.Trait;
import eo.access.internal.type.SqlType;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** H2's information schema. Its names are in capitals, which every setting for the case of names accepts. */
public final class H2Catalogue extends Catalogue {
    /** The width of a column that was given none. */
    private static final int UNBOUNDED = 100_000;

    public H2Catalogue(Connection connection) {
        super(connection);
    }

    private static Query about(String sql) {
        return new Query(sql, "T.TABLE_SCHEMA", "T.TABLE_NAME");
    }

    @Override
    public List<String> searchPath() throws SQLException {
        return firstValues("SELECT CURRENT_SCHEMA");
    }

    @Override
    public List<String> schemas() throws SQLException {
        return firstValues("SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA"
                + " WHERE UPPER(SCHEMA_NAME) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG') ORDER BY 1");
    }

    @Override
    Query tableQuery() {
        return about(
                "SELECT TABLE_SCHEMA, TABLE_NAME, CASE WHEN TABLE_TYPE LIKE '%VIEW' THEN 'VIEW' ELSE 'TABLE' END, NULL"
                        + " FROM INFORMATION_SCHEMA.TABLES T WHERE %s");
    }

    @Override
    Query columnQuery() {
        return about("""
                SELECT T.TABLE_SCHEMA, T.TABLE_NAME, T.COLUMN_NAME, T.DATA_TYPE,
                    COALESCE(T.CHARACTER_MAXIMUM_LENGTH, T.NUMERIC_PRECISION), T.NUMERIC_SCALE,
                    COALESCE(T.COLUMN_DEFAULT, D.DOMAIN_DEFAULT), T.IS_NULLABLE, T.IS_IDENTITY,
                    T.IS_GENERATED = 'ALWAYS' OR T.IDENTITY_GENERATION = 'ALWAYS',
                    COALESCE(T.COLUMN_ON_UPDATE, D.DOMAIN_ON_UPDATE), T.DOMAIN_NAME
                FROM INFORMATION_SCHEMA.COLUMNS T LEFT JOIN INFORMATION_SCHEMA.DOMAINS D
                    ON D.DOMAIN_SCHEMA = T.DOMAIN_SCHEMA AND D.DOMAIN_NAME = T.DOMAIN_NAME
                WHERE %s ORDER BY T.ORDINAL_POSITION""");
    }

    @Override
    Column columnIn(Row row) {
        String name = row.text(3).toLowerCase(Locale.ROOT);
        SqlType type = SqlType.named(name);
        boolean hasSize = !name.equals("decfloat") && !(type == SqlType.DECIMAL && row.number(4) >= UNBOUNDED);
        return new Column(
                row.text(2),
                type,
                name,
                hasSize ? row.number(4) : 0,
                row.number(5),
                row.text(6).matches("(NULL)?") ? null : row.text(6),
                new Traits()
                        .with(Trait.REQUIRED, !row.is(7))
                        .with(Trait.COUNTS, row.is(8))
                        .with(Trait.GENERATED, row.is(9))
                        .with(Trait.STAMPED, row.orNull(10) != null)
                        .with(Trait.DOMAIN, row.orNull(11) != null)
                        .with(Trait.IGNORES_CASE, type == SqlType.CASELESS_TEXT)
                        .with(Trait.IGNORES_PADDING, type == SqlType.PADDED_TEXT)
                        .toSet(),
                "");
    }

    @Override
    Query indexQuery() {
        return about("""
                SELECT T.TABLE_SCHEMA, T.TABLE_NAME, T.INDEX_NAME, I.INDEX_TYPE_NAME = 'PRIMARY KEY', T.IS_UNIQUE, T.COLUMN_NAME
                FROM INFORMATION_SCHEMA.INDEX_COLUMNS T LEFT JOIN INFORMATION_SCHEMA.INDEXES I
                    ON I.TABLE_NAME = T.TABLE_NAME AND I.INDEX_SCHEMA = T.INDEX_SCHEMA AND I.INDEX_NAME = T.INDEX_NAME
                WHERE %s ORDER BY T.INDEX_NAME, T.ORDINAL_POSITION""");
    }

    @Override
    public List<ForeignKey> foreignKeysTo(TableName table) throws SQLException {
        return foreignKeys(keysAt(table, true));
    }

    @Override
    public List<ForeignKey> foreignKeys(Scope scope) throws SQLException {
        List<Row> rows = new ArrayList<>();
        for (Row table : ask(tableQuery(), scope)) {
            rows.addAll(keysAt(table.table(0), false));
        }
        return foreignKeys(rows);
    }

    /** The driver finds these at the table itself, where the information schema would need a join of three views. */
    private List<Row> keysAt(TableName table, boolean isTarget) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        List<Row> rows = new ArrayList<>();
        try (ResultSet key = isTarget
                ? database.getExportedKeys(null, table.schema(), table.name())
                : database.getImportedKeys(null, table.schema(), table.name())) {
            while (key.next()) {
                rows.add(new Row(
                        key.getString("FKTABLE_SCHEM"),
                        key.getString("FKTABLE_NAME"),
                        key.getString("FK_NAME"),
                        key.getString("FKCOLUMN_NAME"),
                        key.getString("PKTABLE_SCHEM"),
                        key.getString("PKTABLE_NAME"),
                        key.getString("PKCOLUMN_NAME"),
                        rule(key.getInt("DELETE_RULE")),
                        rule(key.getInt("UPDATE_RULE"))));
            }
        }
        return rows;
    }

    private static String rule(int code) {
        return switch (code) {
            case DatabaseMetaData.importedKeyCascade -> "CASCADE";
            case DatabaseMetaData.importedKeySetNull, DatabaseMetaData.importedKeySetDefault -> "SET";
            default -> "";
        };
    }

    /** They are written in Java, so we have no source. */
    @Override
    Query triggerQuery() {
        return new Query(
                "SELECT EVENT_OBJECT_SCHEMA, EVENT_OBJECT_TABLE, EVENT_MANIPULATION,"
                        + " ACTION_TIMING <> 'AFTER' AND ACTION_ORIENTATION = 'ROW', NULL FROM INFORMATION_SCHEMA.TRIGGERS WHERE %s",
                "EVENT_OBJECT_SCHEMA", "EVENT_OBJECT_TABLE");
    }

    @Override
    Query sequenceQuery() {
        return new Query(
                "SELECT SEQUENCE_SCHEMA, SEQUENCE_NAME, NULL, NULL FROM INFORMATION_SCHEMA.SEQUENCES WHERE %s",
                "SEQUENCE_SCHEMA", "SEQUENCE_NAME");
    }

    @Override
    public boolean pinsType(TableName table, String column) {
        return false;
    }
}
