package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.type.ValueMapping;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a default as the catalogue spells it. One that might mean something else on another database is left to this one. */
final class ColumnDefaults {

    private static final Pattern NOW = Pattern.compile("(?i)(now|current_timestamp|localtimestamp)(\\(\\d?\\))?");
    private static final Pattern RANDOM_UUID =
            Pattern.compile("(?i)(\\w+\\.)?(gen_random_uuid|uuid_generate_v4|random_uuid|uuid)\\(\\)");

    private ColumnDefaults() {}

    /** The attribute has its width or its precision. */
    static @Nullable ColumnDefault of(Column column, AttributeDefinition attribute) {
        String sql = column.defaultSql();
        if (sql == null) {
            return column.is(Column.Trait.COUNTS) ? ColumnDefault.UNKNOWN : null;
        } else if (NOW.matcher(sql).matches()
                && (attribute.valueClass == Instant.class || attribute.valueClass == LocalDateTime.class)) {
            return ColumnDefault.computedBy(ColumnDefault.NOW);
        } else if (RANDOM_UUID.matcher(sql).matches() && attribute.valueClass == UUID.class) {
            return ColumnDefault.computedBy(ColumnDefault.RANDOM_UUID);
        }
        String constant = column.defaultConstant();
        Object value = constant == null || column.is(Column.Trait.GARBLED_DEFAULT) ? null : parse(constant, attribute);
        return value == null ? ColumnDefault.UNKNOWN : ColumnDefault.of(value);
    }

    private static @Nullable Object parse(String text, AttributeDefinition attribute) {
        if (attribute.valueClass == Boolean.class) {
            return text.matches("(?i)0|1|true|false") ? text.matches("(?i)1|true") : null;
        }
        ValueMapping mapping = ValueMapping.of(attribute.valueClass, null);
        Object value = mapping == null || attribute.valueClass == byte[].class ? null : mapping.parse(text);
        // PostgreSQL takes a default that its column has no room for.
        boolean fits = value instanceof BigDecimal number
                ? attribute.precision == 0
                        || number.setScale(attribute.scale, RoundingMode.HALF_UP)
                                        .precision()
                                <= attribute.precision
                : attribute.width == 0 || text.length() <= attribute.width;
        return fits ? value : null;
    }
}
