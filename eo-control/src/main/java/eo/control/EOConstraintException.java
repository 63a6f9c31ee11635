package eo.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A store refused a save because of a unique key, a foreign key or another rule of its own. Nothing was saved. */
public final class EOConstraintException extends EOException {
    private final @Nullable String constraintName;
    private final @Nullable Exception storeError;

    /** For a store that has refused a row. The message must hold none of the row's values. */
    public EOConstraintException(String message, @Nullable String constraintName, @Nullable Exception storeError) {
        super(message);
        this.constraintName = constraintName;
        this.storeError = storeError;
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
