package eo.control;

import eo.control.EOQualifier.Operator;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The typed key of a to-one relationship.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of the related object
 * @since 1.1
 */
public final class EOObjectKey<S, T> extends EORelationshipKey<S, T> {
    EOObjectKey(EOKeyPath path) {
        super(path);
    }

    /** The key of a to-one. */
    public static <S, T> EOObjectKey<S, T> of(String key) {
        return new EOObjectKey<>(EOKeyPath.of(key));
    }

    /** Leading to this object; with null, the same as {@link #isNull}. */
    public EOCondition<S> eq(@Nullable T object) {
        return is(Operator.EQUAL, object);
    }

    /** Leading to the same object as another to-one. */
    public <U extends S> EOCondition<U> eq(EOObjectKey<? super U, T> other) {
        return comparedTo(Operator.EQUAL, other);
    }

    /** Leading to an object, and not to this one. */
    public EOCondition<S> ne(@Nullable T object) {
        return is(Operator.NOT_EQUAL, object);
    }

    /** Leading to another object than another to-one. */
    public <U extends S> EOCondition<U> ne(EOObjectKey<? super U, T> other) {
        return comparedTo(Operator.NOT_EQUAL, other);
    }

    /** Leading to one of these objects. */
    public EOCondition<S> in(Collection<? extends T> objects) {
        return is(Operator.IN, objects);
    }

    /** Leading to one of another query's objects. */
    public EOCondition<S> in(EOFetchSpecification<? extends T> query) {
        return is(Operator.IN, query);
    }

    /** Leading to one of the objects that another query's objects lead to. */
    public <O extends EOEnterpriseObject> EOCondition<S> in(
            EOFetchSpecification<O> query, EOObjectKey<? super O, ? extends T> key) {
        return among(query, key);
    }

    /** Leading to no object. */
    public EOCondition<S> isNull() {
        return is(Operator.EQUAL, null);
    }

    /** Leading to an object. */
    public EOCondition<S> isNotNull() {
        return is(Operator.NOT_EQUAL, null);
    }
}
