package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOQualifier.Operator;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A key, a key path or a computed value that knows its classes. Immutable. The generated classes have one for each
 * property, and its kind decides what can be asked of it. Unlike an {@link EOKey}, it makes {@link EOCondition}s.
 *
 * @param <S> the class that it starts from
 * @param <T> the class of its value, or of a to-many's members
 * @since 1.1
 */
public abstract sealed class EOTypedKey<S, T> permits EOValueKey, EORelationshipKey {
    final EOKeyPath path;

    EOTypedKey(EOKeyPath path) {
        this.path = path;
    }

    /** The same without its classes. */
    public final EOKeyPath keyPath() {
        return path;
    }

    final Term term() {
        return Terms.of(path);
    }

    final EOCondition<S> is(Operator operator, @Nullable Object value) {
        return EOCondition.of(Terms.compare(path, operator, value));
    }

    final <U> EOCondition<U> comparedTo(Operator operator, EOTypedKey<?, ?> other) {
        return EOCondition.of(new EOKeyComparisonQualifier(path, operator, other.path));
    }

    final EOCondition<S> among(EOFetchSpecification<?> query, EOTypedKey<?, ?> selected) {
        return when(new Term.Among(term(), new Subquery(requireNonNull(query), selected.path, null)));
    }

    final EOCondition<S> when(Term.Test test) {
        return EOCondition.of(Terms.clause(test));
    }

    /** The path as text, with {@code %@} for any values in it. */
    @Override
    public final String toString() {
        return path.toString();
    }
}
