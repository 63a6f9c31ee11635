package eo.access;

import eo.control.EOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A transaction that you have begun and will end, lent to a context with {@link EOStack#joinTransaction}. Implement it over plain
 * JDBC, JTA or a framework's transactions.
 *
 * <p>EO runs statements on the connection, and sets and rolls back to savepoints of its own. It never commits, rolls back or closes
 * it. Do not roll back to a savepoint of yours from before one of the context's saves: EO would not know.
 *
 * @since 1.1
 */
public interface EOTransaction {
    /** How a transaction has ended. */
    enum Outcome {
        /** All its work is stored. */
        COMMITTED,
        /** None of it is. */
        ROLLED_BACK,
        /** The commit has failed, and may have taken effect all the same. */
        UNKNOWN
    }

    /** The transaction's connection. It is asked for once, and must stay open until the end. */
    Connection connection() throws SQLException;

    /**
     * Takes a listener, which you must call after the commit or the rollback, whatever happens. Any thread may call it, and the
     * connection may be closed by then.
     */
    void whenEnded(Consumer<Outcome> listener);

    /** Whether the context is to refuse edits, bulk changes and SQL that writes. */
    default boolean isReadOnly() {
        return false;
    }

    /** How long the transaction may still take. It is asked for once. After that time, the context's statements are stopped or refused. */
    default Optional<Duration> timeLeft() {
        return Optional.empty();
    }

    /** What the context is to throw in place of an error of a save or of the database, for a framework that has its own kinds. */
    default RuntimeException translate(EOException error) {
        return error;
    }
}
