package eo.access.internal.dialect;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.driver.SqlText;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.Procedure;
import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.ExactValues;
import eo.access.internal.type.SqlType;
import java.math.BigInteger;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jooq.Condition;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.SQLDialect;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.conf.BackslashEscaping;
import org.jooq.impl.DSL;
import org.jooq.impl.DefaultDataType;
import org.jspecify.annotations.Nullable;

/** What MariaDB and MySQL share. Their usual collations ignore letter case, so exact comparisons name their own. */
abstract class MySQLFamilyDialect extends Dialect {

    /** The most that four columns of one index can each have. */
    private static final int INDEXED_WIDTH = 191;

    private static final int MAX_VARCHAR = 4000;

    /** The tables of the current database, by folded name. The server may mind the case, and never folds. */
    private final Map<String, List<String>> existingTables = new HashMap<>();

    private final long maxPacket;

    /** As it was on the first connection. */
    final String sqlMode;

    private final boolean countsOnlyChangedRows;

    MySQLFamilyDialect(
            SQLDialect product, ErrorReader errors, @Nullable DatabaseMetaData database, Collection<EOEntity> entities)
            throws SQLException {
        super(product, errors, Folding.NONE, database, entities);
        this.countsOnlyChangedRows =
                database != null && String.valueOf(database.getURL()).matches("(?is).*useAffectedRows=(true|yes|1).*");
        if (database == null) {
            this.maxPacket = Long.MAX_VALUE;
            this.sqlMode = "STRICT_TRANS_TABLES";
            return;
        }
        try (Statement statement = database.getConnection().createStatement();
                ResultSet settings =
                        statement.executeQuery(SqlText.HOUSEKEEPING + "select @@max_allowed_packet, @@sql_mode")) {
            settings.next();
            this.maxPacket = settings.getLong(1);
            this.sqlMode = settings.getString(2);
        }
        dsl.settings().setBackslashEscaping(hasEscapes() ? BackslashEscaping.DEFAULT : BackslashEscaping.OFF);
        try (ResultSet tables = database.getTables(database.getConnection().getCatalog(), null, "%", null)) {
            while (tables.next()) {
                String name = tables.getString("TABLE_NAME");
                existingTables
                        .computeIfAbsent(SqlNames.folded(name), folded -> new ArrayList<>())
                        .add(name);
            }
        }
    }

    final boolean hasEscapes() {
        return !sqlMode.contains("NO_BACKSLASH_ESCAPES");
    }

    /** One that minds letter case and trailing blanks. */
    abstract String exactCollation();

    @Override
    public Name tableName(String name) {
        List<String> spellings = existingTables.getOrDefault(SqlNames.folded(name), List.of());
        return spellings.size() == 1 && SqlNames.unquoted(name).equals(name)
                ? DSL.name(spellings.get(0))
                : super.tableName(name);
    }

    @Override
    Crossing crossing(AttributeMapping attribute, Column column) {
        if (attribute.type == ColumnType.INSTANT && column.type() == SqlType.SESSION_TIME) {
            return Crossing.through(
                    "timestampadd(microsecond, nullif(unix_timestamp({0}), 0) * 1000000, timestamp '1970-01-01 00:00:00')",
                    "convert_tz({0}, '+00:00', @@time_zone)");
        } else if (attribute.type == ColumnType.TIME && column.type() == SqlType.LONG_TIME) {
            return Crossing.readBy(ExactValues::timeOfDay);
        } else if (attribute.valueClass == Duration.class && column.type() == SqlType.LONG_TIME) {
            return Crossing.through("time_to_sec({0})", "sec_to_time({0})");
        } else if (column.type() == SqlType.YEAR) {
            // It takes 69 for 2069, so it is read back.
            return Crossing.PLAIN.writtenAs("{0}");
        } else if (attribute.type == ColumnType.STRING && column.type() == SqlType.BITS) {
            return Crossing.PLAIN
                    .selectedAs("lpad(bin({0}), " + column.size() + ", '0')")
                    .boundAs(MySQLFamilyDialect::numberOfBits);
        }
        return Crossings.standard(attribute.type, column.type(), "cast({0} as float)");
    }

    /** The digits alone, or as the driver shows them. */
    private static Object numberOfBits(Object text) {
        String digits = text.toString().replaceFirst("^b'(.*)'$", "0$1");
        if (!digits.matches("[01]+")) {
            throw new IllegalArgumentException("Bits are written as 0 and 1.");
        }
        return new BigInteger(digits, 2);
    }

    @Override
    public String keepingOrder(String query) {
        boolean endsInOrder = query.matches("(?is).*\\border\\s+by\\b(?!.*\\b(limit|fetch|offset|select)\\b).*");
        return endsInOrder ? query + "limit " + Long.MAX_VALUE : query;
    }

    @Override
    public long maxPacket() {
        return maxPacket;
    }

    @Override
    public boolean hasInfinity() {
        return false;
    }

    @Override
    public boolean cutsValues() {
        return !sqlMode.contains("STRICT_");
    }

    @Override
    public boolean countsOnlyChangedRows() {
        return countsOnlyChangedRows;
    }

    @Override
    public boolean hasEngines() {
        return true;
    }

    @Override
    public Question isProcedure(Name routine) {
        return new Question(
                "select 1 from information_schema.routines where routine_type = 'PROCEDURE' and routine_name = ? and routine_schema = "
                        + (routine.qualified() ? "?" : "database()"),
                nameAndSchema(routine));
    }

    @Override
    public String callOfFunction(String nameWithArguments) {
        return "select " + nameWithArguments + " as " + Procedure.RESULT;
    }

    @Override
    public boolean returnsParametersAsRow() {
        return false;
    }

    @Override
    public @Nullable Question mayCreateTables() {
        return null;
    }

    /** The driver fills parameters in itself, so only the size of a packet limits them. */
    @Override
    int maxParameters() {
        return Integer.MAX_VALUE;
    }

    /** With a subquery, a DELETE would read the whole table. */
    @Override
    public Query deleteAmong(Table<?> table, List<Field<Object>> columns, Select<?> query, String forUpdate) {
        return dsl.query("delete {0} from {1}", table, joinedToCopy(table, columns, query, forUpdate));
    }

    /**
     * The table's rows that a query finds and locks. The limit makes the server copy that result before it changes any row.
     * Without it, MySQL merges the query into a DELETE, and then deletes the locked rows of other tables too.
     */
    static Table<?> joinedToCopy(Table<?> table, List<Field<Object>> columns, Select<?> query, String forUpdate) {
        return DSL.table(
                "{0} join ({1} limit " + Long.MAX_VALUE + forUpdate + ") eo_keys on {2}",
                table,
                query,
                allEqual(columns, keyFields(columns.size())));
    }

    @Override
    public boolean hasArrays() {
        return false;
    }

    @Override
    public Condition holds(Field<Object> column, ColumnType type, Field<Object> value) {
        return DSL.condition(
                "{0} <=> {1}", type == ColumnType.STRING ? exact(column.coerce(String.class)) : column, value);
    }

    @Override
    public Field<String> exact(Field<String> text) {
        return DSL.field("convert({0} using utf8mb4) collate " + exactCollation(), String.class, text);
    }

    /** A FLOAT is sent with six digits, so it seldom equals what was read. */
    @Override
    public boolean compares(String typeName, int jdbcType) {
        return !typeName.startsWith("float") && !typeName.equals("bit");
    }

    @Override
    public Field<?> withAllDigits(Field<Object> column) {
        return DSL.field("cast({0} as double)", column);
    }

    /** An ENUM sorts by its index, and compares as text. */
    @Override
    public Field<?> byName(Field<Object> column) {
        return DSL.field("concat({0})", column);
    }

    @Override
    public boolean sortsNullsFirst() {
        return true;
    }

    @Override
    public boolean padsText() {
        return false;
    }

    @Override
    public boolean canSkipRows() {
        return false;
    }

    @Override
    public boolean reportsAnyKey() {
        return false;
    }

    /** An instant is stored as the time in UTC. */
    @Override
    public void bind(PreparedStatement statement, int position, Object stored) throws SQLException {
        if (stored instanceof Instant instant) {
            statement.setObject(position, LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
        } else if (stored instanceof Float number) {
            statement.setDouble(position, number.doubleValue());
        } else {
            statement.setObject(position, stored instanceof UUID ? stored.toString() : stored);
        }
    }

    @Override
    public @Nullable Object read(ColumnType type, ResultSet row, int column) throws SQLException {
        return type == ColumnType.INSTANT ? Crossings.instantInUtc(row, column) : type.read(row, column);
    }

    @Override
    public DataType<?> dataType(EOAttribute attribute, boolean indexed) {
        AttributeMapping mapping = mappingOf(attribute);
        int width = mapping.size == 0 && indexed ? INDEXED_WIDTH : mapping.size;
        boolean unbounded = mapping.large || width == 0 || width > MAX_VARCHAR;
        String name = switch (mapping.type) {
            case STRING -> unbounded ? "longtext" : "varchar(" + width + ")";
            case BYTES -> unbounded ? "longblob" : "varbinary(" + width + ")";
            // TIMESTAMP starts in 1970.
            case DATE_TIME, INSTANT -> "datetime(" + ColumnType.MICROSECONDS + ")";
            case FLOAT -> "double";
            case DECIMAL -> mapping.size > maxDigits() ? "decimal(" + maxDigits() + ", " + mapping.scale + ")" : null;
            case UUID_VALUE -> "char(36)";
            default -> null;
        };
        return name == null ? super.dataType(attribute, indexed) : DefaultDataType.getDefaultDataType(name);
    }

    @Override
    public int maxDigits() {
        return 65;
    }

    @Override
    public Functions functions() {
        return new Functions.OfMySQLFamily();
    }
}
