package eo.control.internal.store;

import eo.control.EOConflictResolver;
import eo.control.EOMergePolicy;
import eo.control.EOSharedEditingContext;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.queue.StackThreads;
import eo.control.internal.report.SaveCounts;
import org.jspecify.annotations.Nullable;

/**
 * What all the coordinators of a stack have.
 *
 * @param shared what their contexts share unless they are told otherwise
 */
public record StackParts(
        LockPolicy policy,
        @Nullable EOSharedEditingContext shared,
        StackThreads background,
        EOConflictResolver mergePolicy,
        SaveCounts counts) {
    /** For a coordinator that was made by hand. */
    public static StackParts withoutStack() {
        return plain(LockPolicy.DEFAULT, new SaveCounts());
    }

    /** With no shared context, no writer and no merging. */
    public static StackParts plain(LockPolicy policy, SaveCounts counts) {
        return new StackParts(policy, null, StackThreads.WITHOUT_STACK, EOMergePolicy.ERROR, counts);
    }
}
