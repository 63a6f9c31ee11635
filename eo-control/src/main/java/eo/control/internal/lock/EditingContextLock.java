package eo.control.internal.lock;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lock that a root context shares with its children. Taken after its coordinator's, if it has to hold that. */
public final class EditingContextLock extends ExclusiveLock {
    final CoordinatorLock coordinator;
    final boolean holdsCoordinator;

    /** What users unlock this through. Once that is collected, nobody can. */
    private final WeakReference<Object> handle;

    private final AtomicBoolean reclaimed = new AtomicBoolean();

    // Guarded by this lock: the thread that ended while holding it, until somebody has been told.
    private @Nullable String abandonedBy;

    // Guarded by this lock: what rolls back the context's open transactions.
    private @Nullable Runnable rollback;

    public EditingContextLock(CoordinatorLock coordinator, boolean holdsCoordinator, Object handle) {
        super(coordinator.policy);
        this.coordinator = coordinator;
        this.holdsCoordinator = holdsCoordinator;
        this.handle = new WeakReference<>(handle);
    }

    @Override
    String role() {
        return "editing context";
    }

    @Override
    String variable() {
        return "ec";
    }

    @Override
    public List<RoleLock> links() {
        return (holdsCoordinator || rollback != null)
                ? Stream.concat(coordinator.links().stream(), Stream.of(this)).toList()
                : List.of(this);
    }

    @Override
    boolean takeChain(long patience) {
        if (!(holdsCoordinator ? takeAfterCoordinator(patience) : take(patience))) {
            return false;
        }
        String thread = abandonedBy;
        if (thread != null) {
            abandonedBy = null;
            freeChain(false);
            throw new LockFailure(
                    LockFailure.Kind.ABANDONED,
                    "Thread " + thread + " ended while it held " + name() + ", which may be half edited. It is not"
                            + " locked now. Lock it again and revert it, or make a new context.");
        }
        return true;
    }

    private boolean takeAfterCoordinator(long patience) {
        long start = Patience.start(patience);
        if (!coordinator.hold(patience)) {
            return false;
        }
        boolean taken = false;
        try {
            taken = take(Patience.left(patience, start));
            return taken;
        } finally {
            if (!taken) {
                coordinator.drop(false);
            }
        }
    }

    @Override
    void freeChain(boolean foreign) {
        endTransactions(foreign);
        free();
        if (holdsCoordinator) {
            coordinator.drop(foreign);
        }
    }

    /** Ties open transactions to this hold, however it ends. The caller holds this lock and the coordinator. */
    public void holdCoordinatorUntilFreed(Runnable rollBackAll) {
        if (rollback == null) {
            coordinator.hold(Patience.FOREVER);
        }
        rollback = rollBackAll;
    }

    /** Whether the current thread holds this lock, and through it the coordinator's. */
    public boolean holdsCoordinatorForCurrentThread() {
        return holdsCoordinator && isHeldByCurrentThread();
    }

    /** The first lock that a thread has to get in order to use the context. */
    private RoleLock gate() {
        return holdsCoordinator ? coordinator : this;
    }

    public boolean isAvailable() {
        return gate().holdCount() == 0;
    }

    /** The thread that has to unlock before another can use the context. */
    public @Nullable Thread blocker() {
        return gate().owner();
    }

    /** Puts a wait for queued work into the wait-for graph, for as long as that work needs this lock. */
    public void awaitBehind(BooleanSupplier needsLock, Runnable waiting) {
        Wait.behind(gate(), needsLock, waiting);
    }

    public void endTransactions() {
        endTransactions(false);
    }

    private void endTransactions(boolean foreign) {
        Runnable pending = rollback;
        if (pending != null) {
            rollback = null;
            try {
                pending.run();
            } finally {
                coordinator.drop(foreign);
            }
        }
    }

    @Override
    void dropLeaked(@Nullable Thread ended) {
        // Keeping the handle alive keeps another thread from reclaiming the lock meanwhile.
        Object alive = handle.get();
        if (alive == null) {
            reclaim();
            return;
        }
        try {
            abandonedBy = ended == null ? null : Traces.nameOf(ended);
            drop(ended != null);
        } finally {
            Reference.reachabilityFence(alive);
        }
    }

    @Override
    boolean reclaimIfUnreachable(ThreadHolds holder) {
        if (!handle.refersTo(null)) {
            return false;
        }
        if (!isReclaimed()) {
            String place = Traces.takenAt(holder.siteOf(this));
            int holds = holdCount();
            if (reclaim()) {
                policy.reclaimed.addAndGet(holds);
                LockPolicy.LOG.warn(
                        "Thread {} never unlocked {}, which has now been collected. Its locks were released.{}",
                        Traces.nameOf(holder.thread),
                        name(),
                        place);
            }
        }
        return true;
    }

    private boolean reclaim() {
        // The list that led here may have been read just as its thread unlocked.
        if (holdCount() == 0 || !reclaimed.compareAndSet(false, true)) {
            return false;
        }

        for (int holds = holdCount(); holds > 0; holds--) {
            drop(true);
        }
        return true;
    }

    @Override
    boolean isReclaimed() {
        return reclaimed.get();
    }
}
