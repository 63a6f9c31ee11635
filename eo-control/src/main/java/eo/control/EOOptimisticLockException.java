package eo.control;

import eo.control.internal.report.AbridgedList;
import java.util.List;

/**
 * Somebody else changed or deleted rows since this context read them. Nothing was saved, and the edits remain.
 *
 * <pre>{@code
 * try {
 *     ec.saveChanges();
 * } catch (EOOptimisticLockException e) {
 *     e.conflicts().forEach(System.out::println);
 *     ec.revert(); // The objects show the stored rows again, so the edit can be redone.
 * }
 * }</pre>
 */
public final class EOOptimisticLockException extends EOException {
    private final transient List<EOConflict> conflicts;

    /** For a store, with all the conflicts of the save. */
    public EOOptimisticLockException(List<EOConflict> conflicts) {
        super("Nothing was saved, because of changes made elsewhere. Call revert() and redo the edit."
                + AbridgedList.of(conflicts));
        this.conflicts = List.copyOf(conflicts);
    }

    @Override
    public boolean isRetrySafe() {
        return true;
    }

    /** One conflict for each object. */
    public List<EOConflict> conflicts() {
        return conflicts;
    }
}
