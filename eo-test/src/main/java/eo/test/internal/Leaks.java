package eo.test.internal;

import eo.control.EOLockReport;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** What a test must not leave behind. */
final class Leaks {
    private static final Duration SETTLING = Duration.ofSeconds(1);

    private Leaks() {}

    /** Waits a little first: a bound context catches up on its executor unasked, and may still be at it. A leak stays. */
    static void assertNoLockStaysHeld(Supplier<EOLockReport> reports) {
        long deadline = System.nanoTime() + SETTLING.toNanos();
        for (EOLockReport report = reports.get(); !report.locks().isEmpty(); report = reports.get()) {
            if (deadline - System.nanoTime() <= 0) {
                throw new AssertionError("The test leaked locks. Unlock each in a finally block.\n" + report);
            }
            LockSupport.parkNanos(SETTLING.toNanos() / 200);
        }
    }

    static void assertReclaimedLocks(long reclaimed, long expected) {
        if (reclaimed != expected) {
            throw new AssertionError("The test leaked " + reclaimed
                    + " locks, in ended threads or dropped contexts, and " + expected
                    + " were expected. The logger eo.control.locks has named them.");
        }
    }

    static void assertNoConnections(int lent) {
        if (lent != 0) {
            throw new AssertionError(
                    "The test leaked " + lent + " connections. End each transaction, and close what you borrow.");
        }
    }
}
