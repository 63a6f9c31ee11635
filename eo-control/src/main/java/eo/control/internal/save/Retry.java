package eo.control.internal.save;

import eo.control.EOException;
import eo.control.EOUsageException;
import eo.control.internal.graph.ObjectGraph;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a unit of work and its save again after a failure that is safe to retry. */
public final class Retry {
    private static final long MAX_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);

    private Retry() {}

    public static <T extends @Nullable Object> T run(ObjectGraph graph, int attempts, Supplier<T> work) {
        if (attempts < 1) {
            throw new IllegalArgumentException("There must be at least one attempt, not " + attempts + ".");
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return graph.context.withLock(() -> once(graph, work));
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
    public static void pause(int attempt) {
        LockSupport.parkNanos(
                ThreadLocalRandom.current().nextLong(Math.min(MAX_PAUSE, 50_000L << Math.min(attempt, 10))));
    }

    private static <T extends @Nullable Object> T once(ObjectGraph graph, Supplier<T> work) {
        graph.awaitWrites();
        if (graph.parent == null && graph.root().transactions.areJoined()) {
            throw new EOUsageException(graph.context
                    + " has joined a transaction, which only its owner can start again. Retry the whole transaction.");
        }
        if (graph.changes.hasChanges()
                || !graph.changes.expectedTokens().isEmpty()
                || (graph.parent == null && graph.root().hasTransactions())) {
            throw new EOUsageException(
                    graph.context
                            + " has unsaved changes, an expected baseline or an open transaction, which a retry would drop. Save or revert them first.");
        }
        try {
            T result = work.get();
            graph.context.saveChanges();
            return result;
        } catch (RuntimeException e) {
            graph.context.revert();
            throw e;
        }
    }
}
