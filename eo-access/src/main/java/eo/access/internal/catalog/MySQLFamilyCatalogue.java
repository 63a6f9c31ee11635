package eo.access.internal.catalog;

import eo.access.internal.catalog.Column.Trait;
import eo.access.internal.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jooq.Query;
import org.jspecify.annotations.Nullable;

/** The information schema of MariaDB and MySQL, which shows a role only what it has some right to. */
abstract class MySQLFamilyCatalogue extends Catalogue {
    private static final Pattern ESCAPED_TEXT = Pattern.compile("(?s)(?:_utf8mb4)?'((?:[^'\\\\]++|\\\\.)*+)'");
    private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\.");
    private static final String SHAPES = "geometry|geom(etry)?collection|(multi)?(point|linestring|polygon)|vector";

    /** Whether the session reads a backslash as an escape, as the catalogue writes it. */
    private final boolean hasEscapes;

    MySQLFamilyCatalogue(Connection connection, boolean hasEscapes) {
        super(connection);
        this.hasEscapes = hasEscapes;
    }

    private static Query about(String sql) {
        return new Query(sql, "table_schema", "table_name");
    }

    @Override
    public List<String> searchPath() throws SQLException {
        return firstValues("select database()");
    }

    /** The server's other databases are mostly other applications'. */
    @Override
    public List<String> schemas() throws SQLException {
        return searchPath();
    }

    @Override
    public List<String> reachableSchemas() throws SQLException {
        return firstValues("select schema_name from information_schema.schemata order by 1");
    }

    @Override
    Query tableQuery() {
        return about("""
                select table_schema, table_name, if(table_type like '%VIEW', 'VIEW',
                    if(create_options like '%partitioned%', 'SPREAD_TABLE', 'TABLE')),
                    (select e.engine from information_schema.engines e where e.engine = t.engine and e.transactions <> 'YES')
                from information_schema.tables t where table_type <> 'SEQUENCE' and %s""");
    }

    @Override
    Query columnQuery() {
        return about("""
                select table_schema, table_name, column_name, data_type, column_type,
                    coalesce(character_maximum_length, numeric_precision), numeric_scale, column_default, is_nullable,
                    extra, coalesce(generation_expression, '') <> '', collation_name, if(column_comment = '', null, quote(column_comment))
                from information_schema.columns where %s order by ordinal_position""");
    }

    @Override
    Column columnIn(Row row) {
        SqlType type = typeOf(row.text(3), row.text(4));
        String extra = row.text(9)
                .toLowerCase(Locale.ROOT)
                .replace("default_generated", "")
                .strip();
        String collation = type.isText() ? row.text(11) : "";
        boolean generated = row.is(10);
        String given = generated ? null : defaultIn(row, type);
        return new Column(
                row.text(2),
                type,
                row.text(4),
                row.number(5),
                row.number(6),
                given,
                new Traits()
                        .with(Trait.REQUIRED, !row.is(8))
                        .with(Trait.COUNTS, extra.contains("auto_increment"))
                        .with(Trait.GENERATED, generated)
                        .with(Trait.GARBLED_DEFAULT, given != null && mayBeGarbled(given, type))
                        .with(Trait.STAMPED, extra.contains("on update"))
                        .with(Trait.IGNORES_CASE, collation.endsWith("_ci"))
                        .with(Trait.IGNORES_PADDING, !collation.isEmpty() && !collation.matches(".*(nopad|_0900_).*"))
                        .toSet(),
                (row.orNull(11) == null ? "" : " collate " + row.text(11))
                        + (extra.isEmpty() ? "" : " " + extra.replace(",", ""))
                        + (row.orNull(12) == null ? "" : " comment " + row.text(12)));
    }

    /** As SQL, from a row of {@link #columnQuery}. */
    abstract @Nullable String defaultIn(Row row, SqlType type);

    /** A text that is the whole default, with its quotes as all products spell them. Any other SQL stays as it is. */
    static String withQuotesDoubled(String sql) {
        Matcher text = ESCAPED_TEXT.matcher(sql);
        return !text.matches()
                ? sql
                : "'"
                        + ESCAPE.matcher(text.group(1))
                                .replaceAll(escape ->
                                        escape.group().equals("\\'") ? "''" : Matcher.quoteReplacement(escape.group()))
                        + "'";
    }

    boolean mayBeGarbled(String defaultSql, SqlType type) {
        return defaultSql.contains("?") || (!hasEscapes && defaultSql.contains("\\"));
    }

    private static SqlType typeOf(String name, String declaration) {
        if (declaration.matches("bit\\(1\\)|tinyint\\(1\\)")) {
            return SqlType.named(declaration);
        }
        return switch (name) {
            case "time" -> SqlType.LONG_TIME;
            case "timestamp" -> SqlType.SESSION_TIME;
            default ->
                name.matches(SHAPES)
                        ? SqlType.OTHER_BYTES
                        : SqlType.named(declaration.matches(".* unsigned( zerofill)?") ? name + " unsigned" : name);
        };
    }

    String indexedColumn() {
        return "column_name";
    }

    @Override
    Query indexQuery() {
        return about("""
                select table_schema, table_name, index_name, index_name = 'PRIMARY', non_unique = 0,
                    %s
                from information_schema.statistics where index_type not in ('FULLTEXT', 'SPATIAL') and %%s order by index_name, seq_in_index""".formatted(indexedColumn()));
    }

    @Override
    public List<ForeignKey> foreignKeysTo(TableName table) throws SQLException {
        // Other databases are left out, since the server would have to open each of their tables.
        List<String> sources = rows(
                        "select table_name from information_schema.referential_constraints"
                                + " where constraint_schema = ? and referenced_table_name = ?",
                        List.of(table.schema(), table.name()))
                .stream()
                .map(row -> row.text(0))
                .toList();
        return sources.isEmpty()
                ? List.of()
                : foreignKeys(new Scope(List.of(table.schema()), sources)).stream()
                        .filter(key -> key.target().equals(table))
                        .toList();
    }

    /** In two queries, since for a join the server would open the tables of all its databases. */
    @Override
    public List<ForeignKey> foreignKeys(Scope scope) throws SQLException {
        Map<List<Object>, Row> rules = new HashMap<>();
        Query ofRules = new Query(
                "select constraint_schema, table_name, constraint_name, delete_rule, update_rule"
                        + " from information_schema.referential_constraints where %s",
                "constraint_schema", "table_name");
        ask(ofRules, scope).forEach(row -> rules.put(List.of(row.table(0), row.text(2)), row));
        Query ofColumns = about("""
                select table_schema, table_name, constraint_name, column_name, referenced_table_schema,
                    referenced_table_name, referenced_column_name
                from information_schema.key_column_usage where referenced_table_name is not null and %s
                order by constraint_name, ordinal_position""");
        return foreignKeys(ask(ofColumns, scope).stream()
                .map(row -> {
                    Row rule = rules.getOrDefault(
                            List.of(row.table(0), row.text(2)), new Row(null, null, null, "HIDDEN", "HIDDEN"));
                    return row.followedBy(rule.text(3), rule.text(4));
                })
                .toList());
    }

    @Override
    Query triggerQuery() {
        return new Query(
                "select event_object_schema, event_object_table, event_manipulation, action_timing = 'BEFORE',"
                        + " action_statement from information_schema.triggers where %s",
                "event_object_schema", "event_object_table");
    }

    @Override
    Query sequenceQuery() {
        return about("select table_schema, table_name, null, null from information_schema.tables"
                + " where table_type = 'SEQUENCE' and %s");
    }

    /** A foreign key does, at either end. */
    @Override
    public boolean pinsType(TableName table, String column) throws SQLException {
        return foreignKeysTo(table).stream().anyMatch(key -> key.targetColumns().contains(column))
                || foreignKeys(Scope.of(List.of(table))).stream()
                        .anyMatch(key -> key.columns().contains(column));
    }
}
