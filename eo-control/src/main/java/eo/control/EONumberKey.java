package eo.control;

import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Operation;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;

/**
 * The typed key of a number. Numbers of all classes compare with each other. Arithmetic gives a {@code BigDecimal}, or a
 * {@code Double} if an attribute in it is floating-point.
 *
 * @param <S> the class that it starts from
 * @since 1.1
 */
public final class EONumberKey<S> extends EOValueKey<S, Number> {
    EONumberKey(EOKeyPath path) {
        super(path);
    }

    /** The key of a numeric attribute. */
    public static <S> EONumberKey<S> of(String key) {
        return new EONumberKey<>(EOKeyPath.of(key));
    }

    /** In a group of rows, how many there are. */
    public static <S> EONumberKey<S> rowCount() {
        return new EONumberKey<>(Terms.path(new Term.OfGroup(Aggregate.COUNT, null)));
    }

    /** The sum of this and a number. */
    public EONumberKey<S> plus(Number other) {
        return new EONumberKey<>(call(Operation.PLUS, Terms.value(other)));
    }

    /** The sum of this and another number of the same object. */
    public <U extends S> EONumberKey<U> plus(EONumberKey<? super U> other) {
        return new EONumberKey<>(call(Operation.PLUS, other.term()));
    }

    /** This less a number. */
    public EONumberKey<S> minus(Number other) {
        return new EONumberKey<>(call(Operation.MINUS, Terms.value(other)));
    }

    /** This less another number of the same object. */
    public <U extends S> EONumberKey<U> minus(EONumberKey<? super U> other) {
        return new EONumberKey<>(call(Operation.MINUS, other.term()));
    }

    /** The product of this and a number. */
    public EONumberKey<S> times(Number other) {
        return new EONumberKey<>(call(Operation.TIMES, Terms.value(other)));
    }

    /** The product of this and another number of the same object. */
    public <U extends S> EONumberKey<U> times(EONumberKey<? super U> other) {
        return new EONumberKey<>(call(Operation.TIMES, other.term()));
    }

    /** This divided by a number. Exact numbers give twelve places after the point, and zero gives null. */
    public EONumberKey<S> dividedBy(Number other) {
        return new EONumberKey<>(call(Operation.DIVIDED_BY, Terms.value(other)));
    }

    /** This divided by another number of the same object. */
    public <U extends S> EONumberKey<U> dividedBy(EONumberKey<? super U> other) {
        return new EONumberKey<>(call(Operation.DIVIDED_BY, other.term()));
    }

    /** In a group of rows, the sum of the values. */
    public EONumberKey<S> sum() {
        return new EONumberKey<>(ofGroup(Aggregate.SUM));
    }

    /** In a group of rows, the mean of the values that are not null. */
    public EONumberKey<S> average() {
        return new EONumberKey<>(ofGroup(Aggregate.AVERAGE));
    }

    @Override
    public EONumberKey<S> min() {
        return new EONumberKey<>(ofGroup(Aggregate.MIN));
    }

    @Override
    public EONumberKey<S> max() {
        return new EONumberKey<>(ofGroup(Aggregate.MAX));
    }

    @Override
    public EONumberKey<S> coalesce(Number otherwise) {
        return new EONumberKey<>(call(Operation.COALESCE, Terms.value(otherwise)));
    }

    @Override
    public <U extends S> EONumberKey<U> coalesce(EOValueKey<? super U, Number> otherwise) {
        return new EONumberKey<>(call(Operation.COALESCE, otherwise.term()));
    }
}
