package eo.control.internal.graph;

import eo.control.EOException;
import eo.control.EOGlobalID;
import eo.control.EOLockScope;
import eo.control.internal.index.IdentityMap;
import eo.control.internal.lock.EditingContextLock;
import eo.control.internal.queue.ExecutorBinding;
import eo.control.internal.report.PublicLock;
import eo.control.internal.store.Coordinator;
import java.lang.ref.Reference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lock that a root context and its descendants share, and what happens at the start and end of a hold. */
public final class ContextFamily implements IdentityMap.NewKeys {
    public final Coordinator coordinator;
    public final EditingContextLock roleLock;
    final PublicLock handle;
    private final ObjectGraph root;

    // Guarded by the lock.
    private final HoldsByContext takers;

    /** The number of the current hold. */
    int hold;

    /** The contexts whose listeners have news waiting. */
    private @Nullable Queue<Events> toTell;

    /** The root's asynchronous saves, from the first one on. */
    @Nullable
    WritesUnderWay writes;

    /** From the first flush or join on. */
    public @Nullable Participation participation;

    /** Those of the family's contexts that are bound to an executor. Replaced under this object's monitor. */
    private volatile List<ExecutorBinding> bindings = List.of();

    ContextFamily(Coordinator coordinator, ObjectGraph root) {
        this.coordinator = coordinator;
        this.root = root;
        this.takers = new HoldsByContext(root);
        this.roleLock =
                new EditingContextLock(coordinator.roleLock, coordinator.lockScope == EOLockScope.WHILE_LOCKED, this);
        this.handle = new PublicLock(roleLock);
    }

    public boolean lockFor(ObjectGraph taker, long patience) {
        if (taker.isClosed()) {
            throw taker.closedError();
        }
        if (!handle.take(patience)) {
            return false;
        }
        boolean ready = false;
        try {
            if (taker.isClosed()) {
                throw taker.closedError();
            }
            takers.keep(roleLock.holdCount() - 1);
            List<Runnable> hooks = writes == null ? null : writes.takeIn(isCatchingUp() && root.mergesAutomatically());
            Runnable committed = participation != null && isCatchingUp() ? participation.atStartOfHold() : null;
            if (isCatchingUp()) {
                hold++;
                root.catchUp.atStartOfHold();
            }
            takers.add(taker);
            if (hooks != null) {
                hooks.forEach(Runnable::run);
            }
            if (committed != null) {
                committed.run();
            }
            if (takers.size() == 1) {
                tellListeners();
            }
            ready = true;
            return true;
        } finally {
            if (!ready) {
                unlock();
            }
        }
    }

    public WritesUnderWay writes(Supplier<WritesUnderWay> first) {
        if (writes == null) {
            writes = first.get();
        }
        return writes;
    }

    public boolean hasWritesUnderWay() {
        return writes != null && !writes.objects().isEmpty();
    }

    public Participation participation() {
        if (participation == null) {
            participation = new Participation(root);
        }
        return participation;
    }

    /** The root is closed. */
    void forgetWrites() {
        if (writes != null) {
            writes.forget();
        }
        if (participation != null) {
            participation.uncommitted.forget();
        }
    }

    /** Whether the root has written objects that its own save has yet to commit. */
    public boolean hasFlushed() {
        return participation != null && participation.hasFlushed();
    }

    /** Whether even a read from the store may be out of date, at the isolation of a joined transaction. */
    boolean readsOldRows() {
        return participation != null && participation.showsOldRows();
    }

    /** Throws if the family has joined a read-only transaction. */
    public void checkMayWrite() {
        if (participation != null) {
            participation.checkMayWrite();
        }
    }

    /** The error as the owner of a joined transaction wants it thrown. */
    public RuntimeException translated(EOException error) {
        return participation == null ? error : participation.translated(error);
    }

    @Override
    public boolean adopts(EOGlobalID id) {
        return writes != null && writes.adopt(id);
    }

    synchronized void rebind(ObjectGraph graph, @Nullable Executor executor) {
        List<ExecutorBinding> all = new ArrayList<>(bindings);
        if (graph.binding != null) {
            graph.binding.end();
            all.remove(graph.binding);
        }
        graph.binding = executor == null
                ? null
                : new ExecutorBinding(graph, executor, coordinator.stack.background(), coordinator.feeds());
        if (graph.binding != null) {
            all.add(graph.binding);
        }
        bindings = List.copyOf(all);
    }

    public List<ExecutorBinding> bindings() {
        return bindings;
    }

    boolean isCatchingUp() {
        return takers.size() == 0;
    }

    void tellLater(Events events) {
        toTell = toTell == null ? new ArrayDeque<>() : toTell;
        toTell.add(events);
    }

    /** Those that a listener adds meanwhile are told next time, so that this ends. */
    private void tellListeners() {
        if (toTell == null) {
            return;
        }
        for (int waiting = toTell.size();
                waiting > 0 && !toTell.isEmpty() && roleLock.isHeldByCurrentThread();
                waiting--) {
            toTell.remove().flush();
        }
    }

    public void unlockFor(ObjectGraph taker) {
        try {
            if (toTell != null && isLastHold(taker)) {
                tellListeners();
            }
            if (participation != null && isLastHold(taker)) {
                participation.atEndOfHold();
            }
        } finally {
            giveBack(taker);
        }
    }

    private boolean isLastHold(ObjectGraph taker) {
        return roleLock.isHeldByCurrentThread() && roleLock.holdCount() == 1 && !taker.isDiscarded();
    }

    private void giveBack(ObjectGraph taker) {
        if (taker.closer == Thread.currentThread() && taker.holdsGivenBack > 0) {
            taker.holdsGivenBack--;
            return;
        }
        if (roleLock.isHeldByCurrentThread()) {
            takers.keep(roleLock.holdCount());
            takers.remove(taker);
        }
        unlock();
    }

    private void unlock() {
        try {
            handle.unlock();
        } finally {
            // Were we collected half way through, the lock would be reclaimed as a leak too.
            Reference.reachabilityFence(this);
        }
    }

    /** Never waits. If another thread holds the lock, it finishes its hold undisturbed. */
    public void close(ObjectGraph graph) {
        graph.markClosed();
        if (!bindings.isEmpty()) {
            rebind(graph, null);
        }
        if (!roleLock.isHeldByCurrentThread()) {
            return;
        }
        graph.discard();
        takers.keep(roleLock.holdCount());
        // The last unlock lets other threads at the list, so the list is put right first.
        for (ObjectGraph taker : takers.removeDiscarded()) {
            taker.closer = Thread.currentThread();
            taker.holdsGivenBack++;
            unlock();
        }
    }

    @Override
    public String toString() {
        return roleLock.name();
    }
}
