package eo.control;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable qualifier that knows which class it is about, so that the compiler can check its keys. Typed keys make them.
 *
 * <pre>{@code
 * EOTextKey<Track> name = EOTextKey.of("name");
 * EOCondition<Track> live = name.beginsWith("Live").or(name.endsWith("(live)"));
 * List<Track> found = ec.objectsWithFetchSpecification(EOFetchSpecification.of(Track.class).where(live));
 * }</pre>
 *
 * @param <S> the class of the objects that it can test
 * @since 1.1
 */
public final class EOCondition<S> {
    private final EOQualifier qualifier;

    private EOCondition(EOQualifier qualifier) {
        this.qualifier = requireNonNull(qualifier);
    }

    /** Takes your word that a qualifier is about this class. Its keys are checked when it runs. */
    public static <S> EOCondition<S> of(EOQualifier qualifier) {
        return new EOCondition<>(qualifier);
    }

    /** The condition that every object meets. */
    public static <S> EOCondition<S> all() {
        return of(EOQualifier.all());
    }

    /** The same condition without its class. */
    public EOQualifier qualifier() {
        return qualifier;
    }

    /** Both this and the other. If one is about a subclass, so is the result. */
    public <U extends S> EOCondition<U> and(EOCondition<? super U> other) {
        return of(qualifier.and(other.qualifier));
    }

    /** This, the other, or both. */
    public <U extends S> EOCondition<U> or(EOCondition<? super U> other) {
        return of(qualifier.or(other.qualifier));
    }

    /** The opposite. What is unknown because of a null stays unknown. */
    public EOCondition<S> not() {
        return of(qualifier.not());
    }

    /** Whether the object meets this as it is now, unsaved edits included. Needs its lock, and may fire faults. */
    public boolean evaluateWithObject(S object) {
        return qualifier.evaluateWithObject((EOEnterpriseObject) object);
    }

    /** The objects that meet this, in their order. */
    @SuppressWarnings("unchecked") // The same objects come back.
    public <T extends S> List<T> filter(Collection<T> objects) {
        return (List<T>) qualifier.filter(
                objects.stream().map(EOEnterpriseObject.class::cast).toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EOCondition<?> that && qualifier.equals(that.qualifier);
    }

    @Override
    public int hashCode() {
        return qualifier.hashCode();
    }

    /** As a format string with {@code %@} for its values, so that it is safe to log. */
    @Override
    public String toString() {
        return qualifier.toString();
    }
}
