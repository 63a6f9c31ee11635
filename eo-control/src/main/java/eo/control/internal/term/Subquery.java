package eo.control.internal.term;

import static eo.control.internal.term.QueryAccess.QUERIES;

import eo.control.EOAndQualifier;
import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EONotQualifier;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.EOUsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that are not null at one key path of a query's objects.
 *
 * @param selected null for the objects themselves
 * @param entity null until a context has looked it up
 */
public record Subquery(
        EOFetchSpecification<?> query,
        @Nullable EOKeyPath selected,
        @Nullable EOClassDescription entity) {
    /** The entity, once the subquery has met a context. */
    public EOClassDescription knownEntity() {
        if (entity == null) {
            throw new EOUsageException(
                    "Only a context can find the entity of the subquery " + query + ". Run the fetch there.");
        }
        return entity;
    }

    public Subquery with(EOFetchSpecification<?> other) {
        return new Subquery(other, selected, entity);
    }

    /** Gives each subquery of a query its entity. */
    public static <T extends EOEnterpriseObject> EOFetchSpecification<T> locate(
            EOFetchSpecification<T> query, EOObjectStoreCoordinator coordinator) {
        return isIn(query.qualifier(), 0) || query.groupQualifier().isPresent()
                ? QUERIES.withQualifiers(query, qualifier -> locate(qualifier, coordinator))
                : query;
    }

    public static EOQualifier locate(EOQualifier qualifier, EOObjectStoreCoordinator coordinator) {
        return !isIn(qualifier, 0)
                ? qualifier
                : Terms.mapClauses(qualifier, clause -> {
                    if (Terms.testIn(clause) instanceof Term.Among among && among.source() instanceof Subquery inner) {
                        return Terms.clause(new Term.Among(
                                among.subject(),
                                new Subquery(
                                        locate(inner.query, coordinator),
                                        inner.selected,
                                        inner.query.entityIn(coordinator))));
                    }
                    return clause;
                });
    }

    /** Every fetch asks this, so it makes no objects. */
    private static boolean isIn(EOQualifier qualifier, int depth) {
        Nesting.checkDepth(depth);
        if (qualifier instanceof EONotQualifier not) {
            return isIn(not.qualifier(), depth + 1);
        }
        List<EOQualifier> parts = qualifier instanceof EOAndQualifier and
                ? and.qualifiers()
                : qualifier instanceof EOOrQualifier or ? or.qualifiers() : List.of();
        for (int i = 0; i < parts.size(); i++) {
            if (isIn(parts.get(i), depth + 1)) {
                return true;
            }
        }
        Term.Test test = Terms.testIn(qualifier);
        return test instanceof Term.Among
                || (test instanceof Term.Members members && isIn(members.condition(), depth + 1));
    }
}
