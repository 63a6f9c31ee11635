package eo.control;

import org.jspecify.annotations.Nullable;

/**
 * The connection failed during a commit, so the changes may or may not be stored. Nothing is retried for you. The
 * context keeps its edits, and new objects keep the keys that they were given: look in the store before you go on.
 */
public final class EOUnknownOutcomeException extends EOException {
    /** For a store that cannot tell whether its commit took effect. */
    public EOUnknownOutcomeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
