package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOQualifier.Operator;
import eo.control.internal.entity.Keys;
import eo.control.internal.qualifier.Operators;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.Variable;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Compares a key path with a value.
 *
 * @param value a list for {@code IN} and {@code BETWEEN}; for a relationship, an object or its global ID
 */
public record EOKeyValueQualifier(
        EOKeyPath keyPath, Operator operator, @Nullable Object value) implements EOQualifier {
    /** Keeps the value apart from the caller's, and an object by its ID, so that any thread can use the qualifier. */
    public EOKeyValueQualifier {
        requireNonNull(keyPath);
        if (!Operators.takesList(operator) || value instanceof Variable) {
            value = Terms.detached(value);
        } else if (value instanceof Collection<?> values && (operator == Operator.IN || values.size() == 2)) {
            value = values.stream().map(Terms::detached).toList();
        } else {
            throw Keys.errorIn(
                    keyPath,
                    "'" + Operators.symbolOf(operator) + "' needs a collection"
                            + (operator == Operator.IN ? " of values." : " of two values."));
        }
    }

    /** The values to compare with: one, or those of the list. */
    public List<? extends @Nullable Object> values() {
        return Operators.takesList(operator) && value instanceof List<?> list ? list : Collections.singletonList(value);
    }

    /** The name of the variable that stands for the value, if that is still to be bound. */
    public Optional<String> variableName() {
        return value instanceof Variable variable ? Optional.of(variable.name()) : Optional.empty();
    }

    /** Whether this is {@code = nil} or {@code != nil}. */
    public boolean isNullTest() {
        return value == null && (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL);
    }

    /** Shows the condition with {@code %@} for its value, so that it is safe to log. */
    @Override
    public String toString() {
        Object shown = value == null ? "nil" : value instanceof Variable ? value : "%@";
        return keyPath.term instanceof Term.Test
                ? keyPath.toString()
                : keyPath + " " + Operators.symbolOf(operator) + " " + shown;
    }
}
