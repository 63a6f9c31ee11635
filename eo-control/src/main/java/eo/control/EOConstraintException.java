package eo.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A store refused a save because of a unique key, a foreign key or another rule of its own. Nothing was saved. */
public final class EOConstraintException extends EOException {
    // As in 1.0, so that an error can pass between servers of both releases.
    private static final long serialVersionUID = -8460253527323719230L;

    private final @Nullable String constraintName;
    private final @Nullable Exception storeError;
    private final boolean retrySafe;

    /** For a store that has refused a row. The message must hold none of the row's values. */
    public EOConstraintException(String message, @Nullable String constraintName, @Nullable Exception storeError) {
        this(message, constraintName, storeError, false);
    }

    private EOConstraintException(
            String message, @Nullable String constraintName, @Nullable Exception storeError, boolean retrySafe) {
        super(message);
        this.constraintName = constraintName;
        this.storeError = storeError;
        this.retrySafe = retrySafe;
    }

    EOConstraintException afterMissedRows() {
        return new EOConstraintException(
                getMessage()
                        + "\nA row that was saved elsewhere points at one that this save deletes. Call revert() and redo the work.",
                constraintName,
                storeError,
                true);
    }

    /** True if a delete has met a row that was saved elsewhere, which its rules will find next time. */
    @Override
    public boolean isRetrySafe() {
        return retrySafe;
    }

    /** The name of the constraint, in the store's own letter case, if the store gave one. */
    public Optional<String> constraintName() {
        return Optional.ofNullable(constraintName);
    }

    /** The store's own error. It is not the cause, because its text often holds values that would end up in logs. */
    public Optional<Exception> storeError() {
        return Optional.ofNullable(storeError);
    }
}
