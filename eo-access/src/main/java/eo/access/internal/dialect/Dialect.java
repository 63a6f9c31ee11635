package eo.access.internal.dialect;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.driver.ColumnNote;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.driver.Failure;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.Mappings;
import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ActualColumn;
import eo.access.internal.type.ColumnHabits;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.ExactValues;
import eo.access.internal.type.SqlType;
import eo.control.EOUsageException;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.Record;
import org.jooq.SQLDialect;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.conf.ParamCastMode;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** One database's SQL: its names, and in the subclasses, what differs between products. Thread-safe. */
public abstract class Dialect implements ColumnHabits {
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_$]*");
    private static final Pattern QUALIFIED_NAME =
            Pattern.compile("(" + PLAIN_NAME + "|\"[^\"]+\")\\.(" + PLAIN_NAME + "|\".+\")", Pattern.DOTALL);

    /** How a product spells a name that is not in quotes. */
    enum Folding {
        UPPER,
        LOWER,
        NONE
    }

    /**
     * A setting for the rest of a transaction.
     *
     * @param swap a query that takes the new value, and gives the old one
     */
    public record Setting(RenderedSql swap, String value) {}

    /**
     * What {@link #prepare} has found.
     *
     * @param urlSuffix what later connections add to our URL
     * @param isEmbeddedFile whether the threads that call the driver write the database's file themselves
     */
    public record Prepared(String urlSuffix, boolean isEmbeddedFile) {
        static final Prepared PLAIN = new Prepared("", false);
    }

    /** A query about the database itself, with names for its parameters. */
    public record Question(String query, List<String> names) {
        Question(String query, String... names) {
            this(query, List.of(names));
        }
    }

    static {
        // jOOQ reads these once, and has no other switch for its banner.
        System.getProperties().putIfAbsent("org.jooq.no-logo", "true");
        System.getProperties().putIfAbsent("org.jooq.no-tips", "true");
    }

    public final DSLContext dsl;
    public final ErrorReader errors;
    public final KnownColumns known;
    private final Collection<EOEntity> entities;
    private final Folding folding;

    /** Without a database, names fold as they do by default.  */
    Dialect(
            SQLDialect dialect,
            ErrorReader errors,
            Folding byDefault,
            @Nullable DatabaseMetaData database,
            Collection<EOEntity> entities)
            throws SQLException {
        // A cast would take its type from the placeholder's sample value, and change the real one.
        this.dsl = DSL.using(dialect, new Settings().withParamCastMode(ParamCastMode.NEVER));
        this.errors = errors;
        this.entities = entities;
        this.known = new KnownColumns(this, entities);
        this.folding = database == null ? byDefault : foldingOf(database);
    }

    private static Folding foldingOf(DatabaseMetaData database) throws SQLException {
        return database.storesUpperCaseIdentifiers()
                ? Folding.UPPER
                : database.storesLowerCaseIdentifiers() ? Folding.LOWER : Folding.NONE;
    }

    public abstract Catalogue catalogue(Connection connection);

    /** How the values of an attribute get into this column, and out again. */
    Crossing crossing(AttributeMapping attribute, Column column) {
        return Crossings.standard(attribute.type, column.type(), "cast({0} as real)");
    }

    /** A column that is carried as text, for SQL's functions of text. */
    public Field<Object> asText(EOAttribute attribute, Field<Object> column) {
        return column;
    }

    /** Whether SQL sees the attribute's column in the session's time zone, so that we convert what it holds. */
    public final boolean shiftsWithSession(EOAttribute attribute) {
        Column column = typeOf(attribute) == ColumnType.INSTANT ? known.columnOf(attribute) : null;
        return column != null
                && column.type() == SqlType.SESSION_TIME
                && known.crossingOf(attribute).written() != null;
    }

    /** For such a column, which no index serves once it is converted: whether it is not more than a day before or after a value. */
    public static Condition isNear(Field<Object> column, Field<Object> value, boolean notBefore) {
        return DSL.condition(
                notBefore
                        ? "{0} >= {1} - interval 1 day"
                        : "{0} <= least(cast({1} as datetime(6)), timestamp '9999-01-01 00:00:00') + interval 1 day",
                column,
                value);
    }

    /** The statement, such that it runs in UTC whatever the session's zone. */
    public RenderedSql inUtc(RenderedSql statement) {
        return statement;
    }

    /** A query, such that a derived table of it keeps its order. */
    public String keepingOrder(String query) {
        return query;
    }

    /** A null for an attribute that no table has. */
    public Field<?> absent(EOAttribute attribute) {
        return DSL.field("null");
    }

    public final boolean is(RuntimeException error, Failure failure) {
        return error instanceof EODatabaseException thrown && errors.classify(thrown.sqlException()) == failure;
    }

    /** What keeps this text from reaching the database as it is, or null. */
    public @Nullable String flawIn(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                return "half of a surrogate pair, which is no character. It may have been cut in the middle of one";
            }
        }
        return null;
    }

    /** Whether a floating-point column can hold NaN and the infinities. */
    public boolean hasInfinity() {
        return true;
    }

    /** The most bytes in one statement, with its values. */
    public long maxPacket() {
        return Long.MAX_VALUE;
    }

    /** The columns of a prepared query. */
    public ResultSetMetaData describe(PreparedStatement query) throws SQLException {
        return query.getMetaData();
    }

    /** What the driver has described, put right by what the catalogue says. */
    public ActualColumn corrected(ActualColumn described, Column column) {
        return described;
    }

    /** What to {@link #describe} for a table, whose name with its schema is given. */
    public Table<?> emptyLike(EOEntity entity, Name table) {
        return table(entity);
    }

    /** Whether the server stores what it can of a value that does not fit, where others refuse it. */
    public boolean cutsValues() {
        return false;
    }

    /** Whether the count of an UPDATE leaves out the rows that had its values already. */
    public boolean countsOnlyChangedRows() {
        return false;
    }

    /** An UPDATE of ours that needs no index, such that a server which demands one runs it. */
    public RenderedSql withoutIndex(RenderedSql update) {
        return update;
    }

    /** Whether an insert can tell where its row is, so that one without a key is found again. */
    public boolean hasRowAddresses() {
        return false;
    }

    /** Whether some of its tables may be unable to roll back. */
    public boolean hasEngines() {
        return false;
    }

    /** Finds a row if row-level security hides rows of the table from this role. Null where there is none. */
    public @Nullable Question rowSecurityOn(Name table) {
        return null;
    }

    /** Finds a row if the routine is a procedure, and no function. Null where all are functions. */
    public @Nullable Question isProcedure(Name routine) {
        return null;
    }

    /** The statement that gives a function's result, or its rows. */
    public abstract String callOfFunction(String nameWithArguments);

    /** Whether what comes out of a procedure arrives as a row. If not, it comes through JDBC's parameters. */
    public boolean returnsParametersAsRow() {
        return true;
    }

    /** If not, the key table stands in for them, and no other method is asked about one. */
    public boolean hasSequences() {
        return true;
    }

    /** The sequence that gives a root its keys here, or null. */
    public final @Nullable String sequenceOf(EOEntity root) {
        return hasSequences() ? mappingOf(mappingOf(root).mainKey()).sequence : null;
    }

    /** Finds a row if the sequence exists. Unlike using it, that never fails. */
    public Question hasSequence(Name sequence) {
        throw new UnsupportedOperationException();
    }

    /** Finds a row if the role may not use a sequence that exists. Null where asking for no values shows that. */
    public @Nullable Question lacksRightTo(Name sequence) {
        return null;
    }

    static List<String> nameAndSchema(Name name) {
        return name.qualified()
                ? List.of(requireNonNull(name.last()), requireNonNull(name.first()))
                : List.of(name.getName());
    }

    /** Finds a row if the role may create tables. Null where preparing the statement shows that. */
    public abstract @Nullable Question mayCreateTables();

    /** Gives a text that is the same for all who use these tables, and for nobody on another server, database or schema. */
    public abstract Question identity();

    /** The most parameters that a statement can have. */
    abstract int maxParameters();

    /** What ends a SELECT that locks the rows of the table with this alias. Null waits as long as the database does. */
    public abstract String forUpdate(String alias, @Nullable Duration timeout);

    /** Whether a SELECT that locks takes the rows of its result alone, and not all that it has sorted or joined. */
    public boolean locksOnlyResult() {
        return false;
    }

    /** The setting that limits the wait of a SELECT which ends in {@link #forUpdate}, or null if that clause says it. */
    public @Nullable Setting lockTimeoutSetting(Duration timeout) {
        return null;
    }

    /** The same, where only the session can have that limit. */
    public @Nullable SessionSetting lockTimeoutOfSession(Duration timeout) {
        return null;
    }

    /** A query for as many values of a sequence as its one parameter says. */
    public String nextValues(Name sequence) {
        throw new UnsupportedOperationException();
    }

    /** Sets up, or warns about, a database that we have just reached. */
    public Prepared prepare(Connection connection, @Nullable String ourUrl) throws SQLException {
        return Prepared.PLAIN;
    }

    public int maxArray() {
        return 1 << 24;
    }

    public boolean hasArrays() {
        return true;
    }

    /** This product's name for a standard type, as the element of an array. */
    public String elementType(String standardName) {
        return standardName;
    }

    /** Whether null sorts before all values without being told to. */
    public boolean sortsNullsFirst() {
        return false;
    }

    /** Whether a column still holds exactly this value, or null. */
    public Condition holds(Field<Object> column, ColumnType type, Field<Object> value) {
        return column.isNotDistinctFrom(value);
    }

    /** A text column, for matching that minds the letter case. */
    public Field<String> exact(Field<String> text) {
        return text;
    }

    /** Whether {@link #holds} can be trusted, and is cheap, for a column of this type. Its name is in lower case. */
    public abstract boolean compares(String typeName, int jdbcType);

    @Override
    public RoundingMode timeRounding(int digits) {
        return RoundingMode.HALF_UP;
    }

    @Override
    public boolean padsText() {
        return true;
    }

    /** Whether the entity's CHAR keys have no blanks all the same, because its hierarchy is read without them. */
    public boolean trimsKeysOf(EOEntity entity) {
        return false;
    }

    @Override
    public int lengthOf(String text) {
        return text.codePointCount(0, text.length());
    }

    /** Whether a trigger, a rule or a policy can leave out a row without an error. */
    public boolean canSkipRows() {
        return true;
    }

    /** Whether the count of an INSERT, UPDATE or DELETE on this table leaves out a row that was skipped. */
    public boolean countsRows(EOEntity table, String verb) {
        return true;
    }

    /** Whether JDBC's generated keys can be any columns. If not, they are only counters, and others need {@link #returning}. */
    public boolean reportsAnyKey() {
        return true;
    }

    public boolean hasReturning() {
        return true;
    }

    /** What makes an INSERT a query for these columns. */
    public final String returning(List<EOAttribute> attributes) {
        return " returning "
                + dsl.render(DSL.list(attributes.stream()
                        .map(part -> known.crossingOf(part).toSelect(column(part)))
                        .toList()));
    }

    /** The INSERT, such that a zero given for a counting column is stored as it is. */
    public RenderedSql keepingZeros(RenderedSql insert) {
        return insert;
    }

    public void bind(PreparedStatement statement, int position, Object stored) throws SQLException {
        // A driver would try one class after another.
        if (stored instanceof Long number) {
            statement.setLong(position, number);
        } else if (stored instanceof Integer number) {
            statement.setInt(position, number);
        } else {
            statement.setObject(position, stored);
        }
    }

    public void bindArray(PreparedStatement statement, int position, RenderedSql.ArrayArgument array)
            throws SQLException {
        statement.setArray(
                position,
                statement
                        .getConnection()
                        .createArrayOf(array.elementType(), array.elements().toArray()));
    }

    /** A query whose rows are the elements of arrays of one length, side by side. */
    public Select<Record> elementsOf(List<Field<Object>> arrays) {
        return DSL.select(DSL.asterisk()).from("unnest({0})", DSL.list(arrays));
    }

    /** Whether a query for many keys should start from the keys, and join the table to them. */
    public boolean joinsFromKeys() {
        return false;
    }

    /** Whether the table was there when we connected, with no index that starts at this column. Asked only of foreign keys, where {@link #joinsFromKeys}. */
    public boolean lacksIndex(EOEntity entity, EOAttribute column) {
        return false;
    }

    /** Whether an array of text takes the type of the column that it is compared with. */
    public boolean infersTextArrays() {
        return false;
    }

    /** A floating-point column in a select list, such that all its digits arrive. */
    public Field<?> withAllDigits(Field<Object> column) {
        return column;
    }

    public Field<?> extreme(Field<Object> column, ColumnType type, boolean greatest) {
        return greatest ? DSL.max(column) : DSL.min(column);
    }

    /** A column of enum constants, for sorting by name. */
    public Field<?> byName(Field<Object> column) {
        return column;
    }

    public static Condition allEqual(List<Field<Object>> left, List<Field<Object>> right) {
        return DSL.and(IntStream.range(0, left.size())
                .mapToObj(i -> left.get(i).eq(right.get(i)))
                .toList());
    }

    public static List<Field<Object>> keyFields(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> DSL.field(DSL.unquotedName("eo_key" + i)))
                .toList();
    }

    /** An UPDATE of any number of rows. Some of its values are computed from the rows as they were. */
    public Query update(
            Table<?> table,
            List<Field<Object>> key,
            Map<Field<Object>, Field<?>> computed,
            Map<Field<Object>, Field<?>> others,
            Condition where) {
        return dsl.update(table).set(computed).set(others).where(where);
    }

    public Query delete(Table<?> table, List<Field<Object>> key, Condition where) {
        return dsl.deleteFrom(table).where(where);
    }

    /** Deletes the rows whose columns are among the results of a query that locks its rows. Its columns are the {@link #keyFields}. */
    public Query deleteAmong(Table<?> table, List<Field<Object>> columns, Select<?> query, String forUpdate) {
        return dsl.deleteFrom(table).where(DSL.condition("({0}) in ({1}" + forUpdate + ")", DSL.list(columns), query));
    }

    public int nullType(ColumnType type) {
        return type.jdbcType;
    }

    /** The attribute's value in the current row, as objects show it. */
    public final @Nullable Object valueOf(EOAttribute attribute, ResultSet row, int column) throws SQLException {
        return valueOf(attribute, known.crossingOf(attribute), row, column);
    }

    public final @Nullable Object valueOf(EOAttribute attribute, Crossing crossing, ResultSet row, int column)
            throws SQLException {
        Crossing.Reader reader = crossing.reader();
        Object stored;
        try {
            stored = reader == null ? read(typeOf(attribute), row, column) : reader.read(row, column);
        } catch (SQLException e) {
            if (errors.isZeroDate(e)) {
                return null;
            }
            throw ColumnNote.add(e, attribute.columnName());
        } catch (DateTimeException | IllegalArgumentException | ClassCastException e) {
            // A driver's own message may hold the value.
            throw ColumnNote.add(new ExactValues.Unfit(typeOf(attribute).valueClass), attribute.columnName());
        }
        return Mappings.shownFormOf(attribute, stored);
    }

    public @Nullable Object read(ColumnType type, ResultSet row, int column) throws SQLException {
        return type.read(row, column);
    }

    public abstract ColumnSql columnSql();

    public abstract Functions functions();

    /** The UPDATE, such that each value is worked out from the row as it was, and one that does not fit is refused. */
    public RenderedSql computingValues(RenderedSql update) {
        return update;
    }

    /** Whether a name is folded, and may follow a schema without quotes. */
    public static boolean isPlain(String name) {
        return PLAIN_NAME.matcher(name).matches();
    }

    /** Folds a plain name as the database would. jOOQ then quotes it, so reserved words are safe. */
    public final Name name(String name) {
        if (!isPlain(name)) {
            return DSL.name(SqlNames.unquoted(name));
        }
        return DSL.name(
                switch (folding) {
                    case UPPER -> name.toUpperCase(Locale.ROOT);
                    case LOWER -> name.toLowerCase(Locale.ROOT);
                    case NONE -> name;
                });
    }

    public final boolean has(EOEntity entity) {
        return entities.contains(entity);
    }

    public Table<?> table(EOEntity entity) {
        checkHas(entity);
        return DSL.table(tableName(entity.tableName()));
    }

    public final void checkHas(EOEntity entity) {
        if (!has(entity)) {
            throw new EOUsageException(entity + " is in another database, so this query cannot join to it. Fetch those"
                    + " objects first, and compare the relationship with them.");
        }
    }

    /** A plain name may have a schema before a dot. */
    public Name tableName(String name) {
        Matcher parts = QUALIFIED_NAME.matcher(name);
        return parts.matches() ? name(parts.group(1)).append(name(parts.group(2))) : name(name);
    }

    public final Field<Object> column(EOAttribute attribute) {
        return DSL.field(name(attribute.columnName()));
    }

    public final List<Field<Object>> columns(List<EOAttribute> attributes) {
        return attributes.stream().map(this::column).toList();
    }

    /** The type of a new column, which is {@code indexed} if a key or an index has it. */
    public DataType<?> dataType(EOAttribute attribute, boolean indexed) {
        AttributeMapping mapping = mappingOf(attribute);
        return mapping.type.newColumn(mapping.size, mapping.scale, mapping.large, mapping.valueClass);
    }

    /** The most that a decimal column can have. */
    public int maxDigits() {
        return Integer.MAX_VALUE;
    }
}
