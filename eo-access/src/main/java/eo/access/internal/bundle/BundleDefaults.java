package eo.access.internal.bundle;

import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.type.ValueMapping;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a bundle spells a column's default: a value as its column holds it, SQL, or only that there is one. */
final class BundleDefaults {

    private BundleDefaults() {}

    static @Nullable ColumnDefault read(AttributeDefinition attribute, PlistReader ours) {
        Object given = ours.value("defaultValue");
        String sql = ours.text("defaultSql");
        if (given == null) {
            return sql != null ? ColumnDefault.computedBy(sql) : ours.flag("default") ? ColumnDefault.UNKNOWN : null;
        }
        ValueMapping mapping = ValueMapping.of(attribute.valueClass, attribute.converter);
        Object value = mapping != null && given instanceof String text ? mapping.parse(text) : null;
        if (value == null) {
            ours.problem("has a defaultValue that is no " + attribute.valueClass.getSimpleName());
            return null;
        }
        return ColumnDefault.of(value);
    }

    static void write(AttributeMapping attribute, PlistWriter ours) {
        ColumnDefault given = attribute.columnDefault;
        if (given != null) {
            Object stored = given.value() == null ? null : attribute.store(given.value());
            ours.put("default", !given.isKnown())
                    .put("defaultSql", given.sql())
                    .put(
                            "defaultValue",
                            stored instanceof byte[] bytes
                                    ? HexFormat.of().formatHex(bytes)
                                    : Objects.toString(stored, null));
        }
    }
}
