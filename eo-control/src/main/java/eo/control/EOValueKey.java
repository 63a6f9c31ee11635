package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOQualifier.Operator;
import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Operation;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The typed key of an attribute, or a value that is computed from attributes. Text, numbers and dates have subclasses.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of its value
 * @since 1.1
 */
public sealed class EOValueKey<S, T> extends EOTypedKey<S, T> permits EOTextKey, EONumberKey, EODateKey {
    EOValueKey(EOKeyPath path) {
        super(path);
    }

    /** The key of an attribute that is neither text, a number nor a date. */
    public static <S, T> EOValueKey<S, T> named(String key) {
        return new EOValueKey<>(EOKeyPath.of(key));
    }

    /** Takes your word for the classes of a path, which may be {@linkplain EOKeyPath#computed computed}. */
    public static <S, T> EOValueKey<S, T> at(EOKeyPath path) {
        return new EOValueKey<>(requireNonNull(path));
    }

    /** Equal to the value; with null, the same as {@link #isNull}. */
    public final EOCondition<S> eq(@Nullable T value) {
        return is(Operator.EQUAL, value);
    }

    /** Equal to another value of the same object. */
    public final <U extends S> EOCondition<U> eq(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.EQUAL, other);
    }

    /** Not null, and different from the value. */
    public final EOCondition<S> ne(@Nullable T value) {
        return is(Operator.NOT_EQUAL, value);
    }

    /** Different from another value of the same object. */
    public final <U extends S> EOCondition<U> ne(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.NOT_EQUAL, other);
    }

    /** Less than the value. */
    public final EOCondition<S> lt(T value) {
        return is(Operator.LESS_THAN, value);
    }

    /** Less than another value of the same object. */
    public final <U extends S> EOCondition<U> lt(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.LESS_THAN, other);
    }

    /** At most the value. */
    public final EOCondition<S> le(T value) {
        return is(Operator.LESS_THAN_OR_EQUAL, value);
    }

    /** At most another value of the same object. */
    public final <U extends S> EOCondition<U> le(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.LESS_THAN_OR_EQUAL, other);
    }

    /** Greater than the value. */
    public final EOCondition<S> gt(T value) {
        return is(Operator.GREATER_THAN, value);
    }

    /** Greater than another value of the same object. */
    public final <U extends S> EOCondition<U> gt(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.GREATER_THAN, other);
    }

    /** At least the value. */
    public final EOCondition<S> ge(T value) {
        return is(Operator.GREATER_THAN_OR_EQUAL, value);
    }

    /** At least another value of the same object. */
    public final <U extends S> EOCondition<U> ge(EOValueKey<? super U, T> other) {
        return comparedTo(Operator.GREATER_THAN_OR_EQUAL, other);
    }

    /** From one value to another, both included. */
    public final EOCondition<S> between(T low, T high) {
        return is(Operator.BETWEEN, Arrays.asList(low, high));
    }

    /** Equal to one of the values. */
    public final EOCondition<S> in(Collection<? extends T> values) {
        return is(Operator.IN, values);
    }

    /** Equal to one of the values that another query's objects have at a key. Their nulls are left out. */
    public final <O extends EOEnterpriseObject> EOCondition<S> in(
            EOFetchSpecification<O> query, EOValueKey<? super O, T> key) {
        return among(query, key);
    }

    /** Without a value. */
    public final EOCondition<S> isNull() {
        return is(Operator.EQUAL, null);
    }

    /** With a value. */
    public final EOCondition<S> isNotNull() {
        return is(Operator.NOT_EQUAL, null);
    }

    /** This value, or the given one where it is null. */
    public EOValueKey<S, T> coalesce(T otherwise) {
        return new EOValueKey<>(call(Operation.COALESCE, Terms.value(otherwise)));
    }

    /** This value, or another of the same object where it is null. */
    public <U extends S> EOValueKey<U, T> coalesce(EOValueKey<? super U, T> otherwise) {
        return new EOValueKey<>(call(Operation.COALESCE, otherwise.term()));
    }

    /** In a group of rows, how many have a value here. */
    public final EONumberKey<S> count() {
        return new EONumberKey<>(ofGroup(Aggregate.COUNT));
    }

    /** In a group of rows, how many different values there are here. */
    public final EONumberKey<S> countDistinct() {
        return new EONumberKey<>(ofGroup(Aggregate.COUNT_DISTINCT));
    }

    /** In a group of rows, the least value. */
    public EOValueKey<S, T> min() {
        return new EOValueKey<>(ofGroup(Aggregate.MIN));
    }

    /** In a group of rows, the greatest value. */
    public EOValueKey<S, T> max() {
        return new EOValueKey<>(ofGroup(Aggregate.MAX));
    }

    /** The order from the least value up. */
    public final EOSortOrdering ascending() {
        return new EOSortOrdering(path, true, false);
    }

    /** The order from the greatest value down. */
    public final EOSortOrdering descending() {
        return new EOSortOrdering(path, false, false);
    }

    /** This as a column of raw rows or records. */
    public final EOProjection projection() {
        return new EOProjection(EOProjection.Kind.VALUE, path);
    }

    final EOKeyPath call(Operation operation) {
        return Terms.path(new Term.Call(operation, List.of(term())));
    }

    final EOKeyPath call(Operation operation, Term other) {
        return Terms.path(new Term.Call(operation, List.of(term(), other)));
    }

    final EOKeyPath ofGroup(Aggregate aggregate) {
        return Terms.path(new Term.OfGroup(aggregate, term()));
    }
}
