package eo.control;

import java.util.Set;

/**
 * Rows that a store's own rules, such as triggers and cascades, may have changed, added or deleted along with a write.
 *
 * @param entity the root of their hierarchy
 * @param rows empty if any row of the entity may be among them
 * @param attributes those that may have other values now
 * @since 1.1
 */
public record EOSideEffect(EOClassDescription entity, Set<EOGlobalID> rows, Set<EOAttributeDescription> attributes) {

    /** Copies the sets. */
    public EOSideEffect {
        rows = Set.copyOf(rows);
        attributes = Set.copyOf(attributes);
    }
}
