package eo.access.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * What a column holds in a new row that gives it no value. With neither a value nor SQL, only the database knows what.
 *
 * @param value as objects show it
 */
public record ColumnDefault(
        @Nullable Object value, @Nullable String sql) {

    public static final ColumnDefault UNKNOWN = new ColumnDefault(null, null);

    /** The two expressions that mean the same on every database. */
    public static final String NOW = "current_timestamp";

    public static final String RANDOM_UUID = "gen_random_uuid()";

    public static ColumnDefault of(Object value) {
        return new ColumnDefault(value, null);
    }

    public static ColumnDefault computedBy(String sql) {
        return new ColumnDefault(null, sql);
    }

    public boolean isKnown() {
        return value != null || sql != null;
    }
}
