package eo.control;

import eo.control.EOQualifier.Operator;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * A typed key or key path, usually a constant of its entity's class: {@code Track.ALBUM.dot(Album.TITLE).eq(title)}.
 *
 * <pre>{@code
 * EOKey<Track, String> name = EOKey.of("name");
 * EOQualifier named = name.eq("Intro");
 * String value = track.valueForKey(name);
 * }</pre>
 *
 * @param <S> the class that it starts from
 * @param <T> the class of its value
 */
public final class EOKey<S, T> {
    final EOKeyPath path;

    final boolean isPath;

    private EOKey(String path) {
        this.isPath = path.indexOf('.') >= 0;
        this.path = EOKeyPath.of(path);
    }

    /** The key of an attribute or a to-one. */
    public static <S, T> EOKey<S, T> of(String key) {
        return new EOKey<>(key);
    }

    /** Goes on from this relationship. */
    public <U> EOKey<S, U> dot(EOKey<? super T, U> next) {
        return of(path + "." + next);
    }

    /** Goes on from this relationship to a to-many. */
    public <U> EOToManyKey<S, U> dot(EOToManyKey<? super T, U> next) {
        return EOToManyKey.of(path + "." + next);
    }

    /** Equal to the value; with null, the same as {@link #isNull}. */
    public EOQualifier eq(@Nullable T value) {
        return is(Operator.EQUAL, value);
    }

    /** Not null, and different from the value. */
    public EOQualifier ne(@Nullable T value) {
        return is(Operator.NOT_EQUAL, value);
    }

    /** Less than the value. */
    public EOQualifier lt(T value) {
        return is(Operator.LESS_THAN, value);
    }

    /** At most the value. */
    public EOQualifier le(T value) {
        return is(Operator.LESS_THAN_OR_EQUAL, value);
    }

    /** Greater than the value. */
    public EOQualifier gt(T value) {
        return is(Operator.GREATER_THAN, value);
    }

    /** At least the value. */
    public EOQualifier ge(T value) {
        return is(Operator.GREATER_THAN_OR_EQUAL, value);
    }

    /** Equal to one of the values. */
    public EOQualifier in(Collection<? extends T> values) {
        return is(Operator.IN, values);
    }

    /** From one value to another, both included. */
    public EOQualifier between(T low, T high) {
        return is(Operator.BETWEEN, Arrays.asList(low, high));
    }

    /** Without a value. */
    public EOQualifier isNull() {
        return eq(null);
    }

    /** With a value. */
    public EOQualifier isNotNull() {
        return ne(null);
    }

    /** Matching a pattern, in which {@code *} is any text and {@code ?} is one character. */
    public EOQualifier like(String pattern) {
        return is(Operator.LIKE, pattern);
    }

    /** As {@link #like}, whatever the letter case. */
    public EOQualifier caseInsensitiveLike(String pattern) {
        return is(Operator.CASE_INSENSITIVE_LIKE, pattern);
    }

    private EOQualifier is(Operator operator, @Nullable Object value) {
        return new EOKeyValueQualifier(path, operator, value);
    }

    /** The order from the least value up. */
    public EOSortOrdering ascending() {
        return new EOSortOrdering(path, true, false);
    }

    /** The order from the greatest value down. */
    public EOSortOrdering descending() {
        return new EOSortOrdering(path, false, false);
    }

    /** The key path as text. */
    @Override
    public String toString() {
        return path.toString();
    }
}
