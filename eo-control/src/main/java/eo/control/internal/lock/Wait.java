package eo.control.internal.lock;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** One thread's wait for one lock. */
final class Wait {
    final ThreadHolds waiter;
    final RoleLock lock;

    /** A wait that the caller has limited ends by itself, so it is no part of a deadlock. */
    final boolean limited;

    private final long since = System.nanoTime();

    // Confined to the watchdog.
    boolean logged;

    /** False once a wait for queued work no longer depends on the lock, though its thread has yet to wake. */
    private BooleanSupplier needsLock = () -> true;

    private Wait(RoleLock lock, boolean limited) {
        this.waiter = ThreadHolds.current();
        this.lock = lock;
        this.limited = limited;
    }

    boolean canDeadlock() {
        return !limited && needsLock.getAsBoolean();
    }

    long nanos() {
        return System.nanoTime() - since;
    }

    /** The contended path of every lock. Returns false if the caller's own patience runs out. */
    static boolean block(RoleLock lock, long patience) {
        if (patience == Patience.NONE) {
            return false;
        }
        Wait wait = new Wait(lock, patience != Patience.FOREVER);
        LockWaitEvent event = LockWaitEvent.started(lock);
        wait.enter();
        lock.policy.waits.increment();
        boolean taken = false;
        try {
            Watchdog.ensureRunning();
            taken = lock.park(wait.limited ? patience : lock.policy.timeout);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LockFailure(
                    LockFailure.Kind.OTHER,
                    "Interrupted while waiting for " + lock + ", so it was not locked. " + lock.describeHolders());
        } finally {
            WaitGraph.leave(wait);
            event.ended(taken);
        }
        if (!taken && !wait.limited) {
            throw new LockFailure(LockFailure.Kind.TIMEOUT, wait.describeTimeout());
        }
        return taken;
    }

    /** Counts as waiting for the lock while it waits for something that needs it. */
    static void behind(RoleLock lock, BooleanSupplier needsLock, Runnable waiting) {
        Wait wait = new Wait(lock, false);
        wait.needsLock = needsLock;
        wait.enter();
        try {
            Watchdog.ensureRunning();
            waiting.run();
        } finally {
            WaitGraph.leave(wait);
        }
    }

    private void enter() {
        List<Wait> cycle = WaitGraph.enter(this);
        if (!cycle.isEmpty()) {
            List<StackTraceElement[]> stacks = new ArrayList<>();
            for (Wait step : cycle) {
                stacks.add(step.waiter.thread.getStackTrace());
            }
            throw new LockFailure(LockFailure.Kind.DEADLOCK, () -> describeDeadlock(cycle, stacks));
        }
    }

    private static String describeDeadlock(List<Wait> cycle, List<StackTraceElement[]> stacks) {
        StringBuilder text = new StringBuilder("Deadlock: thread " + Traces.nameOf(Thread.currentThread())
                + " would wait for ever, so it gives way. The others go on once it unlocks."
                + " Take these locks in one order everywhere.");
        for (int i = 0; i < cycle.size(); i++) {
            Wait wait = cycle.get(i);
            RoleLock held = cycle.get((i + cycle.size() - 1) % cycle.size()).lock;
            text.append("\n  Thread ")
                    .append(Traces.nameOf(wait.waiter.thread))
                    .append(" holds ")
                    .append(wait.waiter.describeHold(held))
                    .append(" and wants ")
                    .append(wait.describeWanted(cycle.get((i + 1) % cycle.size()).waiter))
                    .append(Traces.frames(stacks.get(i)))
                    .append(Traces.takenAt(wait.waiter.siteOf(held)));
        }
        return text.toString();
    }

    private String describeWanted(ThreadHolds holder) {
        return lock instanceof SharedContextReadLock readers
                ? "to write to " + readers.gate
                : holder.describeHold(lock);
    }

    private String describeTimeout() {
        StringBuilder text = new StringBuilder("Thread " + Traces.nameOf(waiter.thread) + " gave up waiting for " + lock
                + " after " + TimeUnit.NANOSECONDS.toMillis(nanos()) + " ms, the stack's lock timeout. "
                + lock.describeHolders());
        for (ThreadHolds holder : lock.holders()) {
            text.append("\n  Thread ")
                    .append(Traces.nameOf(holder.thread))
                    .append(" holds ")
                    .append(holder.describeHold(lock))
                    .append(Traces.stackOf(holder.thread))
                    .append(Traces.takenAt(holder.siteOf(lock)));
        }
        return text.toString();
    }
}
