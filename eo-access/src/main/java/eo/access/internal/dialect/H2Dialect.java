package eo.access.internal.dialect;

import static eo.access.internal.model.Mappings.lineageOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.H2Catalogue;
import eo.access.internal.driver.H2Errors;
import eo.access.internal.driver.H2Sessions;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.type.ArrayText;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.ExactValues;
import eo.access.internal.type.SqlType;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Param;
import org.jooq.Query;
import org.jooq.Record;
import org.jooq.SQLDialect;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** H2. */
final class H2Dialect extends Dialect {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.H2Dialect");

    private static final String THIS_PROCESS = UUID.randomUUID().toString();

    private final boolean padsText;
    private final boolean isRemote;

    /** For each table with a to-one that exists, the columns that its indexes start at. */
    private final Map<String, Set<@Nullable String>> indexedColumns = new HashMap<>();

    /** For each table with INSTEAD OF triggers, the statements that they replace. */
    private final Map<String, Set<String>> replacedVerbs = new HashMap<>();

    H2Dialect(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        super(SQLDialect.H2, new H2Errors(), Folding.UPPER, database, entities);
        this.isRemote = database != null && H2Sessions.isRemote(String.valueOf(database.getURL()));
        this.padsText = database == null || padsText(database.getConnection());
        List<Param<String>> tables = entities.stream()
                .filter(entity -> !entity.toOneRelationships().isEmpty())
                .map(entity -> tableName(entity.tableName()).last())
                .distinct()
                .map(DSL::inline)
                .toList();
        if (database != null && !tables.isEmpty()) {
            readIndexes(database.getConnection(), tables);
        }
        if (database != null) {
            readReplacedVerbs(database.getConnection());
        }
    }

    @Override
    public Catalogue catalogue(Connection connection) {
        return new H2Catalogue(connection);
    }

    @Override
    Crossing crossing(AttributeMapping attribute, Column column) {
        if (attribute.type == ColumnType.INSTANT && column.type() == SqlType.DATE_TIME) {
            // H2 would take the time to be in the session's zone.
            return Crossing.readBy(Crossings::instantInUtc).boundAs(Crossings::timeInUtc);
        } else if (attribute.type == ColumnType.STRING && column.type() == SqlType.JSON) {
            // Otherwise the text would be stored as one JSON string.
            return Crossing.PLAIN.writtenAs("({0} format json)").comparedAs("cast({0} as varchar)");
        } else if (attribute.type == ColumnType.STRING && column.type() == SqlType.ARRAY) {
            return Crossing.readBy((row, at) -> {
                        Array array = row.getArray(at);
                        return array == null ? null : ArrayText.write(elementsIn(array));
                    })
                    .boundAs(text -> ArrayText.read(text.toString()));
        }
        return super.crossing(attribute, column);
    }

    private static @Nullable Object[] elementsIn(Array array) throws SQLException {
        @Nullable Object[] elements = (Object[]) array.getArray();
        for (int i = 0; i < elements.length; i++) {
            if (elements[i] instanceof byte[]) {
                throw new ExactValues.Unfit(String.class);
            }
            elements[i] = elements[i] instanceof Array inner ? elementsIn(inner) : elements[i];
        }
        return elements;
    }

    private void readReplacedVerbs(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT EVENT_OBJECT_TABLE, EVENT_MANIPULATION"
                        + " FROM INFORMATION_SCHEMA.TRIGGERS WHERE ACTION_TIMING = 'INSTEAD OF'")) {
            while (row.next()) {
                replacedVerbs
                        .computeIfAbsent(row.getString(1), table -> new HashSet<>())
                        .add(row.getString(2));
            }
        }
    }

    /** H2 counts each row that it gives to an INSTEAD OF trigger, which has no way to say that it skipped one. */
    @Override
    public boolean countsRows(EOEntity table, String verb) {
        return replacedVerbs.isEmpty()
                || !replacedVerbs
                        .getOrDefault(tableName(table.tableName()).last(), Set.of())
                        .contains(verb);
    }

    /** Now, since rendering a statement must not wait for a connection. */
    private void readIndexes(Connection connection, List<Param<String>> tables) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT T.TABLE_NAME, C.COLUMN_NAME FROM INFORMATION_SCHEMA.TABLES T LEFT JOIN INFORMATION_SCHEMA.INDEX_COLUMNS C"
                                + " ON C.TABLE_SCHEMA = T.TABLE_SCHEMA AND C.TABLE_NAME = T.TABLE_NAME AND C.ORDINAL_POSITION = 1 WHERE T.TABLE_SCHEMA <> 'INFORMATION_SCHEMA'"
                                + " AND T.TABLE_NAME IN (" + dsl.render(DSL.list(tables)) + ")")) {
            while (row.next()) {
                indexedColumns
                        .computeIfAbsent(row.getString(1), table -> new HashSet<>())
                        .add(row.getString(2));
            }
        }
    }

    private static boolean padsText(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return !isTrue(
                    statement,
                    "SELECT SETTING_VALUE IN ('MySQL', 'MariaDB') FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'MODE'");
        }
    }

    @Override
    public boolean padsText() {
        return padsText;
    }

    /** A union drops the padding. */
    @Override
    public boolean trimsKeysOf(EOEntity entity) {
        return lineageOf(lineageOf(entity).wholeRoot()).concrete.stream()
                        .map(kind -> lineageOf(kind).tables())
                        .distinct()
                        .count()
                > 1;
    }

    @Override
    public int lengthOf(String text) {
        return text.length();
    }

    /** It keeps Java's text as it is. */
    @Override
    public @Nullable String flawIn(String text) {
        return null;
    }

    @Override
    public String callOfFunction(String nameWithArguments) {
        return "call " + nameWithArguments;
    }

    @Override
    public Question hasSequence(Name sequence) {
        return new Question(
                "SELECT 1 FROM INFORMATION_SCHEMA.SEQUENCES WHERE SEQUENCE_NAME = ? AND SEQUENCE_SCHEMA = "
                        + (sequence.qualified() ? "?" : "CURRENT_SCHEMA"),
                nameAndSchema(sequence));
    }

    @Override
    public Question mayCreateTables() {
        return new Question(
                "SELECT 1 FROM INFORMATION_SCHEMA.USERS WHERE USER_NAME = CURRENT_USER AND (IS_ADMIN"
                        + " OR EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.SCHEMATA WHERE SCHEMA_NAME = CURRENT_SCHEMA AND SCHEMA_OWNER = CURRENT_USER)"
                        + " OR EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.RIGHTS WHERE GRANTEE = CURRENT_USER AND RIGHTS LIKE '%ALTER ANY SCHEMA%'))");
    }

    @Override
    public boolean joinsFromKeys() {
        return true;
    }

    @Override
    public boolean lacksIndex(EOEntity entity, EOAttribute column) {
        Set<@Nullable String> indexed =
                indexedColumns.get(tableName(entity.tableName()).last());
        return indexed != null && !indexed.contains(column(column).getName());
    }

    @Override
    public int maxArray() {
        return 1 << 16;
    }

    @Override
    int maxParameters() {
        return 100_000;
    }

    @Override
    public String forUpdate(String alias, @Nullable Duration timeout) {
        return " for update" + (timeout == null ? "" : " wait " + BigDecimal.valueOf(timeout.toMillis(), 3));
    }

    @Override
    public String nextValues(Name sequence) {
        return "select next value for " + dsl.render(sequence) + " from system_range(1, ?)";
    }

    @Override
    public Query deleteAmong(Table<?> table, List<Field<Object>> columns, Select<?> query, String forUpdate) {
        // In a DELETE, H2 would run a locking subquery again for each row.
        return dsl.query(
                "merge into {0} using ({1}" + forUpdate + ") eo_keys on {2} when matched then delete",
                table,
                query,
                allEqual(columns, keyFields(columns.size())));
    }

    @Override
    public Select<Record> elementsOf(List<Field<Object>> arrays) {
        // H2 would run a subquery with UNNEST again for each row, and so take quadratic time. It reuses this one's
        // result.
        List<Field<Object>> names = IntStream.range(0, arrays.size())
                .mapToObj(i -> DSL.field("a" + i))
                .toList();
        return DSL.select(names.stream()
                        .map(name -> DSL.field("{0}[\"X\"]", name))
                        .toList())
                .from(
                        "(select {0}) eo_arrays({1}) left join system_range(1, " + maxArray()
                                + ") on \"X\" <= cardinality(a0)",
                        DSL.list(arrays),
                        DSL.list(names));
    }

    @Override
    public boolean compares(String typeName, int jdbcType) {
        return !typeName.matches(".*(large object|ignorecase|json|row).*");
    }

    @Override
    public Prepared prepare(Connection connection, @Nullable String ourUrl) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (isTrue(statement, "select database_path() is null")) {
                return Prepared.PLAIN;
            }
            return new Prepared(
                    stopDelayingWrites(statement, ourUrl),
                    !H2Sessions.isRemote(connection.getMetaData().getURL()));
        }
    }

    /** H2 holds commits back for half a second by default, and loses them if the process dies. Returns the URL's suffix. */
    private static String stopDelayingWrites(Statement statement, @Nullable String ourUrl) throws SQLException {
        if (ourUrl != null
                && !ourUrl.toUpperCase(Locale.ROOT).contains("WRITE_DELAY")
                && isTrue(statement, "SELECT IS_ADMIN FROM INFORMATION_SCHEMA.USERS WHERE USER_NAME = CURRENT_USER")) {
            statement.execute("set write_delay 0");
            // H2 forgets it if the pool opens the file again, as it does after H2's own shutdown hook.
            return ";WRITE_DELAY=0";
        } else if (!isTrue(
                statement,
                "SELECT SETTING_VALUE = '0' FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'WRITE_DELAY'")) {
            LOG.warn(
                    "This H2 database delays its writes, so a crash can lose saves that have returned. Set WRITE_DELAY=0.");
        }
        return "";
    }

    private static boolean isTrue(Statement statement, String query) throws SQLException {
        try (ResultSet answer = statement.executeQuery(query)) {
            return answer.next() && answer.getBoolean(1);
        }
    }

    @Override
    public ColumnSql columnSql() {
        return new ColumnSql.OfH2(this);
    }

    @Override
    public Functions functions() {
        return new Functions.OfH2();
    }

    /** One in memory has no path, and belongs to the process that runs it. */
    @Override
    public Question identity() {
        return new Question(
                "select concat_ws('/', coalesce(database_path(), ?), database(), current_schema)",
                isRemote ? "" : THIS_PROCESS);
    }
}
