package eo.control;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One column of a raw row: the value at a key path, or an aggregate of it. Where both kinds are asked for, the rows are
 * grouped by the plain ones. A path leads through to-ones to an attribute or to an aggregate of a to-many, or it is
 * a computed value such as {@code year(born)}.
 *
 * @param keyPath null only for a count of objects
 */
public record EOProjection(Kind kind, @Nullable EOKeyPath keyPath) {
    /** What is made of the values. All but a count are null where there are none. */
    public enum Kind {
        /** The value itself. */
        VALUE,
        /** A {@code Long}. */
        COUNT,
        /** A {@code BigDecimal}, or for floating-point values a {@code Double}. */
        SUM,
        /** A {@code Double}. */
        AVERAGE,
        /** The least, in the attribute's class. */
        MIN,
        /** The greatest, in the attribute's class. */
        MAX
    }

    /** Refuses a missing key path. */
    public EOProjection {
        if (keyPath == null && kind != Kind.COUNT) {
            throw new IllegalArgumentException(kind + " needs a key path.");
        }
    }

    /** The value at a key path. */
    public static EOProjection value(String keyPath) {
        return new EOProjection(Kind.VALUE, EOKeyPath.of(keyPath));
    }

    /** The number of objects. */
    public static EOProjection count() {
        return new EOProjection(Kind.COUNT, null);
    }

    /** The sum of the values. */
    public static EOProjection sum(String keyPath) {
        return new EOProjection(Kind.SUM, EOKeyPath.of(keyPath));
    }

    /** The mean of the values that are not null. */
    public static EOProjection average(String keyPath) {
        return new EOProjection(Kind.AVERAGE, EOKeyPath.of(keyPath));
    }

    /** The least value. */
    public static EOProjection min(String keyPath) {
        return new EOProjection(Kind.MIN, EOKeyPath.of(keyPath));
    }

    /** The greatest value. */
    public static EOProjection max(String keyPath) {
        return new EOProjection(Kind.MAX, EOKeyPath.of(keyPath));
    }

    /** The column's key in a raw row: {@code album.title}, {@code count} or {@code sum(unitPrice)}. */
    @Override
    public String toString() {
        String function = kind.name().toLowerCase(Locale.ROOT);
        return keyPath == null ? function : kind == Kind.VALUE ? keyPath.toString() : function + "(" + keyPath + ")";
    }
}
