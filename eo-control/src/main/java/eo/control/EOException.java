package eo.control;

import org.jspecify.annotations.Nullable;

/** The root of EO's errors. A message holds keys and names but no other values; accessors offer those. */
public abstract class EOException extends RuntimeException {
    /** Takes a message that says what was wrong, and what to do about it. */
    protected EOException(String message) {
        super(message);
    }

    /** The same, with a cause whose text holds no users' values either. */
    protected EOException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Whether nothing was stored, and the same work may well succeed if it is reverted and done again. */
    public boolean isRetrySafe() {
        return false;
    }
}
