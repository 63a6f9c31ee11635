package eo.access;

import eo.control.EOChannel;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs SQL on a borrowed connection, which it keeps only for a statement or a transaction.
 *
 * <p>Contexts are not told of what is written here. Their saves still notice it, as a conflict; to make them read again
 * at once, call {@link EOEditingContext#invalidateAllObjects}. That reaches no other process.
 */
public final class EOAdaptorChannel extends EOChannel {
    private final Connections connections;
    private final ChannelState state;

    EOAdaptorChannel(EODatabaseChannel above, Connections connections, ChannelState state) {
        super(above);
        this.connections = connections;
        this.state = state;
    }

    /** Runs a query with a {@code ?} for each argument. A row maps labels, in any letter case, to the driver's values. */
    public List<Map<String, @Nullable Object>> rawRowsForSQL(String sql, @Nullable Object... arguments) {
        checkLocked();
        return run(link -> link.query(Sql.plain(sql, arguments.length), arguments, EOAdaptorChannel::rawRow));
    }

    private static Map<String, @Nullable Object> rawRow(ResultSet row) throws SQLException {
        ResultSetMetaData columns = row.getMetaData();
        Map<String, @Nullable Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            String label = columns.getColumnLabel(i);
            if (values.containsKey(label)) {
                throw new EOUsageException("Two columns are labelled " + Text.quote(label) + ". Rename one with AS.");
            }
            // A large object would not outlive the connection.
            values.put(
                    label,
                    switch (columns.getColumnType(i)) {
                        case Types.CLOB, Types.NCLOB -> row.getString(i);
                        case Types.BLOB -> row.getBytes(i);
                        default -> row.getObject(i);
                    });
        }
        return Collections.unmodifiableMap(values);
    }

    /** Runs a statement with a {@code ?} for each argument, and returns the number of rows that it changed. */
    public int executeStatement(String sql, @Nullable Object... arguments) {
        checkLocked();
        return run(link -> link.update(Sql.plain(sql, arguments.length), arguments));
    }

    /** Starts a transaction at READ COMMITTED. Saves of editing contexts are no part of it. */
    public void beginTransaction() {
        checkLocked();
        begin(Link::beginOpen);
    }

    /** Commits the transaction, and gives its connection back. */
    public void commitTransaction() {
        checkLocked();
        commit();
    }

    /** Undoes the transaction, if one is open, and gives its connection back. */
    public void rollbackTransaction() {
        checkLocked();
        rollback();
    }

    /** Whether a transaction has begun and not ended. */
    public boolean hasOpenTransaction() {
        checkLocked();
        return state.transaction != null;
    }

    <T> T run(Function<Link, T> work) {
        if (state.transaction != null) {
            return work.apply(state.transaction);
        }
        try (Link link = connections.borrow()) {
            return work.apply(link);
        }
    }

    void begin(Consumer<Link> how) {
        if (state.transaction != null) {
            throw new EOUsageException(this + " has an open transaction already. Commit it, or roll it back.");
        }
        Link link = connections.borrow();
        state.transaction = link;
        try {
            how.accept(link);
        } catch (RuntimeException e) {
            rollback();
            throw e;
        }
    }

    void commit() {
        if (state.transaction == null) {
            throw new EOUsageException(this + " has no open transaction. Call beginTransaction first.");
        }
        try {
            state.transaction.commit();
        } finally {
            state.endTransaction();
        }
    }

    void rollback() {
        state.endTransaction();
    }
}
