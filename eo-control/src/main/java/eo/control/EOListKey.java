package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOQualifier.Operator;
import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The typed key of a to-many relationship.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of the members
 * @since 1.1
 */
public final class EOListKey<S, T> extends EORelationshipKey<S, T> {
    EOListKey(EOKeyPath path) {
        super(path);
    }

    /** The key of a to-many. */
    public static <S, T> EOListKey<S, T> of(String key) {
        return new EOListKey<>(EOKeyPath.of(key));
    }

    /** Having a member that meets the whole condition. */
    public EOCondition<S> any(EOCondition<? super T> condition) {
        return members(Term.Quantifier.ANY, condition);
    }

    /** Having only members that meet the condition, or no member. */
    public EOCondition<S> all(EOCondition<? super T> condition) {
        return members(Term.Quantifier.ALL, condition);
    }

    /** Having no member that meets the condition. */
    public EOCondition<S> none(EOCondition<? super T> condition) {
        return members(Term.Quantifier.NONE, condition);
    }

    private EOCondition<S> members(Term.Quantifier quantifier, EOCondition<?> condition) {
        return when(new Term.Members(quantifier, path, condition.qualifier()));
    }

    /** Having this member. */
    public EOCondition<S> contains(T object) {
        return is(Operator.EQUAL, requireNonNull(object));
    }

    /** Having no member. */
    public EOCondition<S> isEmpty() {
        return is(Operator.EQUAL, null);
    }

    /** Having a member. */
    public EOCondition<S> isNotEmpty() {
        return is(Operator.NOT_EQUAL, null);
    }

    /** How many members there are. */
    public EONumberKey<S> count() {
        return new EONumberKey<>(ofList(Aggregate.COUNT, null));
    }

    /** The sum of the members' values, which is zero if they have none. */
    public EONumberKey<S> sum(EONumberKey<? super T> key) {
        return new EONumberKey<>(ofList(Aggregate.SUM, key.term()));
    }

    /** The mean of the members' values that are not null, or null if they have none. */
    public EONumberKey<S> average(EONumberKey<? super T> key) {
        return new EONumberKey<>(ofList(Aggregate.AVERAGE, key.term()));
    }

    /** The least value that a member has, or null if none has one. */
    public <V> EOValueKey<S, V> min(EOValueKey<? super T, V> key) {
        return new EOValueKey<>(ofList(Aggregate.MIN, key.term()));
    }

    /** The least number that a member has, or null if none has one. */
    public EONumberKey<S> min(EONumberKey<? super T> key) {
        return new EONumberKey<>(ofList(Aggregate.MIN, key.term()));
    }

    /** The least date that a member has, or null if none has one. */
    public <V> EODateKey<S, V> min(EODateKey<? super T, V> key) {
        return new EODateKey<>(ofList(Aggregate.MIN, key.term()));
    }

    /** The greatest value that a member has, or null if none has one. */
    public <V> EOValueKey<S, V> max(EOValueKey<? super T, V> key) {
        return new EOValueKey<>(ofList(Aggregate.MAX, key.term()));
    }

    /** The greatest number that a member has, or null if none has one. */
    public EONumberKey<S> max(EONumberKey<? super T> key) {
        return new EONumberKey<>(ofList(Aggregate.MAX, key.term()));
    }

    /** The greatest date that a member has, or null if none has one. */
    public <V> EODateKey<S, V> max(EODateKey<? super T, V> key) {
        return new EODateKey<>(ofList(Aggregate.MAX, key.term()));
    }

    private EOKeyPath ofList(Aggregate aggregate, @Nullable Term of) {
        return Terms.path(new Term.OfList(aggregate, path, of));
    }
}
