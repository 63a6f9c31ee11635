package eo.access;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets saves write one at a time. An embedded H2 writes its tables and undo logs to the file one after another at each
 * commit, so it can catch half of another thread's transaction, and a crash then keeps that half. Thread-safe.
 */
final class WriteTurns {
    /** For every other database. */
    static final WriteTurns NONE = new WriteTurns(null);

    /** Saves across two such databases could wait for each other, so no wait here is for ever. */
    private static final long PATIENCE_MILLIS = 10_000;

    /** The save that has the turn may be waiting for a row that this one has locked. */
    private static final long PATIENCE_WITH_ROW_LOCKS_MILLIS = 100;

    private final @Nullable Semaphore turn;

    private WriteTurns(@Nullable Semaphore turn) {
        this.turn = turn;
    }

    static WriteTurns oneAtATime() {
        return new WriteTurns(new Semaphore(1, true));
    }

    /** Returns whether there is a turn to give back. Without one, the caller writes all the same. An interrupt stays pending. */
    boolean take(boolean holdsRowLocks) {
        if (turn == null) {
            return false;
        }
        long deadline = System.nanoTime()
                + TimeUnit.MILLISECONDS.toNanos(holdsRowLocks ? PATIENCE_WITH_ROW_LOCKS_MILLIS : PATIENCE_MILLIS);
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return turn.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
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
