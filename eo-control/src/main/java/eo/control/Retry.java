package eo.control;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a unit of work and its save again after a failure that is safe to retry. */
final class Retry {
    private static final long MAX_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);

    private Retry() {}

    static <T extends @Nullable Object> T run(EOEditingContext ec, int attempts, Supplier<T> work) {
        if (attempts < 1) {
            throw new IllegalArgumentException("There must be at least one attempt, not " + attempts + ".");
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return ec.withLock(() -> once(ec, work));
            } catch (EOException e) {
                if (attempt == attempts
                        || !e.isRetrySafe()
                        || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
            }
            pause(attempt);
        }
    }

    /** Rivals that retry in step would go on colliding. */
    static void pause(int attempt) {
        LockSupport.parkNanos(
                ThreadLocalRandom.current().nextLong(Math.min(MAX_PAUSE, 50_000L << Math.min(attempt, 10))));
    }

    private static <T extends @Nullable Object> T once(EOEditingContext ec, Supplier<T> work) {
        ec.graph.awaitWrites();
        if (ec.graph.changes.hasChanges()
                || !ec.graph.changes.expectedTokens().isEmpty()
                || (ec.graph.parent == null && ec.graph.root().hasTransactions())) {
            throw new EOUsageException(
                    ec
                            + " has unsaved changes, an expected baseline or an open transaction, which a retry would drop. Save or revert them first.");
        }
        try {
            T result = work.get();
            ec.saveChanges();
            return result;
        } catch (RuntimeException e) {
            ec.revert();
            throw e;
        }
    }
}
