package eo.access.internal.dialect;

import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.MySQLCatalogue;
import eo.access.internal.driver.MySQLErrors;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.type.ActualColumn;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.SqlType;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.QueryPart;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** MySQL, where it differs from MariaDB. */
final class MySQLDialect extends MySQLFamilyDialect {
    private static final String HINT = "/*+ ";
    private static final Pattern TIME = Pattern.compile("(?:datetime|timestamp|time)\\((\\d)\\)");
    private static final long LONGEST_WAIT_SECONDS = 1 << 30;

    MySQLDialect(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        super(SQLDialect.MYSQL, new MySQLErrors(), database, entities);
    }

    @Override
    String exactCollation() {
        return "utf8mb4_0900_bin";
    }

    @Override
    public Catalogue catalogue(Connection connection) {
        return new MySQLCatalogue(connection, hasEscapes());
    }

    @Override
    public ColumnSql columnSql() {
        return new MySQLFamilyColumns.OfMySQL(this);
    }

    @Override
    Crossing crossing(AttributeMapping attribute, Column column) {
        Crossing usual = super.crossing(attribute, column);
        if (column.type() == SqlType.JSON) {
            // It is stored parsed. So its text is read back, and would equal no parameter.
            return Crossing.PLAIN.comparedAs("cast({0} as char)").writtenAs("{0}");
        } else if (attribute.type == ColumnType.TIME
                && column.type() == SqlType.LONG_TIME
                && digitsOf(column) < ColumnType.MICROSECONDS) {
            // The server would round the last second of a day up to 24:00.
            return usual.writtenAs(
                    "least(cast({0} as time(6)), time '23:59:59." + "9".repeat(digitsOf(column)) + "0')");
        }
        return usual;
    }

    private static int digitsOf(Column time) {
        Matcher digits = TIME.matcher(time.declaration());
        return digits.matches() ? Integer.parseInt(digits.group(1)) : 0;
    }

    /** The statement with a setting of its own. Only the first comment after the verb counts as hints. */
    private static RenderedSql with(String setting, String value, RenderedSql statement) {
        String[] verbAndRest = statement.text().split(" ", 2);
        String rest =
                verbAndRest[1].startsWith(HINT) ? verbAndRest[1].substring(HINT.length()) : "*/ " + verbAndRest[1];
        return new RenderedSql(
                verbAndRest[0] + " " + HINT + "set_var(" + setting + " = " + value + ") " + rest,
                statement.parameters());
    }

    /** A hint takes no expression, so it cannot add to the session's own mode. */
    private RenderedSql withMode(String mode, RenderedSql statement) {
        return with("sql_mode", "'" + (sqlMode.isEmpty() ? "" : sqlMode + ",") + mode + "'", statement);
    }

    @Override
    public RenderedSql inUtc(RenderedSql statement) {
        return with("time_zone", "'+00:00'", statement);
    }

    @Override
    public RenderedSql withoutIndex(RenderedSql update) {
        return with("sql_safe_updates", "0", update);
    }

    @Override
    public RenderedSql keepingZeros(RenderedSql insert) {
        return withMode("NO_AUTO_VALUE_ON_ZERO", insert);
    }

    @Override
    public RenderedSql computingValues(RenderedSql update) {
        return withMode("STRICT_ALL_TABLES", update);
    }

    /** An assignment sees those before it, and no subquery may read the table that is being changed. */
    @Override
    public Query update(
            Table<?> table,
            List<Field<Object>> key,
            Map<Field<Object>, Field<?>> computed,
            Map<Field<Object>, Field<?>> others,
            Condition where) {
        if (computed.size() < 2
                && !hasSubquery(where)
                && computed.values().stream().noneMatch(this::hasSubquery)) {
            return super.update(table, key, computed, others, where);
        }
        List<Field<?>> results = new ArrayList<>();
        Map<Field<Object>, Field<?>> values = new LinkedHashMap<>(others);
        computed.forEach((column, value) -> {
            Name name = DSL.unquotedName("eo_value" + results.size());
            results.add(value.as(name));
            values.put(column, DSL.field(name));
        });
        return dsl.update(matching(table, key, results, where)).set(values);
    }

    @Override
    public Query delete(Table<?> table, List<Field<Object>> key, Condition where) {
        return hasSubquery(where)
                ? dsl.query("delete {0} from {1}", table, matching(table, key, List.of(), where))
                : super.delete(table, key, where);
    }

    private boolean hasSubquery(QueryPart part) {
        return dsl.render(part).toLowerCase(Locale.ROOT).contains("select");
    }

    /** The rows that meet the condition, each beside its new values. */
    private static Table<?> matching(Table<?> table, List<Field<Object>> key, List<Field<?>> results, Condition where) {
        List<Field<Object>> names = keyFields(key.size());
        List<Field<?>> columns = new ArrayList<>(results);
        IntStream.range(0, key.size()).forEach(i -> columns.add(key.get(i).as(names.get(i))));
        return joinedToCopy(table, key, DSL.select(columns).from(table).where(where), " for update");
    }

    /** Connector/J would run it too, with its own idea of where the text ends. */
    @Override
    public ResultSetMetaData describe(PreparedStatement query) throws SQLException {
        return query.executeQuery().getMetaData();
    }

    /** Connector/J calls a tinyint(1) a bit, and gives no time a scale. */
    @Override
    public ActualColumn corrected(ActualColumn described, Column column) {
        if (column.type() == SqlType.FLAG) {
            return new ActualColumn(Types.BOOLEAN, "boolean", 1, 0, described.counts());
        }
        return digitsOf(column) > 0
                ? new ActualColumn(
                        described.jdbcType(),
                        described.typeName(),
                        described.precision(),
                        digitsOf(column),
                        described.counts())
                : described;
    }

    @Override
    public boolean hasSequences() {
        return false;
    }

    @Override
    public boolean hasReturning() {
        return false;
    }

    @Override
    public String forUpdate(String alias, @Nullable Duration timeout) {
        return " for update of " + alias + (timeout != null && timeout.isZero() ? " nowait" : "");
    }

    /** Neither a clause nor a hint can set it. */
    @Override
    public @Nullable SessionSetting lockTimeoutOfSession(Duration timeout) {
        return timeout.isZero()
                ? null
                : new SessionSetting(
                        "innodb_lock_wait_timeout",
                        Long.toString(Math.min(
                                LONGEST_WAIT_SECONDS,
                                timeout.plusNanos(999_999_999).toSeconds())));
    }

    /** One driver would round nanoseconds and the other cut them off, so {@link #bind} cuts them. The server rounds the rest. */
    @Override
    public RoundingMode timeRounding(int digits) {
        return digits >= ColumnType.MICROSECONDS || sqlMode.contains("TIME_TRUNCATE_FRACTIONAL")
                ? RoundingMode.DOWN
                : RoundingMode.HALF_UP;
    }

    @Override
    public void bind(PreparedStatement statement, int position, Object stored) throws SQLException {
        super.bind(
                statement,
                position,
                stored instanceof Temporal time && time.isSupported(ChronoField.MICRO_OF_SECOND)
                        ? time.with(ChronoField.MICRO_OF_SECOND, time.get(ChronoField.MICRO_OF_SECOND))
                        : stored);
    }

    @Override
    public Question identity() {
        return new Question("select concat_ws('/', @@server_uuid, database())");
    }
}
