package eo.access.internal.type;

import eo.control.internal.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/**
 * One column as the database describes it, and what it makes of the values that it is given. Those have been through
 * their converters.
 *
 * @param typeName in lower case
 * @param counts whether it is an identity or auto-increment column
 */
public record ActualColumn(int jdbcType, String typeName, int precision, int scale, boolean counts) {
    private static final int NANO_DIGITS = 9;

    /** Drivers call these numbers or booleans, and SQL compares them with neither. */
    private static final Set<String> IN_DISGUISE = Set.of("money", "bit", "oid");

    public static ActualColumn of(ResultSetMetaData description, int position) throws SQLException {
        return new ActualColumn(
                description.getColumnType(position),
                description.getColumnTypeName(position).toLowerCase(Locale.ROOT),
                description.getPrecision(position),
                description.getScale(position),
                description.isAutoIncrement(position));
    }

    /** Whether the column is of the type's own family, so that we know how it keeps and compares such values. */
    public boolean suits(ColumnType type) {
        return !IN_DISGUISE.contains(typeName)
                && switch (type) {
                    case STRING -> isPadded() || isVaryingText() || typeName.equals("uuid");
                    case SHORT, INTEGER, LONG, DECIMAL, FLOAT, DOUBLE -> isExactNumber() || isFloating();
                    case BOOLEAN -> jdbcType == Types.BOOLEAN || jdbcType == Types.BIT || jdbcType == Types.TINYINT;
                    case DATE -> jdbcType == Types.DATE;
                    case TIME -> jdbcType == Types.TIME && !typeName.equals("timetz");
                    case DATE_TIME, INSTANT -> jdbcType == Types.TIMESTAMP || jdbcType == Types.TIMESTAMP_WITH_TIMEZONE;
                    case UUID_VALUE -> typeName.equals("uuid") || isPadded();
                    case BYTES -> jdbcType == Types.BINARY || jdbcType == Types.VARBINARY;
                };
    }

    public boolean isPadded() {
        return jdbcType == Types.CHAR;
    }

    private boolean isVaryingText() {
        return jdbcType == Types.VARCHAR || jdbcType == Types.LONGVARCHAR || jdbcType == Types.CLOB;
    }

    private boolean isFloating() {
        return jdbcType == Types.REAL || jdbcType == Types.FLOAT || jdbcType == Types.DOUBLE;
    }

    private boolean isExactNumber() {
        return switch (jdbcType) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.NUMERIC, Types.DECIMAL -> true;
            default -> false;
        };
    }

    /** Whether reading may give something other than the value that was written. */
    public boolean mayAdjust(ColumnType type, Object value) {
        return switch (type) {
            case STRING -> !isVaryingText() || (hasWidth() && ((String) value).length() > precision);
            case BYTES -> jdbcType == Types.BINARY;
            case DECIMAL -> isFinerThanScale((BigDecimal) value) || isFloating();
            case FLOAT, DOUBLE -> jdbcType != Types.DOUBLE;
            case TIME, DATE_TIME, INSTANT -> jdbcType == Types.DATE || isFinerThanScale(fractionOf((Temporal) value));
            default -> false;
        };
    }

    /** The value that reading would give, as far as the column's type tells. */
    public Object kept(ColumnType type, Object value, ColumnHabits habits) {
        if (!suits(type)) {
            return value;
        }
        return switch (type) {
            case STRING -> keptText((String) value, habits);
            case BYTES ->
                typeName.equals("binary") && ((byte[]) value).length < precision
                        ? Arrays.copyOf((byte[]) value, precision)
                        : value;
            case DECIMAL, FLOAT, DOUBLE -> keptNumber(type, (Number) value);
            case TIME, DATE_TIME, INSTANT -> keptTime((Temporal) value, habits.timeRounding(scale));
            default -> value;
        };
    }

    /** For naming the column after the database has refused a value. */
    public boolean isTooSmallFor(Object value, ColumnHabits habits) {
        BigDecimal number = value instanceof Number given && isExactNumber() ? Values.decimal(given) : null;
        if (number == null) {
            return value instanceof String text
                    && hasWidth()
                    && habits.lengthOf(ValueMapping.trimmed(text)) > precision;
        }
        BigDecimal rounded = number.setScale(scale, RoundingMode.HALF_UP);
        return switch (jdbcType) {
            case Types.TINYINT -> rounded.toBigInteger().bitLength() >= Byte.SIZE;
            case Types.SMALLINT -> rounded.toBigInteger().bitLength() >= Short.SIZE;
            case Types.INTEGER -> rounded.toBigInteger().bitLength() >= Integer.SIZE;
            case Types.BIGINT -> rounded.toBigInteger().bitLength() >= Long.SIZE;
            default -> hasWidth() && rounded.precision() > precision;
        };
    }

    private boolean hasWidth() {
        return precision > 0 && precision < Integer.MAX_VALUE;
    }

    /** Blanks beyond the width are dropped without an error. */
    private String keptText(String text, ColumnHabits habits) {
        if (typeName.equals("uuid")) {
            return text.toLowerCase(Locale.ROOT);
        }
        String bare = ValueMapping.trimmed(text);
        int room = precision - habits.lengthOf(bare);
        if (isPadded() && !habits.padsText()) {
            return bare;
        } else if (!hasWidth() || room < 0) {
            return text;
        }
        return isPadded() || text.length() - bare.length() > room ? bare + " ".repeat(room) : text;
    }

    private Object keptNumber(ColumnType type, Number value) {
        if (jdbcType == Types.REAL && type == ColumnType.DOUBLE) {
            return (double) value.floatValue();
        }
        BigDecimal number = Values.decimal(value);
        // Without a precision, PostgreSQL's numeric keeps every digit.
        boolean hasScale = isExactNumber() && precision > 0 && !typeName.equals("decfloat");
        return number == null || !hasScale || !isFinerThanScale(number)
                ? value
                : Objects.requireNonNullElse(
                        Values.convert(number.setScale(scale, RoundingMode.HALF_UP), type.valueClass), value);
    }

    private Temporal keptTime(Temporal time, RoundingMode rounding) {
        BigDecimal fraction = fractionOf(time);
        // Rounding up the last second of a day would turn it into the first.
        boolean endsDay =
                time instanceof LocalTime clock && clock.plusSeconds(1).isBefore(clock);
        boolean isEndless = time.equals(Instant.MAX) || time.equals(LocalDateTime.MAX);
        return isEndless || !isFinerThanScale(fraction)
                ? time
                : time.plus(
                        fraction.setScale(scale, endsDay ? RoundingMode.DOWN : rounding)
                                .subtract(fraction)
                                .movePointRight(NANO_DIGITS)
                                .longValue(),
                        ChronoUnit.NANOS);
    }

    private static BigDecimal fractionOf(Temporal time) {
        return BigDecimal.valueOf(time.get(ChronoField.NANO_OF_SECOND), NANO_DIGITS);
    }

    private boolean isFinerThanScale(BigDecimal number) {
        return number.scale() > scale && number.stripTrailingZeros().scale() > scale;
    }
}
