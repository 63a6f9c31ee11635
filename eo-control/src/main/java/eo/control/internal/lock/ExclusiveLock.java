package eo.control.internal.lock;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A re-entrant lock. The subclasses chain locks together.
 *
 * <p>The state's low bits count the holds. Another thread may give back a leaked hold while the owner lives and locks
 * on, so the count changes by compare-and-set. To free the last hold it first <em>seizes</em> the lock, which stops the
 * owner from re-entering. Each seizure advances the high bits, so that a re-entry that began before it cannot succeed.
 */
public abstract class ExclusiveLock extends RoleLock {
    private static final int HOLDS = (1 << 20) - 1;
    private static final int SEIZED = 1 << 20;

    // Guarded by this lock.
    private long acquisitions;

    // Unguarded: a thread believes it only if it is its own, and ThreadHolds.thread is final.
    // Weak, so that an idle context does not keep a thread that has ended.
    private @Nullable WeakReference<ThreadHolds> lastUser;

    ExclusiveLock(LockPolicy policy) {
        super(policy);
    }

    /** Mostly one thread locks and unlocks in turn, and is spared its thread-local. */
    @Override
    final ThreadHolds currentHolds() {
        WeakReference<ThreadHolds> last = lastUser;
        ThreadHolds holds = last == null ? null : last.get();
        if (holds == null || holds.thread != Thread.currentThread()) {
            holds = ThreadHolds.current();
            lastUser = holds.weakly;
        }
        return holds;
    }

    /** How often this lock has been taken, re-entries included. Exact for the thread that holds it. */
    public final long acquisitions() {
        return acquisitions;
    }

    @Override
    public final int holdCount() {
        return getState() & HOLDS;
    }

    @Override
    final boolean hold(long patience) {
        if (!reenter() && !takeChain(patience)) {
            return false;
        }
        acquisitions++;
        return true;
    }

    private boolean reenter() {
        for (int state = getState(); isOwnedIn(state, Thread.currentThread()); state = getState()) {
            if ((state & HOLDS) == HOLDS) {
                throw new LockFailure(
                        LockFailure.Kind.OTHER, name() + " is held " + HOLDS + " times. An unlock is missing.");
            } else if (compareAndSetState(state, state + 1)) {
                return true;
            }
        }
        return false;
    }

    private boolean isOwnedIn(int state, Thread thread) {
        return (state & HOLDS) != 0 && (state & SEIZED) == 0 && owner() == thread;
    }

    @Override
    final boolean isHeldUpBy(ThreadHolds holder) {
        return isOwnedIn(getState(), holder.thread);
    }

    @Override
    final void drop(boolean foreign) {
        while (true) {
            int state = getState();
            if ((state & HOLDS) > 1) {
                if (compareAndSetState(state, state - 1)) {
                    return;
                }
            } else if (!foreign || compareAndSetState(state, state | SEIZED)) {
                freeChain(foreign);
                return;
            }
        }
    }

    /** Takes the first hold, with all that comes with it, or nothing. */
    boolean takeChain(long patience) {
        return take(patience);
    }

    /** Gives up the last hold, with all that came with it. */
    void freeChain(boolean foreign) {
        free();
    }

    final boolean take(long patience) {
        if (tryAcquire(1)) {
            return true;
        }
        ThreadHolds.reclaimLeaksOf(owner());
        return tryAcquire(1) || Wait.block(this, patience);
    }

    @Override
    final boolean park(long patience) throws InterruptedException {
        if (patience != Patience.FOREVER) {
            return tryAcquireNanos(1, patience);
        }
        acquireInterruptibly(1);
        return true;
    }

    final void free() {
        release(1);
    }

    /** Whether a newcomer may pass those who wait. That is faster, and may starve them. */
    boolean allowsBarging() {
        return true;
    }

    @Override
    protected final boolean tryAcquire(int unused) {
        int state = getState();
        if ((state & HOLDS) != 0
                || (!allowsBarging() && hasQueuedPredecessors())
                || !compareAndSetState(state, state + 1)) {
            return false;
        }
        setExclusiveOwnerThread(Thread.currentThread());
        return true;
    }

    @Override
    protected final boolean tryRelease(int unused) {
        int state = getState();
        setExclusiveOwnerThread(null);
        // Adding the seized bit to itself clears it, and carries into the count of seizures.
        setState((state & ~HOLDS) + (state & SEIZED));
        return true;
    }
}
