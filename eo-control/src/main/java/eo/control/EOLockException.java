package eo.control;

import static eo.control.internal.report.ErrorAccess.ERRORS;

import eo.control.internal.lock.LockFailure;

/** A lock could not be taken, used or released. Thrown as it is for an interrupt, and for a reader that asks to write. */
public class EOLockException extends EOException {
    EOLockException(String message) {
        super(message);
    }

    static EOLockException of(LockFailure failure) {
        String message = failure.getMessage();
        return switch (failure.kind()) {
            case NOT_LOCKED -> new EONotLockedException(message);
            case DEADLOCK -> ERRORS.deadlock(message);
            case TIMEOUT -> new EOLockTimeoutException(message);
            case ABANDONED -> new EOAbandonedLockException(message);
            case OTHER -> new EOLockException(message);
        };
    }
}
