package eo.access.internal.dialect;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.PostgreSQLCatalogue;
import eo.access.internal.driver.PostgreSQLErrors;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.SqlType;
import eo.access.internal.type.ValueMapping;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** PostgreSQL. */
final class PostgreSQLDialect extends Dialect {
    private static final Set<String> NOT_COMPARED = Set.of("json", "jsonb", "xml", "citext");

    /** Of the types that JDBC does not know, many have no equality, or one that ignores part of the value. */
    private static final Set<String> OTHERS_COMPARED = Set.of("uuid", "inet", "cidr", "macaddr", "varbit");

    /** The driver spells these in another way once a statement is prepared on the server. */
    private static final Set<String> SENT_IN_BINARY = Set.of("point", "box", "time with time zone");

    /** An interval with months has no length, and the driver refuses NaN. */
    private static final String SECONDS =
            "(case when date_trunc('month', {0}) <> '0' then 'NaN' else extract(epoch from {0}) end)";

    PostgreSQLDialect(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        super(SQLDialect.POSTGRES, new PostgreSQLErrors(), Folding.LOWER, database, entities);
    }

    @Override
    public Catalogue catalogue(Connection connection) {
        return new PostgreSQLCatalogue(connection);
    }

    @Override
    Crossing crossing(AttributeMapping attribute, Column column) {
        if (attribute.type == ColumnType.STRING
                && (column.type() == SqlType.ARRAY
                        || SENT_IN_BINARY.contains(column.declaration().replaceFirst("\\(\\d\\)", "")))) {
            return Crossing.PLAIN.selectedAs("cast({0} as text)");
        } else if (attribute.type == ColumnType.STRING
                && column.type() == SqlType.ENUM
                && column.is(Column.Trait.DOMAIN)) {
            // A domain of an enum has no operators.
            return Crossing.PLAIN.comparedAs("cast({0} as text)");
        } else if (attribute.type == ColumnType.BOOLEAN && column.type() == SqlType.ONE_BIT) {
            return Crossing.PLAIN.boundAs(yes -> yes.equals(true) ? "1" : "0");
        } else if (attribute.valueClass == Duration.class && column.type() == SqlType.INTERVAL) {
            return Crossing.through(SECONDS, "make_interval(secs => {0})");
        }
        return super.crossing(attribute, column);
    }

    @Override
    public Field<Object> asText(EOAttribute attribute, Field<Object> column) {
        Column actual = known.columnOf(attribute);
        return actual == null || (actual.type().isText() && !actual.is(Column.Trait.IGNORES_CASE))
                ? column
                : DSL.field("(cast({0} as text) collate \"default\")", column);
    }

    @Override
    public @Nullable String flawIn(String text) {
        return text.indexOf(0) >= 0 ? "a NUL character (U+0000), which PostgreSQL cannot hold" : super.flawIn(text);
    }

    /** Asking without running it would leave a named statement in the session, whatever the URL says. */
    @Override
    public ResultSetMetaData describe(PreparedStatement query) throws SQLException {
        return query.executeQuery().getMetaData();
    }

    /** The table's row type, which a role that may only insert can use too. */
    @Override
    public Table<?> emptyLike(EOEntity entity, Name table) {
        return DSL.table("(select (null::{0}).*) eo_columns", table);
    }

    @Override
    public Question rowSecurityOn(Name table) {
        return new Question(
                "select 1 where pg_catalog.row_security_active(pg_catalog.to_regclass(?::text))", dsl.render(table));
    }

    @Override
    public Question lacksRightTo(Name sequence) {
        return new Question(
                "select 1 where not pg_catalog.has_sequence_privilege(?::text, 'usage, update')", dsl.render(sequence));
    }

    @Override
    public Question isProcedure(Name routine) {
        return new Question(
                "select 1 from pg_catalog.pg_proc where prokind = 'p' and proname = ?::text and "
                        + (routine.qualified()
                                ? "pronamespace = (select oid from pg_catalog.pg_namespace where nspname = ?::text)"
                                : "pg_catalog.pg_function_is_visible(oid)"),
                nameAndSchema(routine));
    }

    @Override
    public String callOfFunction(String nameWithArguments) {
        return "select * from " + nameWithArguments;
    }

    @Override
    public Question hasSequence(Name sequence) {
        return new Question(
                "select 1 from pg_catalog.pg_class where relkind = 'S' and oid = pg_catalog.to_regclass(?::text)",
                dsl.render(sequence));
    }

    @Override
    public Question mayCreateTables() {
        return new Question("select 1 where pg_catalog.has_schema_privilege(current_schema(), 'create')");
    }

    /** The driver takes twice as many, but beyond this jOOQ would write the values into the SQL. */
    @Override
    int maxParameters() {
        return Short.MAX_VALUE;
    }

    /** The weaker of the two locks still lets others insert rows that point at this one. */
    @Override
    public String forUpdate(String alias, @Nullable Duration timeout) {
        return " for no key update of " + alias;
    }

    @Override
    public Setting lockTimeoutSetting(Duration timeout) {
        // Zero would mean no limit.
        return new Setting(
                RenderedSql.plain("select current_setting('lock_timeout'), set_config('lock_timeout', ?, true)", 1),
                Long.toString(Math.max(1, timeout.toMillis())));
    }

    @Override
    public String nextValues(Name sequence) {
        return "select nextval(" + dsl.render(DSL.inline(dsl.render(sequence))) + ") from generate_series(1, ?)";
    }

    @Override
    public boolean compares(String typeName, int jdbcType) {
        return switch (jdbcType) {
            case Types.OTHER, Types.STRUCT, Types.ARRAY, Types.DISTINCT -> OTHERS_COMPARED.contains(typeName);
            default -> !NOT_COMPARED.contains(typeName);
        };
    }

    @Override
    public String elementType(String standardName) {
        return standardName.equals("decfloat") ? "numeric" : standardName;
    }

    /** Text goes without a type, so that it also fits an enum, JSON or citext column. */
    @Override
    public void bind(PreparedStatement statement, int position, Object stored) throws SQLException {
        if (stored instanceof String) {
            statement.setObject(position, stored, Types.OTHER);
        } else if (stored instanceof Instant instant
                && Character.isDigit(instant.toString().charAt(0))) {
            // With a type, it would reach a column without a time zone as the session's local time.
            statement.setObject(position, instant.toString(), Types.OTHER);
        } else {
            super.bind(statement, position, stored instanceof Instant instant ? ValueMapping.inUtc(instant) : stored);
        }
    }

    @Override
    public Field<?> absent(EOAttribute attribute) {
        return DSL.castNull(dataType(attribute, false));
    }

    @Override
    public boolean infersTextArrays() {
        return true;
    }

    @Override
    public void bindArray(PreparedStatement statement, int position, RenderedSql.ArrayArgument array)
            throws SQLException {
        if (array.elementType().equals("varchar")) {
            bind(
                    statement,
                    position,
                    array.elements().stream()
                            .map(text ->
                                    '"' + text.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                            .collect(Collectors.joining(",", "{", "}")));
        } else if (array.elementType().equals("date")) {
            statement.setArray(
                    position,
                    statement
                            .getConnection()
                            .createArrayOf(
                                    "date",
                                    array.elements().stream()
                                            .map(day -> day.equals(LocalDate.MAX)
                                                    ? "infinity"
                                                    : day.equals(LocalDate.MIN) ? "-infinity" : day)
                                            .toArray()));
        } else {
            super.bindArray(statement, position, array);
        }
    }

    /** A real arrives as short text at first, and exactly once the statement is prepared on the server. */
    @Override
    public Field<?> withAllDigits(Field<Object> column) {
        return DSL.field("cast({0} as float8)", column);
    }

    @Override
    public Field<?> extreme(Field<Object> column, ColumnType type, boolean greatest) {
        String extreme = greatest ? "max" : "min";
        return switch (type) {
            case BOOLEAN -> DSL.field(greatest ? "bool_or({0})" : "bool_and({0})", column);
            case UUID_VALUE -> DSL.field("cast(" + extreme + "(cast({0} as text) collate \"C\") as uuid)", column);
            case BYTES -> DSL.field("decode(" + extreme + "(encode({0}, 'hex') collate \"C\"), 'hex')", column);
            default -> super.extreme(column, type, greatest);
        };
    }

    @Override
    public int nullType(ColumnType type) {
        return type == ColumnType.STRING || type == ColumnType.BOOLEAN ? Types.OTHER : type.jdbcType;
    }

    @Override
    public @Nullable Object read(ColumnType type, ResultSet row, int column) throws SQLException {
        if (type != ColumnType.INSTANT) {
            return type.read(row, column);
        }
        OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
        return time == null ? null : ValueMapping.instantOf(time);
    }

    @Override
    public boolean hasRowAddresses() {
        return true;
    }

    @Override
    public ColumnSql columnSql() {
        return new ColumnSql.OfPostgreSQL(this);
    }

    @Override
    public Functions functions() {
        return new Functions.OfPostgreSQL();
    }

    @Override
    public boolean locksOnlyResult() {
        return true;
    }

    /** A standby has its primary's number, so a failover keeps it. */
    @Override
    public Question identity() {
        return new Question(
                "select concat_ws('/', system_identifier, current_database(), current_schema()) from pg_catalog.pg_control_system()");
    }
}
