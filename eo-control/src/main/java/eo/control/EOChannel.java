package eo.control;

import eo.control.internal.lock.ChannelLock;
import eo.control.internal.report.PublicLock;
import java.time.Duration;

/**
 * A line to a store that users can take out and work with directly. A thread may use it while it holds the channel's
 * own lock, or while it holds the store's and no other thread holds the channel's.
 */
public abstract class EOChannel implements EOLocking {
    final ChannelLock lock;
    private final PublicLock handle;

    /** Makes a channel with a lock of its own. {@code reset} runs at the end of each outermost hold, and never throws. */
    protected EOChannel(EOCooperatingObjectStore store, Runnable reset) {
        this.lock = new ChannelLock(store.roleLock, reset);
        this.handle = new PublicLock(lock);
    }

    /** Makes a channel that shares another's lock. */
    protected EOChannel(EOChannel other) {
        this.lock = other.lock;
        this.handle = other.handle;
    }

    /** Throws {@link EONotLockedException} unless the current thread may use this channel. */
    protected final void checkLocked() {
        if (!lock.admit()) {
            throw handle.notLocked("use a channel");
        }
    }

    /** Whether any thread holds this channel. */
    protected final boolean isLocked() {
        return lock.holdCount() > 0;
    }

    @Override
    public final void lock() {
        handle.lock();
    }

    @Override
    public final void unlock() {
        handle.unlock();
    }

    @Override
    public final boolean tryLock(Duration timeout) {
        return handle.tryLock(timeout);
    }

    @Override
    public final boolean isLockedByCurrentThread() {
        return handle.isLockedByCurrentThread();
    }

    @Override
    public String toString() {
        return handle.toString();
    }
}
