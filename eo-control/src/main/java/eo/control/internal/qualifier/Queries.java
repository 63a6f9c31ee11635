package eo.control.internal.qualifier;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EOSortOrdering;
import eo.control.internal.Clauses;
import eo.control.internal.entity.Keys;
import java.util.stream.Stream;

/** What follows from a fetch specification. */
public final class Queries {
    private Queries() {}

    /** Checks every key against the entity, and returns the resolved qualifier. */
    public static EOQualifier check(EOFetchSpecification<?> query, EOClassDescription entity) {
        query.sortOrderings().forEach(ordering -> Keys.sortable(ordering.keyPath(), entity));
        for (EOKeyPath path : query.prefetches()) {
            if (!path.propertiesFrom(entity).stream().allMatch(EORelationshipDescription.class::isInstance)) {
                throw Keys.errorIn(path, "Only relationships can be prefetched.");
            }
        }
        return QualifierResolver.resolve(query.qualifier(), entity);
    }

    public static boolean takesEveryRow(EOFetchSpecification<?> query) {
        return query.isDeep()
                && query.qualifier().equals(EOQualifier.all())
                && query.fetchLimit().isEmpty()
                && query.fetchOffset() == 0;
    }

    /** The paths that decide which objects are fetched, and in what order. */
    public static Stream<EOKeyPath> keyPaths(EOFetchSpecification<?> query) {
        return Stream.concat(
                keyPaths(query.qualifier()), query.sortOrderings().stream().map(EOSortOrdering::keyPath));
    }

    public static Stream<EOKeyPath> keyPaths(EOQualifier qualifier) {
        return Clauses.in(qualifier)
                .flatMap(clause -> clause instanceof EOKeyComparisonQualifier both
                        ? Stream.of(both.leftKeyPath(), both.rightKeyPath())
                        : Stream.of(((EOKeyValueQualifier) clause).keyPath()));
    }

    /** Whether the qualifier compares with an object that has no key yet. */
    public static boolean namesNewObjects(EOFetchSpecification<?> resolved) {
        return Clauses.in(resolved.qualifier())
                .anyMatch(clause -> clause instanceof EOKeyValueQualifier compared
                        && compared.values().stream()
                                .anyMatch(value -> value instanceof EOGlobalID id && id.isTemporary()));
    }
}
