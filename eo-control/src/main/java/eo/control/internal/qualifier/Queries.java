package eo.control.internal.qualifier;

import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.control.internal.Clauses;
import eo.control.internal.entity.Keys;
import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.util.List;
import java.util.function.Predicate;

/** What follows from a fetch specification. */
public final class Queries {
    private Queries() {}

    /** The orderings, resolved. */
    public static List<EOSortOrdering> orderings(EOFetchSpecification<?> query, EOClassDescription entity) {
        List<EOSortOrdering> given = query.sortOrderings();
        return given.isEmpty()
                ? given
                : given.stream()
                        .map(ordering -> resolve(ordering, entity, true))
                        .toList();
    }

    static EOSortOrdering resolve(EOSortOrdering ordering, EOClassDescription entity, boolean allowsGroups) {
        EOKeyPath by = Terms.sortedBy(ordering);
        return Terms.sorting(
                ordering,
                TermResolver.resolve(allowsGroups ? countOr(by, entity) : by, entity, allowsGroups),
                Terms.hasNullsHigh(ordering));
    }

    /** A raw row has its count under that word, so groups can be asked for it by that word too. */
    private static EOKeyPath countOr(EOKeyPath path, EOClassDescription entity) {
        String word = Aggregate.COUNT.function;
        return path.toString().equals(word)
                        && ENTITIES.propertyNamed(entity, word) == null
                        && !entity.flattenedKeyPaths().containsKey(word)
                ? Terms.path(new Term.OfGroup(Aggregate.COUNT, null), path)
                : path;
    }

    /** Returns the condition on groups, resolved. */
    public static EOQualifier checkOnGroups(EOQualifier qualifier, EOClassDescription entity) {
        EOQualifier spelled = Terms.mapClauses(
                qualifier,
                clause -> clause instanceof EOKeyValueQualifier one
                        ? new EOKeyValueQualifier(countOr(one.keyPath(), entity), one.operator(), one.value())
                        : clause);
        return new QualifierResolver(entity, true, 0).resolveAt(spelled, 0);
    }

    /** Checks the other keys against the entity, and returns the resolved qualifier. */
    public static EOQualifier check(EOFetchSpecification<?> query, EOClassDescription entity) {
        if (query.skipsLockedRows() && query.fetchOffset() > 0) {
            throw new EOUsageException(
                    "A fetch that skips locked rows can have no offset, since others lock and free rows all the time.");
        }
        for (EOKeyPath path : query.prefetches()) {
            if (!path.propertiesFrom(entity).stream().allMatch(EORelationshipDescription.class::isInstance)) {
                throw Keys.errorIn(path, "Only relationships can be prefetched.");
            }
        }
        EOQualifier resolved = QualifierResolver.resolve(query.qualifier(), entity);
        if (query.includesUnsavedChanges()
                && hasClause(resolved, clause -> Terms.testIn(clause) instanceof Term.Foreign)) {
            throw notInMemory();
        }
        return resolved;
    }

    static EOUsageException notInMemory() {
        return new EOUsageException(
                "A condition in SQL cannot be evaluated in memory. So it cannot filter objects, include unsaved changes or query a shared context.");
    }

    public static boolean isPaged(EOFetchSpecification<?> query) {
        return query.fetchLimit().isPresent() || query.fetchOffset() > 0;
    }

    public static boolean takesEveryRow(EOFetchSpecification<?> query) {
        return query.isDeep()
                && query.qualifier().equals(EOQualifier.all())
                && !isPaged(query)
                && !query.skipsLockedRows();
    }

    /** Whether the qualifier compares with an object that has no key yet. */
    public static boolean namesNewObjects(EOFetchSpecification<?> resolved) {
        return hasClause(
                resolved.qualifier(),
                clause -> clause instanceof EOKeyValueQualifier compared
                        && compared.values().stream()
                                .anyMatch(value -> value instanceof EOGlobalID id && id.isTemporary()));
    }

    /** Looks among the conditions on members and those of subqueries too. */
    private static boolean hasClause(EOQualifier qualifier, Predicate<EOQualifier> wanted) {
        return Clauses.in(qualifier)
                .anyMatch(clause -> wanted.test(clause)
                        || (Terms.testIn(clause) instanceof Term.Members members
                                && hasClause(members.condition(), wanted))
                        || (Terms.testIn(clause) instanceof Term.Among among
                                && among.source() instanceof Subquery inner
                                && hasClause(inner.query().qualifier(), wanted)));
    }
}
