package eo.access.internal.write;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.type.ActualColumn;
import eo.access.internal.type.ValueMapping;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import eo.control.internal.Values;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** What a table's columns really are, which may differ from what the model would create. Immutable. */
public final class ActualColumns {
    /** Null for a table that has transactions. */
    final @Nullable String engineWithoutRollback;

    /** Those that a new row can leave out: the model says so, or the table has a default. */
    final List<EOAttribute> withDefaults;

    /** Those apart from the key that a trigger may set. */
    final List<EOAttribute> changedAtInsert;
    /** Whether a trigger, a format or the column's type may give a new row another key than we foresee. */
    final boolean mayReplaceKeys;

    /** Whether the table changes a row as it takes an update, in columns that the model does not mark. */
    private final boolean changesUpdates;

    private final Dialect dialect;
    private final ActualColumn[] columns;
    private final boolean[] compared;
    private final boolean comparesLockingColumns;
    private final boolean mayAdjustKeys;
    private final boolean trimsKeys;
    private final @Nullable EOAttribute countingKey;

    private ActualColumns(Dialect dialect, EOEntity entity, ResultSetMetaData description, TableHabits habits)
            throws SQLException {
        this.dialect = dialect;
        this.engineWithoutRollback =
                habits.table() == null ? null : habits.table().engineWithoutRollback();
        this.columns = new ActualColumn[entity.attributes().size()];
        this.compared = new boolean[columns.length];
        boolean comparesAll = true;
        for (EOAttribute attribute : entity.attributes()) {
            int index = attribute.index();
            ActualColumn described = ActualColumn.of(description, index + 1);
            Column known = dialect.known.columnOf(attribute);
            columns[index] = known == null ? described : dialect.corrected(described, known);
            compared[index] = !mappingOf(attribute).large
                    && dialect.compares(columns[index].typeName(), columns[index].jdbcType());
            comparesAll &= !mappingOf(entity).isAlwaysCompared(attribute) || compared[index];
        }
        this.comparesLockingColumns = comparesAll;
        List<EOAttribute> others = mappingOf(entity).storedAttributes().stream()
                .filter(attribute -> !mappingOf(attribute).primaryKey)
                .toList();
        this.withDefaults = mappingOf(entity).storedAttributes().stream()
                .filter(attribute -> attribute.isInsertable()
                        && (attribute.hasDefault()
                                || (others.contains(attribute)
                                        && habits.fills(
                                                dialect.column(attribute).getName()))))
                .toList();
        this.changedAtInsert = others.stream()
                .filter(attribute ->
                        habits.changes("INSERT", dialect.column(attribute).getName()))
                .toList();
        this.changesUpdates = others.stream()
                .anyMatch(attribute ->
                        habits.changes("UPDATE", dialect.column(attribute).getName()));
        List<EOAttribute> key = entity.primaryKeyAttributes();
        // The key that an insert reports has not been through a read format.
        this.mayReplaceKeys = key.stream().allMatch(part -> mappingOf(part).readFormat == null)
                && key.stream()
                        .anyMatch(part -> isUnforeseeable(part)
                                || habits.triggerMaySet(
                                        "INSERT", dialect.column(part).getName()));
        this.mayAdjustKeys = key.stream().anyMatch(ActualColumns::isAdjustable);
        this.trimsKeys = key.stream().anyMatch(part -> columns[part.index()].isPadded()) && dialect.trimsKeysOf(entity);
        this.countingKey = key.stream()
                .filter(part -> columns[part.index()].counts() && !part.isMadeByInsertion())
                .findFirst()
                .orElse(null);
    }

    static ActualColumns read(Dialect dialect, EOEntity entity, BorrowedConnection link) {
        if (!entity.hasPrimaryKey() && !dialect.hasRowAddresses()) {
            throw new EOUsageException("Nothing was saved: " + entity
                    + " has no primary key, and only PostgreSQL can tell where such a row is stored.");
        }
        TableHabits habits = link.inspect(connection -> TableHabits.read(dialect, entity, connection));
        var table = habits.table();
        String select = dialect.dsl
                .select(entity.attributes().stream()
                        .map(attribute -> dialect.column(
                                mappingOf(attribute).hasColumn
                                        ? attribute
                                        : mappingOf(entity).storedAttributes().get(0)))
                        .toList())
                .from(
                        table == null
                                ? dialect.table(entity)
                                : dialect.emptyLike(
                                        entity,
                                        DSL.name(
                                                table.name().schema(),
                                                table.name().name())))
                .where(DSL.falseCondition())
                .getSQL();

        return link.describe(select, description -> new ActualColumns(dialect, entity, description, habits));
    }

    /** PostgreSQL does not say which column a value is too large for. */
    EODatabaseException withMisfits(EODatabaseException error, List<EOAttribute> written, List<RowWrite> rows) {
        if (!ErrorReader.stateOf(error.sqlException()).matches("2200[13]")) {
            return error;
        }
        String names = written.stream()
                .filter(attribute -> rows.stream()
                        .map(row -> row.change().row().valueOf(attribute))
                        .anyMatch(value -> value != null
                                && columns[attribute.index()].isTooSmallFor(
                                        mappingOf(attribute).store(value), dialect)))
                .map(attribute -> Text.printable(attribute.columnName()))
                .collect(Collectors.joining(", "));
        return names.isEmpty()
                ? error
                : ERRORS.failed(
                        error.getMessage() + "\n    A value is too large for: " + names + ".", error.sqlException());
    }

    /** Whether the statement that writes a row can check its locking columns, and these others. */
    boolean comparesInSQL(List<EOAttribute> others) {
        for (EOAttribute other : others) {
            if (!compared[other.index()] || hasFormat(other) || !columns[other.index()].suits(typeOf(other))) {
                return false;
            }
        }
        return comparesLockingColumns;
    }

    /** Whether the table itself puts values into a row that such a statement writes. */
    boolean addsTo(WriteShape shape) {
        return shape.kind() == WriteShape.Kind.UPDATE
                ? changesUpdates
                : !changedAtInsert.isEmpty() || !shape.unset().isEmpty();
    }

    /** Whether reading the column may give something other than the value that was written. */
    boolean mayAdjust(EOAttribute attribute, @Nullable Object given) {
        if (given == null) {
            return false;
        }
        Object value = mappingOf(attribute).store(given);
        return (mappingOf(attribute).converts
                        && !Values.same(given, mappingOf(attribute).load(value)))
                || dialect.known.crossingOf(attribute).written() != null
                || columns[attribute.index()].mayAdjust(typeOf(attribute), value);
    }

    /** Whether SQL finds a new row by the value that it was given, unless a trigger changes that. */
    boolean findsAsGiven(EOAttribute attribute, @Nullable Object given) {
        return compared[attribute.index()]
                && !hasFormat(attribute)
                && !mappingOf(attribute).readBack
                && !mayAdjust(attribute, given);
    }

    /** Whether any column could round or pad the attribute's values, or its converters could change them. */
    public static boolean isAdjustable(EOAttribute attribute) {
        return mappingOf(attribute).hasColumn
                && !hasFormat(attribute)
                && (mappingOf(attribute).converts || typeOf(attribute).isAdjustable());
    }

    private static boolean hasFormat(EOAttribute attribute) {
        return mappingOf(attribute).readFormat != null || mappingOf(attribute).writeFormat != null;
    }

    private boolean isUnforeseeable(EOAttribute attribute) {
        return hasFormat(attribute)
                || (isAdjustable(attribute) && !columns[attribute.index()].suits(typeOf(attribute)));
    }

    /** The value that reading would give after this one is written, as far as the column's type tells. */
    public Object kept(EOAttribute attribute, Object given) {
        if (!isAdjustable(attribute)) {
            return given;
        }
        ActualColumn column = columns[attribute.index()];
        Object stored = column.kept(typeOf(attribute), mappingOf(attribute).store(given), dialect);
        if (trimsKeys && mappingOf(attribute).primaryKey && column.isPadded() && stored instanceof String text) {
            stored = ValueMapping.trimmed(text);
        }
        Object kept = mappingOf(attribute).load(stored);
        return Values.same(given, kept) ? given : kept;
    }

    /** The row with its key as it is {@linkplain #kept kept}, or the same row if that changes nothing. */
    EOSnapshot withKeptKey(EOSnapshot given) {
        if (!mayAdjustKeys) {
            return given;
        }
        EOSnapshot row = EOSnapshot.of(given.classDescription(), description -> {
            EOAttribute attribute = (EOAttribute) description;
            Object value = given.valueOf(attribute);
            return mappingOf(attribute).primaryKey ? kept(attribute, requireNonNull(value)) : value;
        });
        return given.classDescription().primaryKeyAttributes().stream().allMatch(part -> row.agreesWith(given, part))
                ? given
                : row;
    }

    /** A row of one table, under the key that its hierarchy shows. */
    public EOSnapshot asShown(EOSnapshot read) {
        return trimsKeys ? withKeptKey(read) : read;
    }

    /** Whether only the insert itself can tell which key a new row gets. */
    boolean mayReplaceKeyOf(EOSnapshot row) {
        return mayReplaceKeys || hasZeroInCounter(row);
    }

    /** Some databases take that as a request for the next number. */
    boolean hasZeroInCounter(EOSnapshot row) {
        return countingKey != null && row.valueOf(countingKey) instanceof Number key && key.longValue() == 0;
    }

    /** Whether a row has what writing this value would leave. */
    boolean shows(EOSnapshot row, EOAttribute attribute, @Nullable Object given) {
        return same(attribute, given == null ? null : kept(attribute, given), row.valueOf(attribute));
    }

    /** Whether two values are one to the column. A CHAR's blanks mean nothing, and H2 drops them in a hierarchy's union. */
    boolean same(EOAttribute attribute, @Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return a == null && b == null;
        }
        Object x = mappingOf(attribute).store(a);
        Object y = mappingOf(attribute).store(b);
        return (x instanceof String first && y instanceof String second && columns[attribute.index()].isPadded())
                ? ValueMapping.trimmed(first).equals(ValueMapping.trimmed(second))
                : Values.same(x, y);
    }
}
