package eo.control;

import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Operation;
import eo.control.internal.term.Terms;

/**
 * The typed key of a date, a time of day, or both. The parts of an instant are those in UTC.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of its value
 * @since 1.1
 */
public final class EODateKey<S, T> extends EOValueKey<S, T> {
    EODateKey(EOKeyPath path) {
        super(path);
    }

    /** The key of such an attribute. */
    public static <S, T> EODateKey<S, T> of(String key) {
        return new EODateKey<>(EOKeyPath.of(key));
    }

    /** The year. */
    public EONumberKey<S> year() {
        return new EONumberKey<>(call(Operation.YEAR));
    }

    /** The month, from 1 to 12. */
    public EONumberKey<S> month() {
        return new EONumberKey<>(call(Operation.MONTH));
    }

    /** The day of the month. */
    public EONumberKey<S> day() {
        return new EONumberKey<>(call(Operation.DAY));
    }

    /** The hour, from 0 to 23. */
    public EONumberKey<S> hour() {
        return new EONumberKey<>(call(Operation.HOUR));
    }

    /** The minute of the hour. */
    public EONumberKey<S> minute() {
        return new EONumberKey<>(call(Operation.MINUTE));
    }

    /** The whole second of the minute. */
    public EONumberKey<S> second() {
        return new EONumberKey<>(call(Operation.SECOND));
    }

    @Override
    public EODateKey<S, T> min() {
        return new EODateKey<>(ofGroup(Aggregate.MIN));
    }

    @Override
    public EODateKey<S, T> max() {
        return new EODateKey<>(ofGroup(Aggregate.MAX));
    }

    @Override
    public EODateKey<S, T> coalesce(T otherwise) {
        return new EODateKey<>(call(Operation.COALESCE, Terms.value(otherwise)));
    }

    @Override
    public <U extends S> EODateKey<U, T> coalesce(EOValueKey<? super U, T> otherwise) {
        return new EODateKey<>(call(Operation.COALESCE, otherwise.term()));
    }
}
