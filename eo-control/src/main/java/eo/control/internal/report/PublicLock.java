package eo.control.internal.report;

import static eo.control.internal.report.ErrorAccess.ERRORS;

import eo.control.EOLockException;
import eo.control.EOLocking;
import eo.control.internal.lock.LockFailure;
import eo.control.internal.lock.Patience;
import eo.control.internal.lock.RoleLock;
import java.time.Duration;

/** A lock as users see it, with EO's public errors. */
public class PublicLock implements EOLocking {
    private final RoleLock lock;

    public PublicLock(RoleLock lock) {
        this.lock = lock;
    }

    @Override
    public final void lock() {
        take(Patience.FOREVER);
    }

    @Override
    public final boolean tryLock(Duration timeout) {
        return take(Patience.of(timeout));
    }

    public boolean take(long patience) {
        try {
            return lock.lock(patience);
        } catch (LockFailure failure) {
            throw ERRORS.lockError(failure);
        }
    }

    @Override
    public final void unlock() {
        try {
            lock.unlock();
        } catch (LockFailure failure) {
            throw ERRORS.lockError(failure);
        }
    }

    @Override
    public final boolean isLockedByCurrentThread() {
        return lock.isHeldByCurrentThread();
    }

    public EOLockException notLocked(String action) {
        return ERRORS.lockError(lock.notLocked(action));
    }

    @Override
    public final String toString() {
        return lock.name();
    }
}
