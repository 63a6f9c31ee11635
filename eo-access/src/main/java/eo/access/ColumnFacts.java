package eo.access;

import eo.control.EOAttributeDescription;
import eo.control.EOSnapshot;
import eo.control.internal.Values;
import java.math.BigDecimal;
import java.sql.Types;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table's columns really are, which may differ from what the model would create. Immutable.
 *
 * @param comparedInSQL whether the statement that writes a row can check all its locking columns
 */
record ColumnFacts(List<Column> columns, boolean comparedInSQL) {
    private static final int NANO_DIGITS = 9;

    record Column(int jdbcType, int scale) {}

    static ColumnFacts read(Dialect dialect, EOEntity entity, Link link) {
        String select = dialect.dsl
                .select(entity.attributes().stream()
                        .map(attribute -> dialect.column(
                                attribute.definition == null
                                        ? attribute
                                        : entity.primaryKeyAttributes().get(0)))
                        .toList())
                .from(dialect.table(entity))
                .getSQL();
        return link.describe(select, description -> {
            List<Column> columns = new ArrayList<>();
            boolean compared = true;
            for (EOAttribute attribute : entity.attributes()) {
                int position = attribute.index() + 1;
                columns.add(new Column(description.getColumnType(position), description.getScale(position)));
                compared &= !attribute.isUsedForLocking()
                        || (!attribute.large && dialect.compares(description.getColumnTypeName(position)));
            }
            return new ColumnFacts(columns, compared);
        });
    }

    /** Whether reading the column may give something other than the value that was written. */
    boolean mayAdjust(EOAttribute attribute, @Nullable Object given) {
        if (given == null) {
            return false;
        }
        Column column = columns.get(attribute.index());
        Object value = attribute.mapping.store(given);
        if (!attribute.mapping.converters().isEmpty() && !Values.same(given, attribute.mapping.load(value))) {
            return true;
        }
        return switch (attribute.type()) {
            case STRING ->
                column.jdbcType() != Types.VARCHAR
                        && column.jdbcType() != Types.LONGVARCHAR
                        && column.jdbcType() != Types.CLOB;
            case BYTES -> column.jdbcType() == Types.BINARY;
            case DECIMAL -> isFinerThan((BigDecimal) value, column.scale()) || !isExact(column);
            case FLOAT, DOUBLE -> column.jdbcType() != Types.DOUBLE;
            case TIME, DATE_TIME, INSTANT ->
                column.jdbcType() == Types.DATE || isFinerThan((Temporal) value, column.scale());
            default -> false;
        };
    }

    /** A CHAR column's blanks mean nothing, and H2 drops them in a hierarchy's union. */
    boolean differInPadding(EOAttributeDescription attribute, EOSnapshot a, EOSnapshot b) {
        return columns.get(attribute.index()).jdbcType() == Types.CHAR
                && a.valueOf(attribute) instanceof String x
                && b.valueOf(attribute) instanceof String y
                && ValueMapping.trimmed(x).equals(ValueMapping.trimmed(y));
    }

    private static boolean isExact(Column column) {
        return column.jdbcType() != Types.REAL && column.jdbcType() != Types.FLOAT && column.jdbcType() != Types.DOUBLE;
    }

    private static boolean isFinerThan(Temporal time, int digits) {
        return isFinerThan(BigDecimal.valueOf(time.get(ChronoField.NANO_OF_SECOND), NANO_DIGITS), digits);
    }

    private static boolean isFinerThan(BigDecimal number, int digits) {
        return number.scale() > digits && number.stripTrailingZeros().scale() > digits;
    }
}
