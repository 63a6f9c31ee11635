package eo.control.internal.term;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.report.ErrorAccess.ERRORS;
import static eo.control.internal.term.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOAndQualifier;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOProjection;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EOSortOrdering;
import eo.control.internal.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts terms into key paths and qualifiers, and takes them out again. */
public final class Terms {
    private Terms() {}

    /** The term of any path. */
    public static Term of(EOKeyPath path) {
        Term term = QUERIES.termOf(path);
        return term != null ? term : new Term.Key(path);
    }

    public static boolean isComputed(EOKeyPath path) {
        return QUERIES.termOf(path) != null;
    }

    /** The path of any term. That of a key is only keys. */
    public static EOKeyPath path(Term term) {
        return path(term, null, 0);
    }

    /** The same, for a term that was written at a position of a format string. */
    public static EOKeyPath path(Term term, @Nullable String format, int position) {
        if (term instanceof Term.Key key) {
            return key.path();
        }
        Nesting.check(term);
        String text = TermText.withoutValues(term);
        return QUERIES.keyPath(term, text, format == null ? text : format, position);
    }

    /** The same, for a term that takes the place of another path. */
    public static EOKeyPath path(Term term, EOKeyPath inPlaceOf) {
        return path(term, ENTITIES.source(inPlaceOf), ENTITIES.position(inPlaceOf));
    }

    public static EOQualifier clause(Term.Test test) {
        return clause(path(test));
    }

    /** The clause that is true when the test in this path is. */
    public static EOQualifier clause(EOKeyPath test) {
        return new EOKeyValueQualifier(test, Operator.EQUAL, true);
    }

    /** Null unless the qualifier is such a clause. */
    public static Term.@Nullable Test testIn(EOQualifier qualifier) {
        return qualifier instanceof EOKeyValueQualifier clause
                        && QUERIES.termOf(clause.keyPath()) instanceof Term.Test test
                ? test
                : null;
    }

    /** Compares a path with a value. That of {@code IN} may be a fetch specification, which stands for its objects. */
    public static EOQualifier compare(EOKeyPath path, Operator operator, @Nullable Object value) {
        return operator == Operator.IN && value instanceof EOFetchSpecification<?> query
                ? clause(path(new Term.Among(of(path), new Subquery(query, null, null)), path))
                : new EOKeyValueQualifier(path, operator, value);
    }

    /** A constant, which is kept apart from the caller's. */
    public static Term.Value value(@Nullable Object given) {
        return new Term.Value(detached(given), null);
    }

    /** An object is kept by its ID, so that any thread can use the query. */
    public static @Nullable Object detached(@Nullable Object value) {
        return value instanceof EOEnterpriseObject object ? object.globalID() : Values.copy(value);
    }

    /** The one or two paths of a comparison, and none of any other qualifier. */
    public static List<EOKeyPath> pathsIn(EOQualifier clause) {
        return clause instanceof EOKeyComparisonQualifier both
                ? List.of(both.leftKeyPath(), both.rightKeyPath())
                : clause instanceof EOKeyValueQualifier one ? List.of(one.keyPath()) : List.of();
    }

    /** The terms right beneath one that start at the same object. */
    public static List<Term> partsOf(Term term) {
        if (term instanceof Term.Call call) {
            return call.arguments();
        }
        Term only = term instanceof Term.OfGroup group
                ? group.of()
                : term instanceof Term.NullsHigh high
                        ? high.of()
                        : term instanceof Term.Match match
                                ? match.subject()
                                : term instanceof Term.Among among ? among.subject() : null;
        return only == null ? List.of() : List.of(only);
    }

    /** The term and all that is beneath it, as far as {@link #partsOf} leads. */
    public static List<Term> withAllParts(Term term) {
        List<Term> all = new ArrayList<>(List.of(term));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(partsOf(all.get(i)));
        }
        return all;
    }

    /** The same term, with each of {@link #partsOf} put through a function. */
    public static Term mapParts(Term term, UnaryOperator<Term> change) {
        List<Term> parts = new ArrayList<>();
        for (Term part : partsOf(term)) {
            parts.add(change.apply(part));
        }
        if (parts.isEmpty()) {
            return term;
        } else if (term instanceof Term.Call call) {
            return new Term.Call(call.operation(), List.copyOf(parts));
        } else if (term instanceof Term.OfGroup group) {
            return new Term.OfGroup(group.aggregate(), parts.get(0));
        } else if (term instanceof Term.Match match) {
            return new Term.Match(parts.get(0), match.operator(), match.text());
        }
        return term instanceof Term.Among among
                ? new Term.Among(parts.get(0), among.source())
                : new Term.NullsHigh(parts.get(0));
    }

    /** The same term, with each path that starts at its object put through a function. */
    public static Term mapKeys(Term term, UnaryOperator<EOKeyPath> change) {
        if (term instanceof Term.Key key) {
            return new Term.Key(change.apply(key.path()));
        } else if (term instanceof Term.OfList list) {
            return new Term.OfList(list.aggregate(), change.apply(list.list()), list.of());
        }
        return mapParts(term, part -> mapKeys(part, change));
    }

    /** The same qualifier, with each comparison put through a function, those about members included. */
    public static EOQualifier mapClauses(EOQualifier qualifier, UnaryOperator<EOQualifier> change) {
        return mapClauses(qualifier, change, 0);
    }

    private static EOQualifier mapClauses(EOQualifier qualifier, UnaryOperator<EOQualifier> change, int depth) {
        Nesting.checkDepth(depth);
        UnaryOperator<EOQualifier> inner = part -> mapClauses(part, change, depth + 1);
        if (qualifier instanceof EOAndQualifier and) {
            return new EOAndQualifier(and.qualifiers().stream().map(inner).toList());
        } else if (qualifier instanceof EOOrQualifier or) {
            return new EOOrQualifier(or.qualifiers().stream().map(inner).toList());
        } else if (qualifier instanceof EONotQualifier not) {
            return inner.apply(not.qualifier()).not();
        } else if (testIn(qualifier) instanceof Term.Members members) {
            return clause(path(
                    new Term.Members(members.quantifier(), members.list(), inner.apply(members.condition())),
                    pathsIn(qualifier).get(0)));
        }
        return change.apply(qualifier);
    }

    /** Whether an ordering puts null above all values. */
    public static boolean hasNullsHigh(EOSortOrdering ordering) {
        return QUERIES.termOf(ordering.keyPath()) instanceof Term.NullsHigh;
    }

    /** What an ordering sorts by, wherever it puts null. */
    public static EOKeyPath sortedBy(EOSortOrdering ordering) {
        return QUERIES.termOf(ordering.keyPath()) instanceof Term.NullsHigh high
                ? path(high.of(), ordering.keyPath())
                : ordering.keyPath();
    }

    /** The same ordering, by another path. */
    public static EOSortOrdering sorting(EOSortOrdering ordering, EOKeyPath by, boolean nullsHigh) {
        return new EOSortOrdering(
                nullsHigh ? path(new Term.NullsHigh(of(by)), by) : by,
                ordering.isAscending(),
                ordering.isCaseInsensitive());
    }

    /** The term that a column of a raw row shows. */
    public static Term of(EOProjection column) {
        Term of = column.keyPath() == null ? null : of(column.keyPath());
        return switch (column.kind()) {
            case VALUE -> requireNonNull(of);
            case COUNT -> new Term.OfGroup(Aggregate.COUNT, of);
            case SUM -> new Term.OfGroup(Aggregate.SUM, of);
            case AVERAGE -> new Term.OfGroup(Aggregate.AVERAGE, of);
            case MIN -> new Term.OfGroup(Aggregate.MIN, of);
            case MAX -> new Term.OfGroup(Aggregate.MAX, of);
        };
    }

    /** Whether the term has one value for each group of rows, and not for each row. */
    public static boolean aggregatesRows(Term term) {
        return withAllParts(term).stream().anyMatch(Term.OfGroup.class::isInstance);
    }

    /** Whether a query for these columns has one row for each group, and not for each object. */
    public static boolean groupsRows(EOFetchSpecification<?> query, List<Term> columns) {
        return query.isDistinct()
                || query.groupQualifier().isPresent()
                || Stream.concat(
                                columns.stream(),
                                query.sortOrderings().stream().map(ordering -> of(ordering.keyPath())))
                        .anyMatch(Terms::aggregatesRows);
    }

    /** Returns a resolved query, unless it has what only raw rows can have. */
    public static <T extends EOEnterpriseObject> EOFetchSpecification<T> forObjects(EOFetchSpecification<T> resolved) {
        boolean hasGroups = resolved.groupQualifier().isPresent();
        for (EOSortOrdering ordering : resolved.sortOrderings()) {
            hasGroups |= isComputed(ordering.keyPath()) && aggregatesRows(of(ordering.keyPath()));
        }
        if (hasGroups) {
            throw ERRORS.badQualifier(
                    "Only raw rows and records are grouped, so " + resolved
                            + " can neither have a 'having' nor be ordered by an aggregate of rows. For a to-many, write as in tracks.@count.");
        }
        return resolved;
    }
}
