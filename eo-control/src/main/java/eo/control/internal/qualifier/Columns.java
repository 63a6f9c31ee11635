package eo.control.internal.qualifier;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.control.internal.Clauses;
import eo.control.internal.entity.Keys;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the columns of raw rows and records. */
public final class Columns {
    private Columns() {}

    public static List<EOProjection> resolve(List<EOProjection> columns, EOClassDescription entity) {
        return columns.stream().map(column -> resolve(column, entity)).toList();
    }

    private static EOProjection resolve(EOProjection column, EOClassDescription entity) {
        if (column.keyPath() == null) {
            return column;
        }
        EOKeyPath path = TermResolver.resolve(column.keyPath(), entity, column.kind() == EOProjection.Kind.VALUE);
        boolean adds = column.kind() == EOProjection.Kind.SUM || column.kind() == EOProjection.Kind.AVERAGE;
        if (adds
                && !Number.class.isAssignableFrom(
                        ValueType.of(Terms.of(path), entity).valueClass())) {
            throw Keys.errorIn(path, "Only numbers have a sum or an average.");
        }
        return new EOProjection(column.kind(), path);
    }

    /** If rows are grouped, all that is said of them needs one value for each group. Both are resolved. */
    public static void checkGroups(EOFetchSpecification<?> query, List<EOProjection> columns) {
        List<Term> terms = columns.stream().map(Terms::of).toList();
        if (!Terms.groupsRows(query, terms)) {
            return;
        }
        Set<Term> grouping =
                terms.stream().filter(term -> !Terms.aggregatesRows(term)).collect(Collectors.toSet());
        for (EOSortOrdering ordering : query.sortOrderings()) {
            if (!isOfGroup(Terms.of(ordering.keyPath()), grouping)) {
                throw Keys.errorIn(
                        ordering.keyPath(),
                        "Aggregated or distinct rows can be ordered only by the values that group them, and by aggregates.");
            }
        }
        Stream.concat(
                        terms.stream().map(Terms::path),
                        query.groupQualifier().stream()
                                .flatMap(Clauses::in)
                                .flatMap(clause -> Terms.pathsIn(clause).stream()))
                .filter(path -> !isOfGroup(Terms.of(path), grouping))
                .findFirst()
                .ifPresent(path -> {
                    throw Keys.errorIn(
                            path,
                            "This differs between the rows of a group. Use an aggregate, or a value that is among the columns.");
                });
    }

    private static boolean isOfGroup(Term term, Set<Term> grouping) {
        List<Term> parts = Terms.partsOf(term);
        return term instanceof Term.OfGroup
                || term instanceof Term.Value
                || grouping.contains(term)
                || (!parts.isEmpty() && parts.stream().allMatch(part -> isOfGroup(part, grouping)));
    }
}
