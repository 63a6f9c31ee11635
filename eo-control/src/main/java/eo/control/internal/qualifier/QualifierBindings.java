package eo.control.internal.qualifier;

import eo.control.EOAndQualifier;
import eo.control.EOKeyValueQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.internal.entity.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts values in the place of {@code $name} variables. */
public final class QualifierBindings {
    /** A value still to be bound. */
    public record Variable(String name) {
        @Override
        public String toString() {
            return "$" + name;
        }
    }

    private final Map<String, ? extends @Nullable Object> bindings;
    private final boolean requiresAll;

    public QualifierBindings(Map<String, ? extends @Nullable Object> bindings, boolean requiresAll) {
        this.bindings = bindings;
        this.requiresAll = requiresAll;
    }

    public EOQualifier applyTo(EOQualifier qualifier) {
        return Objects.requireNonNullElseGet(bind(qualifier, 0), EOQualifier::all);
    }

    /** Returns null for a clause that is dropped. */
    private @Nullable EOQualifier bind(EOQualifier qualifier, int depth) {
        QualifierResolver.checkDepth(depth);
        if (qualifier instanceof EOKeyValueQualifier clause && clause.value() instanceof Variable variable) {
            if (bindings.containsKey(variable.name())) {
                return new EOKeyValueQualifier(clause.keyPath(), clause.operator(), bindings.get(variable.name()));
            } else if (requiresAll) {
                throw Keys.errorIn(clause.keyPath(), variable + " has no binding, and all are required.");
            }
            return null;
        } else if (qualifier instanceof EONotQualifier not) {
            EOQualifier part = bind(not.qualifier(), depth + 1);
            return part == null ? null : part.not();
        } else if (qualifier instanceof EOAndQualifier and && !and.qualifiers().isEmpty()) {
            return bindAll(and.qualifiers(), EOAndQualifier::new, depth);
        } else if (qualifier instanceof EOOrQualifier or && !or.qualifiers().isEmpty()) {
            return bindAll(or.qualifiers(), EOOrQualifier::new, depth);
        }
        return qualifier;
    }

    private @Nullable EOQualifier bindAll(
            List<EOQualifier> parts, Function<List<EOQualifier>, EOQualifier> join, int depth) {
        List<EOQualifier> kept = new ArrayList<>();
        for (EOQualifier part : parts) {
            EOQualifier bound = bind(part, depth + 1);
            if (bound != null) {
                kept.add(bound);
            }
        }
        return kept.isEmpty() ? null : kept.size() == 1 ? kept.get(0) : join.apply(kept);
    }
}
