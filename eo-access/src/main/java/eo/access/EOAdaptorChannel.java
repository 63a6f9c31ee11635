package eo.access;

import eo.access.internal.jdbc.ChannelConnection;
import eo.control.EOChannel;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs SQL on a borrowed connection, which it keeps only for a statement or a transaction.
 *
 * <p>Contexts are not told of what is written here. Their saves still notice it, as a conflict; to make them read again
 * at once, call {@link EOEditingContext#invalidateAllObjects}. That reaches no other process.
 */
public final class EOAdaptorChannel extends EOChannel {
    private final ChannelConnection connection;

    EOAdaptorChannel(EODatabaseChannel above, ChannelConnection connection) {
        super(above);
        this.connection = connection;
    }

    /** Runs a query with a {@code ?} for each argument. A row maps labels, in any letter case, to the driver's values. */
    public List<Map<String, @Nullable Object>> rawRowsForSQL(String sql, @Nullable Object @Nullable ... arguments) {
        checkLocked();
        return connection.rawRows(sql, connection.argumentsFor(sql, arguments));
    }

    /**
     * Runs a statement with a {@code ?} for each argument, and returns the number of rows that it changed. H2, MariaDB and
     * MySQL commit at each DDL statement, so there DDL is refused in a transaction that has written or locked anything.
     */
    public int executeStatement(String sql, @Nullable Object @Nullable ... arguments) {
        checkLocked();
        return connection.rawUpdate(sql, connection.argumentsFor(sql, arguments));
    }

    /** Starts a transaction at READ COMMITTED. Saves of editing contexts are no part of it. */
    public void beginTransaction() {
        if (hasOpenTransaction()) {
            throw new EOUsageException(this + " has an open transaction already. Commit it, or roll it back.");
        }
        connection.beginOpen();
    }

    /**
     * Commits the transaction, and gives its connection back. It stores every statement that succeeded, or throws: on
     * PostgreSQL any failed statement undoes the transaction, and elsewhere a deadlock does.
     */
    public void commitTransaction() {
        if (!hasOpenTransaction()) {
            throw new EOUsageException(this + " has no open transaction. Call beginTransaction first.");
        }
        connection.commit();
    }

    /** Undoes the transaction, if one is open, and gives its connection back. */
    public void rollbackTransaction() {
        checkLocked();
        connection.rollback();
    }

    /** Whether a transaction has begun and not ended. */
    public boolean hasOpenTransaction() {
        checkLocked();
        return connection.transaction() != null;
    }
}
