package eo.control;

import eo.control.internal.term.Reads;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An update or a delete by qualifier, as a store gets it.
 *
 * @param qualifier a {@linkplain EOFetchSpecification#resolvedFor resolved} one
 * @param isDeep whether the rows of sub-entities change too
 * @param values what an update sets; empty for a delete. For a store that {@linkplain
 *     EOCooperatingObjectStore#canComputeValues can compute}, an {@link EOKeyPath} stands for its value in each row.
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
        if (joins.isEmpty()) {
            return false;
        }
        Reads reads = Reads.of(qualifier, entity);
        return reads.isForeign()
                || reads.otherEntities().stream()
                        .anyMatch(other -> joins.stream()
                                .anyMatch(join -> join.destination().equals(other)));
    }
}
