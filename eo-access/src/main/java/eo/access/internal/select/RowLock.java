package eo.access.internal.select;

import eo.control.EOFetchSpecification;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a SELECT locks its rows.
 *
 * @param timeout null to wait as long as the database does
 */
public record RowLock(@Nullable Duration timeout, boolean skipsLocked) {
    /** Null for a query that locks nothing. */
    static @Nullable RowLock of(EOFetchSpecification<?> query) {
        return query.rowLockTimeout()
                .map(timeout -> new RowLock(timeout, query.skipsLockedRows()))
                .orElse(null);
    }

    /** What ends the SELECT. */
    String clause(Joins root) {
        return skipsLocked ? root.forUpdate(null) + " skip locked" : root.forUpdate(timeout);
    }
}
