package eo.control.internal.store;

import eo.control.EOConflictResolver;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOSharedEditingContext;
import eo.control.EOValidationException;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.queue.StackThreads;
import eo.control.internal.report.SaveCounts;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What all the coordinators of a stack have.
 *
 * @param shared what their contexts share unless they are told otherwise
 * @param validator finds more problems with a new or edited object
 */
public record StackParts(
        LockPolicy policy,
        @Nullable EOSharedEditingContext shared,
        StackThreads background,
        EOConflictResolver mergePolicy,
        SaveCounts counts,
        @Nullable Validator validator) {
    /** A user's rules for all entities. */
    public interface Validator extends Function<EOEnterpriseObject, List<EOValidationException.Problem>> {}

    /** For a coordinator that was made by hand. */
    public static StackParts withoutStack() {
        return plain(LockPolicy.DEFAULT, new SaveCounts(), null);
    }

    /** With no shared context, no writer and no merging. */
    public static StackParts plain(LockPolicy policy, SaveCounts counts, @Nullable Validator validator) {
        return new StackParts(policy, null, StackThreads.WITHOUT_STACK, EOMergePolicy.ERROR, counts, validator);
    }
}
