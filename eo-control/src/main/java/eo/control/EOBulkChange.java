package eo.control;

import eo.control.internal.qualifier.Queries;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An update or a delete by qualifier, as a store gets it.
 *
 * @param qualifier a {@linkplain EOFetchSpecification#resolvedFor resolved} one
 * @param isDeep whether the rows of sub-entities change too
 * @param values what an update sets; empty for a delete
 * @param joins for a delete, the to-manys to the join rows that go too
 */
public record EOBulkChange(
        EOClassDescription entity,
        EOQualifier qualifier,
        boolean isDeep,
        Map<EOAttributeDescription, @Nullable Object> values,
        List<EORelationshipDescription> joins) {
    /** Whether the qualifier looks at the join rows, so that deleting those would change its answer. */
    public boolean dependsOnJoins() {
        return Queries.keyPaths(qualifier)
                .flatMap(path -> path.propertiesFrom(entity).stream())
                .anyMatch(step -> step instanceof EORelationshipDescription through
                        && joins.stream().anyMatch(join -> join.destination().equals(through.destination())));
    }
}
