package eo.access.internal.migration;

import eo.access.internal.catalog.Column;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.type.SqlType;
import java.math.BigInteger;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jooq.DataType;
import org.jooq.impl.SQLDataType;
import org.jspecify.annotations.Nullable;

/** Finds the type that holds all that a column holds now, and all that its attribute can. */
final class Widening {
    /** Beyond this, a width means that there is none. */
    private static final int UNBOUNDED = 10_485_760;

    private static final int UNSIGNED_DIGITS = 20;

    private static final Map<SqlType, Integer> DIGITS = Map.of(
            SqlType.TINY,
            3,
            SqlType.SMALL,
            5,
            SqlType.MEDIUM,
            8,
            SqlType.INTEGER,
            10,
            SqlType.UNSIGNED,
            10,
            SqlType.BIG,
            19);

    private static final Pattern MODIFIERS = Pattern.compile("( unsigned| zerofill| /\\*.*\\*/)+$");

    private Widening() {}

    /**
     * Null if the column is wide enough. An attribute without a width or a precision takes the column as it is.
     *
     * @param asNew the type that a new column would have
     */
    static @Nullable DataType<?> of(AttributeMapping attribute, Column column, DataType<?> asNew) {
        if (attribute.readFormat != null || attribute.writeFormat != null) {
            return null;
        }
        SqlType has = column.type();
        Integer digits = DIGITS.get(has);
        return switch (attribute.type) {
            case INTEGER, LONG -> digits != null && has.carrier.compareTo(attribute.type) < 0 ? asNew : null;
            case DECIMAL ->
                has == SqlType.BIG_UNSIGNED && attribute.valueClass != BigInteger.class
                        ? decimal(attribute, UNSIGNED_DIGITS, 0)
                        : digits != null ? decimal(attribute, digits, 0) : widerDecimal(attribute, column);
            case DOUBLE -> has == SqlType.REAL ? asNew : null;
            case DATE_TIME -> has == SqlType.DATE ? asNew : null;
            case STRING, BYTES ->
                (has.isText() || has == SqlType.BYTES)
                                && has.carrier == attribute.type
                                && column.size() > 0
                                && (attribute.size > column.size()
                                        || (attribute.large && attribute.size == 0 && column.size() <= UNBOUNDED))
                        ? asNew
                        : null;
            default -> null;
        };
    }

    private static @Nullable DataType<?> widerDecimal(AttributeMapping attribute, Column column) {
        int before = column.size() - column.scale();
        return column.type() == SqlType.DECIMAL
                        && column.size() > 0
                        && attribute.size > 0
                        && (attribute.scale > column.scale() || attribute.size - attribute.scale > before)
                ? decimal(attribute, before, column.scale())
                : null;
    }

    /** Neither side of the point loses a digit, even if the model has fewer there. */
    private static DataType<?> decimal(AttributeMapping attribute, int before, int after) {
        DataType<?> wanted = attribute.type.newColumn(attribute.size, attribute.scale, false, attribute.valueClass);
        int scale = Math.max(after, wanted.scale());
        return SQLDataType.NUMERIC(Math.max(before, wanted.precision() - wanted.scale()) + scale, scale);
    }

    /** What follows the name and the size of a type on MariaDB, and is to stay. */
    static String modifiersOf(Column column) {
        Matcher modifiers = MODIFIERS.matcher(column.declaration());
        return modifiers.find() ? modifiers.group() : "";
    }

    /** Why the change might alter values or rules, or null if it would not. */
    static @Nullable String riskFor(Column column, AttributeMapping attribute) {
        if (column.is(Column.Trait.DOMAIN)) {
            return "it has the type of a domain";
        } else if (column.is(Column.Trait.COUNTS) && !attribute.type.isWhole()) {
            return "it counts";
        } else if (column.is(Column.Trait.GENERATED) && !column.is(Column.Trait.COUNTS)) {
            return "the database computes it";
        } else if (column.type() == SqlType.CASELESS_TEXT) {
            return "its type ignores letter case";
        }
        return column.type() == SqlType.PADDED_TEXT || column.declaration().matches("binary(\\(.*)?")
                ? "it pads its values"
                : null;
    }
}
