package eo.control.internal.lock;

import static java.util.Objects.requireNonNull;

import eo.control.internal.Text;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** A lock with a role and a name, which records its owner where the JVM's thread dump finds it. */
public abstract class RoleLock extends AbstractQueuedSynchronizer {
    private static final AtomicLong NUMBERS = new AtomicLong();

    private final long number = NUMBERS.incrementAndGet();

    // Set before the lock is shared, or under it. An old value would only give an old name or setting.
    private @Nullable String label;
    LockPolicy policy;

    RoleLock(LockPolicy policy) {
        this.policy = policy;
    }

    /** What this lock guards, in words. */
    abstract String role();

    /** What the variable is usually called, for the fix in a message. */
    abstract String variable();

    /** Takes one hold, for a user or for a chain. Returns false, holding nothing new, if patience runs out. */
    abstract boolean hold(long patience);

    /** Gives back one hold. It is {@code foreign} if another thread took it, and has leaked it. */
    abstract void drop(boolean foreign);

    /** Blocks in the synchronizer's queue. */
    abstract boolean park(long patience) throws InterruptedException;

    /** Whether a wait here lasts as long as that thread's holds do. */
    abstract boolean isHeldUpBy(ThreadHolds thread);

    public abstract int holdCount();

    /** The locks that a hold of this one takes, in order. */
    public List<RoleLock> links() {
        return List.of(this);
    }

    /** Takes one hold for a user. Returns false, holding nothing new, if patience runs out. */
    public final boolean lock(long patience) {
        ThreadHolds holds = currentHolds();
        Throwable site = policy.isDebugging() ? LockOrder.check(this, holds, patience) : null;
        if (!hold(patience)) {
            return false;
        }
        holds.add(this, site);
        if (site != null) {
            trace("locked");
        }
        return true;
    }

    /** Gives back one hold that a user took. A chain's hold is not listed, so a stray unlock cannot take it away. */
    public final void unlock() {
        if (!currentHolds().remove(this)) {
            throw notLocked("unlock");
        }
        drop(false);
        if (policy.isDebugging()) {
            trace("unlocked");
        }
    }

    ThreadHolds currentHolds() {
        return ThreadHolds.current();
    }

    private void trace(String verb) {
        LockPolicy.LOG
                .atLevel(LockPolicy.LOG.isDebugEnabled() ? Level.DEBUG : Level.INFO)
                .log("{} {} {}", Traces.nameOf(Thread.currentThread()), verb, name());
    }

    /** Gives back a listed hold whose taker never will: one that has ended, or null for the current thread. */
    void dropLeaked(@Nullable Thread ended) {
        drop(ended != null);
    }

    /** Frees the lock if nobody can unlock it any more. Returns whether that is so, which is for good. */
    boolean reclaimIfUnreachable(ThreadHolds holder) {
        return false;
    }

    boolean isReclaimed() {
        return false;
    }

    public final void setLabel(String label) {
        this.label = requireNonNull(label);
    }

    /** The role, a number that no other lock has, and the user's label. */
    public String name() {
        String given = label;
        return role() + " #" + number + (given == null ? "" : " (" + Text.printable(given) + ")");
    }

    public final @Nullable Thread owner() {
        return getExclusiveOwnerThread();
    }

    public boolean isHeldByCurrentThread() {
        return getExclusiveOwnerThread() == Thread.currentThread();
    }

    /** Explains that the current thread tried something without this lock, and shows the fix. */
    public final LockFailure notLocked(String action) {
        String holders =
                isHeldByCurrentThread() ? "The thread holds it only as part of another lock." : describeHolders();
        String message = """
                Thread %1$s cannot %2$s: it has not locked %3$s. %4$s Lock and unlock on one thread:
                    %5$s.lock%6$s();
                    try {
                        ...
                    } finally {
                        %5$s.unlock%6$s();
                    }\
                """.formatted(
                        Traces.nameOf(Thread.currentThread()),
                        action,
                        name(),
                        holders,
                        variable(),
                        this instanceof SharedContextReadLock ? "ForReading" : "");
        return new LockFailure(LockFailure.Kind.NOT_LOCKED, message);
    }

    final List<ThreadHolds> holders() {
        return ThreadHolds.all().stream().filter(this::isHeldUpBy).toList();
    }

    final String describeHolders() {
        List<String> names =
                holders().stream().map(holder -> Traces.nameOf(holder.thread)).toList();
        return switch (names.size()) {
            case 0 -> "Nobody holds it.";
            case 1 -> "Thread " + names.get(0) + " holds it.";
            default -> "Threads " + String.join(", ", names) + " hold it.";
        };
    }

    @Override
    public final String toString() {
        return name();
    }
}
