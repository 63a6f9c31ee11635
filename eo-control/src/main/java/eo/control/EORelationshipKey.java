package eo.control;

import eo.control.internal.entity.Keys;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;

/**
 * The typed key of a relationship. A comparison of a path that crosses a to-many is true when it is true of any member.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of the related objects
 * @since 1.1
 */
public abstract sealed class EORelationshipKey<S, T> extends EOTypedKey<S, T> permits EOObjectKey, EOListKey {
    EORelationshipKey(EOKeyPath path) {
        super(path);
    }

    /** Goes on to an attribute. */
    public final <U> EOValueKey<S, U> dot(EOValueKey<? super T, U> next) {
        return new EOValueKey<>(to(next));
    }

    /** Goes on to a text. */
    public final EOTextKey<S> dot(EOTextKey<? super T> next) {
        return new EOTextKey<>(to(next));
    }

    /** Goes on to a number. */
    public final EONumberKey<S> dot(EONumberKey<? super T> next) {
        return new EONumberKey<>(to(next));
    }

    /** Goes on to a date. */
    public final <U> EODateKey<S, U> dot(EODateKey<? super T, U> next) {
        return new EODateKey<>(to(next));
    }

    /** Goes on to a to-one. */
    public final <U> EOObjectKey<S, U> dot(EOObjectKey<? super T, U> next) {
        return new EOObjectKey<>(to(next));
    }

    /** Goes on to a to-many. */
    public final <U> EOListKey<S, U> dot(EOListKey<? super T, U> next) {
        return new EOListKey<>(to(next));
    }

    private EOKeyPath to(EOTypedKey<?, ?> next) {
        if (this instanceof EOListKey
                && Terms.withAllParts(next.term()).stream().anyMatch(Term.OfList.class::isInstance)) {
            throw Keys.errorIn(
                    next.path,
                    "Each member of " + path
                            + " has this aggregate. Ask for it inside any, all, none, sum, min or max.");
        }
        return Terms.path(Terms.mapKeys(next.term(), key -> EOKeyPath.of(path + "." + key)));
    }
}
