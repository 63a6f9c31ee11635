package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.Uninterrupted;
import eo.control.internal.lock.LockCensus;
import eo.control.internal.lock.Watchdog;
import eo.control.internal.queue.QueueOwner;
import eo.control.internal.queue.StackThreads;
import eo.control.internal.report.DiagnosticsBean;
import eo.control.internal.report.SaveCounts;
import eo.control.internal.store.StackParts;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the coordinators of one application have in common: their settings, their queues' threads and a shared context. Thread-safe. An
 * {@code EOStack} has one; make your own only if all your stores are your own.
 */
public final class EOControlStack implements AutoCloseable {
    private final Supplier<List<? extends EOCooperatingObjectStore>> newStores;
    final StackParts parts;
    private final AtomicBoolean open = new AtomicBoolean(true);

    /** Makes a stack whose every coordinator gets the stores of one call of {@code newStores}. */
    public EOControlStack(
            EOLockSettings settings,
            EOBackgroundSettings backgroundSettings,
            EOConflictResolver mergePolicy,
            Supplier<List<? extends EOCooperatingObjectStore>> newStores) {
        this(settings, backgroundSettings, mergePolicy, newStores, null);
    }

    EOControlStack(
            EOLockSettings settings,
            EOBackgroundSettings backgroundSettings,
            EOConflictResolver mergePolicy,
            Supplier<List<? extends EOCooperatingObjectStore>> newStores,
            StackParts.@Nullable Validator validator) {
        StackParts plain = StackParts.plain(settings.newPolicy(), new SaveCounts(), validator);
        Supplier<EOObjectStoreCoordinator> ownCoordinator =
                () -> new EOObjectStoreCoordinator(EOLockScope.WHILE_LOCKED, plain, newStores.get());
        StackThreads background = new StackThreads(backgroundSettings.values, () -> newWriter(ownCoordinator.get()));
        EOSharedEditingContext shared = new EOSharedEditingContext(ownCoordinator.get());
        this.newStores = newStores;
        this.parts = new StackParts(plain.policy(), shared, background, mergePolicy, plain.counts(), validator);
        Watchdog.stackOpened();
        DiagnosticsBean.stackOpened();
    }

    private static QueueOwner newWriter(EOObjectStoreCoordinator coordinator) {
        EOEditingContext writer = new EOEditingContext(coordinator);
        writer.setName("writer");
        return writer.graph;
    }

    /** Makes a coordinator with stores of its own. */
    public EOObjectStoreCoordinator newCoordinator(EOLockScope scope) {
        return new EOObjectStoreCoordinator(scope, parts, newStores.get());
    }

    /** Queues a block that gets a new, locked context. The context is closed afterwards, so the block has to save. */
    public CompletableFuture<Void> performBackgroundTask(Consumer<EOEditingContext> block) {
        return parts.background()
                .performAndClose(new EOEditingContext(newCoordinator(EOLockScope.WHILE_LOCKED)), requireNonNull(block));
    }

    /** The shared context, which is empty and costs nothing until something is bound. */
    public EOSharedEditingContext sharedEditingContext() {
        return requireNonNull(parts.shared());
    }

    /** As {@link EOLockDiagnostics#report}, for this stack's locks alone. */
    public EOLockReport lockReport() {
        return new EOLockReport(LockCensus.of(parts.policy()));
    }

    /** How many holds were given back because their thread had ended, or their context was collected. Each was a bug. */
    public long reclaimedLocks() {
        return parts.policy().reclaimedLeaks();
    }

    /** How many saves have been committed. */
    public long saves() {
        return parts.counts().saves.sum();
    }

    /** How often a save has met a conflict, merged or not. */
    public long conflicts() {
        return parts.counts().conflicts.sum();
    }

    /** How often a thread has had to wait for one of this stack's locks. */
    public long lockWaits() {
        return parts.policy().waits();
    }

    /**
     * Finishes queued work within the close timeout. Then it waits up to 5 s for a refresh of the shared context. An
     * interrupt cuts neither short, and stays pending.
     */
    @Override
    public void close() {
        // This thread may have to run blocks itself.
        Uninterrupted.run(parts.background()::close);
        if (open.getAndSet(false)) {
            sharedEditingContext().refresher.close();
            DiagnosticsBean.stackClosed();
            Watchdog.stackClosed();
        }
    }
}
