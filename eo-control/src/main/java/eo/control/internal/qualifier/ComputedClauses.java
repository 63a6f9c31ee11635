package eo.control.internal.qualifier;

import static eo.control.internal.entity.Entities.rootOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EORelationshipDescription;
import eo.control.internal.entity.Keys;
import eo.control.internal.term.Nesting;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.TextOperator;
import eo.control.internal.term.ValueType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resolves one clause that has a computed side, or is a test. */
final class ComputedClauses {
    private final EOClassDescription entity;
    private final EOKeyPath place;
    private final TermResolver terms;
    private final boolean isOnGroups;
    private final int depth;
    private final int subqueries;

    ComputedClauses(EOClassDescription entity, EOKeyPath place, boolean isOnGroups, int depth, int subqueries) {
        this.entity = entity;
        this.place = place;
        this.terms = new TermResolver(entity, place, isOnGroups, subqueries);
        this.isOnGroups = isOnGroups;
        this.depth = depth;
        this.subqueries = subqueries;
    }

    EOQualifier resolve(EOQualifier clause) {
        Nesting.check(clause, depth, subqueries);
        Term.Members hoisted = isOnGroups ? null : hoisted(clause);
        Term.Test test = hoisted != null ? hoisted : Terms.testIn(clause);
        if (test instanceof Term.Match match
                && match.operator() == TextOperator.CONTAINS
                && destinationOf(terms.subject(match.subject()), entity) != null) {
            // As WebObjects has it, a to-many contains its members.
            TermResolver.checkBound(match.text(), place);
            return QualifierResolver.resolve(
                    new EOKeyValueQualifier(
                            Terms.path(match.subject()), Operator.IN, Collections.singletonList(match.text())),
                    entity);
        } else if (test != null) {
            if (hoisted == null && !clause.equals(Terms.clause(place))) {
                throw terms.error("This is a condition, so it cannot be compared with anything.");
            }
            return Terms.clause(Terms.path(test(test), place));
        }
        return clause instanceof EOKeyValueQualifier one ? withValue(one) : withKey((EOKeyComparisonQualifier) clause);
    }

    /** A function of one key beyond a to-many is asked of any member, as the key alone would be. */
    private Term.@Nullable Members hoisted(EOQualifier qualifier) {
        if (!(qualifier instanceof EOKeyValueQualifier clause)) {
            return null;
        }
        List<Term> parts = Terms.withAllParts(Terms.of(place));
        List<Term> keys = parts.stream()
                .filter(part -> part instanceof Term.Key || part instanceof Term.OfList)
                .distinct()
                .toList();
        if (keys.size() != 1
                || !(keys.get(0) instanceof Term.Key key)
                || terms.isComputed(key.path())
                || parts.stream().noneMatch(Term.Call.class::isInstance)) {
            return null;
        }
        String list = terms.toManyIn(key.path());
        int length = key.path().toString().length();
        if (list == null || list.length() == length) {
            return null;
        }
        Term ofMember = Terms.mapKeys(Terms.of(place), path -> TermResolver.part(path, list.length() + 1, length));
        return new Term.Members(
                Term.Quantifier.ANY,
                TermResolver.part(key.path(), 0, list.length()),
                new EOKeyValueQualifier(Terms.path(ofMember, place), clause.operator(), clause.value()));
    }

    private Term.Test test(Term.Test test) {
        if (test instanceof Term.Members members) {
            return new Term.Members(
                    members.quantifier(),
                    members.list(),
                    new QualifierResolver(terms.memberOf(members.list()), false, subqueries + 1)
                            .resolveAt(members.condition(), depth + 1));
        } else if (test instanceof Term.Match match) {
            Term subject = terms.subject(match.subject());
            if (destinationOf(subject, entity) != null
                    || !ValueType.of(subject, entity).isText()) {
                throw terms.error(
                        "'" + match.operator().word + "' applies only to text, and " + describe(subject, entity) + ".");
            }
            return new Term.Match(
                    subject,
                    match.operator(),
                    match.text() == null ? null : terms.converted(match.text(), ValueType.TEXT));
        } else if (test instanceof Term.Among among && among.source() instanceof Subquery inner) {
            Term subject = terms.subject(among.subject());
            // A model can check no more of its named fetches.
            return new Term.Among(subject, inner.entity() == null ? inner : subquery(subject, inner));
        }
        return test;
    }

    private Subquery subquery(Term subject, Subquery given) {
        EOFetchSpecification<?> query = given.query();
        EOClassDescription other = given.knownEntity();
        if (query.rowLockTimeout().isPresent()
                || query.includesUnsavedChanges()
                || (query.isDistinct() && Queries.isPaged(query))) {
            throw terms.error(
                    "A subquery cannot lock rows, or be both distinct and limited. It sees unsaved changes if the outer query does.");
        }
        EOFetchSpecification<?> resolved = Terms.forObjects(query.resolvedFor(other));
        EOKeyPath path = given.selected();
        Term selected = null;
        if (path != null) {
            TermResolver inner = new TermResolver(other, path, false, subqueries + 1);
            selected = inner.subject(Terms.of(path));
            if (selected instanceof Term.Key key && inner.toManyIn(key.path()) != null) {
                throw inner.error(
                        "A subquery needs one value for each of its objects, so this cannot cross a to-many.");
            }
        }
        EOClassDescription ours = destinationOf(subject, entity);
        EOClassDescription theirs = selected == null ? other : destinationOf(selected, other);
        boolean fit = (ours != null && theirs != null)
                ? rootOf(ours).equals(rootOf(theirs))
                : (ours == null
                        && theirs == null
                        && ValueType.of(subject, entity).isLike(ValueType.of(requireNonNull(selected), other)));
        if (!fit) {
            throw terms.error(describe(subject, entity) + " and "
                    + (selected == null ? "the subquery gives " + other + " objects" : describe(selected, other))
                    + ", so they cannot be compared.");
        }
        return new Subquery(resolved, selected == null ? null : Terms.path(selected), other);
    }

    /** Null unless the term is a key that ends at a relationship. */
    static @Nullable EOClassDescription destinationOf(Term term, EOClassDescription entity) {
        List<EOPropertyDescription> steps =
                term instanceof Term.Key key ? key.path().propertiesFrom(entity) : List.of();
        return !steps.isEmpty() && steps.get(steps.size() - 1) instanceof EORelationshipDescription last
                ? last.destination()
                : null;
    }

    private static String describe(Term term, EOClassDescription entity) {
        EOClassDescription destination = destinationOf(term, entity);
        return Terms.path(term) + " holds "
                + (destination != null
                        ? destination + " objects"
                        : ValueType.of(term, entity).kind());
    }

    private EOQualifier withValue(EOKeyValueQualifier clause) {
        TermResolver.checkBound(clause.value(), place);
        Term term = terms.value(Terms.of(place));
        ValueType type = ValueType.of(term, entity);
        if (Operators.isLike(clause.operator()) && !type.isText()) {
            throw terms.error("'" + Operators.symbolOf(clause.operator()) + "' applies only to text, and "
                    + terms.describe(term) + ".");
        }
        List<@Nullable Object> values = new ArrayList<>();
        clause.values().forEach(value -> values.add(value == null ? null : terms.converted(value, type)));
        return new EOKeyValueQualifier(
                Terms.path(term, place),
                clause.operator(),
                Operators.takesList(clause.operator()) ? values : values.get(0));
    }

    private EOQualifier withKey(EOKeyComparisonQualifier clause) {
        Term left = terms.subject(Terms.of(clause.leftKeyPath()));
        Term right = new TermResolver(entity, clause.rightKeyPath(), isOnGroups, subqueries)
                .subject(Terms.of(clause.rightKeyPath()));
        if (destinationOf(left, entity) != null
                || destinationOf(right, entity) != null
                || !ValueType.of(left, entity).isLike(ValueType.of(right, entity))) {
            throw Keys.errorIn(
                    clause.rightKeyPath(),
                    describe(left, entity) + " and " + describe(right, entity) + ", so they cannot be compared.");
        }
        return new EOKeyComparisonQualifier(
                Terms.path(left, place), clause.operator(), Terms.path(right, clause.rightKeyPath()));
    }
}
