package eo.control.internal.qualifier;

import eo.control.EOAndQualifier;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.internal.entity.Keys;
import eo.control.internal.term.Nesting;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts values in the place of {@code $name} variables. */
public final class QualifierBindings {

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
        Nesting.checkDepth(depth);
        if (Terms.testIn(qualifier) instanceof Term.Members members) {
            EOQualifier condition = bind(members.condition(), depth + 1);
            return condition == null
                    ? null
                    : Terms.clause(Terms.path(
                            new Term.Members(members.quantifier(), members.list(), condition),
                            Terms.pathsIn(qualifier).get(0)));
        } else if (!Terms.pathsIn(qualifier).isEmpty()) {
            return bindClause(qualifier);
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

    private @Nullable EOQualifier bindClause(EOQualifier qualifier) {
        List<Variable> unbound = new ArrayList<>(0);
        List<EOKeyPath> paths = Terms.pathsIn(qualifier).stream()
                .map(path -> Terms.path(bind(Terms.of(path), unbound), path))
                .toList();
        EOQualifier bound = qualifier instanceof EOKeyValueQualifier clause
                ? Terms.compare(paths.get(0), clause.operator(), valueOf(clause.value(), unbound))
                : new EOKeyComparisonQualifier(
                        paths.get(0), ((EOKeyComparisonQualifier) qualifier).operator(), paths.get(1));
        if (requiresAll && !unbound.isEmpty()) {
            throw Keys.errorIn(paths.get(0), unbound.get(0) + " has no binding, and all are required.");
        }
        return unbound.isEmpty() ? bound : null;
    }

    private Term bind(Term term, List<Variable> unbound) {
        Term bound = Terms.mapParts(term, part -> bind(part, unbound));
        if (bound instanceof Term.Value value && value.value() instanceof Variable) {
            return Terms.value(valueOf(value.value(), unbound));
        } else if (bound instanceof Term.Match match) {
            return new Term.Match(match.subject(), match.operator(), Terms.detached(valueOf(match.text(), unbound)));
        } else if (bound instanceof Term.OfList list && list.of() != null) {
            return new Term.OfList(list.aggregate(), list.list(), bind(list.of(), unbound));
        } else if (bound instanceof Term.Among among && among.source() instanceof Subquery inner) {
            return new Term.Among(among.subject(), inner.with(inner.query().withBindings(bindings, requiresAll)));
        }
        return bound;
    }

    private @Nullable Object valueOf(@Nullable Object given, List<Variable> unbound) {
        if (given instanceof Variable variable) {
            if (bindings.containsKey(variable.name())) {
                return bindings.get(variable.name());
            }
            unbound.add(variable);
        }
        return given;
    }
}
