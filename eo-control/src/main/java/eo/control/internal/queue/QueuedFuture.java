package eo.control.internal.queue;

import eo.control.EOLockException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A future whose untimed waits go through its queue, so that they are in the wait-for graph and cannot starve it. */
public final class QueuedFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final Consumer<CompletableFuture<?>> awaitWork;

    public QueuedFuture(Consumer<CompletableFuture<?>> awaitWork) {
        this.awaitWork = awaitWork;
    }

    @Override
    public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        return new QueuedFuture<>(awaitWork);
    }

    @Override
    public T join() {
        if (!isDone()) {
            awaitWork.accept(this);
        }
        return super.join();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        try {
            if (!isDone()) {
                awaitWork.accept(this);
            }
        } catch (EOLockException e) {
            // An interrupt is reported below, in the way that callers of this method expect.
            if (!Thread.currentThread().isInterrupted()) {
                throw e;
            }
        }
        return super.get();
    }
}
