package eo.access.internal.jdbc;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets saves write one at a time. An embedded H2 writes its tables and undo logs to the file one after another at each
 * commit, so it can catch half of another thread's transaction, and a crash then keeps that half. Thread-safe.
 */
final class WriteTurns {
    /** For every other database. */
    static final WriteTurns NONE = new WriteTurns(null);

    private static final Logger LOG = LoggerFactory.getLogger("eo.access.WriteTurns");
    private static final long LOOK_MILLIS = 100;

    /** Saves across two such databases could wait for each other, so no wait here is for ever. */
    private static final long PATIENCE_SECONDS = 10;

    private final @Nullable Semaphore turn;

    /** The transactions that last as long as a user likes. The save that has the turn may be waiting for one's rows. */
    private final AtomicInteger open = new AtomicInteger();

    private WriteTurns(@Nullable Semaphore turn) {
        this.turn = turn;
    }

    static WriteTurns oneAtATime() {
        return new WriteTurns(new Semaphore(1, true));
    }

    void countOpenTransactions(int change) {
        open.addAndGet(change);
    }

    /** Returns whether there is a turn to give back. Without one, the caller writes all the same. An interrupt stays pending. */
    boolean take() {
        if (turn == null) {
            return false;
        }
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
                try {
                    boolean taken = turn.tryAcquire(LOOK_MILLIS, TimeUnit.MILLISECONDS);
                    if (taken || open.get() > 0) {
                        return taken;
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            LOG.warn(
                    "A save has waited {} s for others to finish on an H2 file, and now writes beside them.",
                    PATIENCE_SECONDS);
            return false;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    void giveBack() {
        requireNonNull(turn).release();
    }
}
