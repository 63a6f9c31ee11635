package eo.control;

import eo.control.internal.lock.LockPolicy;
import org.jspecify.annotations.Nullable;

/**
 * What all the coordinators of a stack have.
 *
 * @param shared what their contexts share unless they are told otherwise
 */
record StackParts(
        LockPolicy policy,
        @Nullable EOSharedEditingContext shared,
        Background background,
        EOConflictResolver mergePolicy,
        SaveCounts counts) {
    /** For a coordinator that was made by hand. */
    static StackParts withoutStack() {
        return plain(LockPolicy.DEFAULT, new SaveCounts());
    }

    /** With no shared context, no writer and no merging. */
    static StackParts plain(LockPolicy policy, SaveCounts counts) {
        return new StackParts(policy, null, Background.WITHOUT_STACK, EOMergePolicy.ERROR, counts);
    }
}
