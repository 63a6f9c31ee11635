package eo.access.internal.jdbc;

import eo.access.internal.driver.Sessions;
import eo.access.internal.driver.SqlText;
import eo.control.EOUsageException;
import eo.control.internal.lock.TimeLimit;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** How one connection came to us. It sets the connection up for our work, and later puts it back as it was. */
final class Lending {
    /** What had begun on the connection before we got it. */
    enum Pending {
        NOTHING,
        /** A transaction in which the source has tested the connection, or set it up. We work inside it, so that a SET LOCAL holds. */
        SETUP,
        /** The caller's transaction. We may read in it, and never end it. */
        CALLERS,
        /** The caller's transaction, which a context was told to join. We write in it too, and leave the connection to its owner. */
        JOINED
    }

    private static final int UNCHANGED = -1;

    final Connection connection;
    final Pending pending;
    private final Lender lender;
    private final boolean lentWithAutoCommit;
    private int lentIsolation = UNCHANGED;
    private int lentTimeout = UNCHANGED;
    private boolean began;

    /** Whether the owner's isolation hides what others commit meanwhile. */
    boolean isKnownToKeepSnapshot;

    /** What gives our transaction its isolation, if the session has another. */
    private @Nullable String afterBegin;

    /** Where our own transaction starts, inside the source's. */
    private @Nullable Savepoint afterSetup;

    private Lending(Connection connection, Lender lender, Pending pending) {
        this.connection = connection;
        this.lender = lender;
        this.lentWithAutoCommit = false;
        this.pending = pending;
    }

    /** In an XA transaction, drivers leave auto-commit on. */
    static Lending joined(Connection connection, Lender lender) throws SQLException {
        if (connection.getAutoCommit() && lender.sessions.workOf(connection, true) == Sessions.Work.NONE) {
            throw new EOUsageException("There is no transaction to join: its connection has auto-commit on.");
        }
        Lending lending = new Lending(connection, lender, Pending.JOINED);
        if (lender.sessions.needsOwnersIsolation()) {
            int isolation = connection.getTransactionIsolation();
            if (isolation == Connection.TRANSACTION_READ_UNCOMMITTED) {
                throw new EOUsageException(
                        "A context cannot join a transaction at READ UNCOMMITTED: a save could pass its check"
                                + " against a version that was rolled back. Use READ COMMITTED.");
            }
            lending.isKnownToKeepSnapshot = isolation != Connection.TRANSACTION_READ_COMMITTED;
        }
        return lending;
    }

    Lending(Connection connection, Lender lender) throws SQLException {
        this.connection = connection;
        this.lender = lender;
        this.lentWithAutoCommit = lender.isOwn || connection.getAutoCommit();
        if (lender.isOwn) {
            this.pending = Pending.NOTHING;
            this.afterBegin = lender.afterOwnBegin;
            return;
        }
        if (lentWithAutoCommit && !lender.hasLentWithAutoCommit) {
            lender.hasLentWithAutoCommit = true;
        }
        limitSilence();
        this.pending = switch (lender.sessions.workOf(connection, lentWithAutoCommit)) {
            case NONE -> Pending.NOTHING;
            case READS -> !lentWithAutoCommit && lender.isSetup(connection) ? Pending.SETUP : Pending.CALLERS;
            case WRITES -> Pending.CALLERS;
        };
        if (pending == Pending.NOTHING) {
            useOurSettings();
        }
    }

    private void limitSilence() throws SQLException {
        try {
            int ours = lender.timeouts.silence(TimeLimit.current());
            int theirs = lender.sessions.hasSocket() ? connection.getNetworkTimeout() : ours;
            if (theirs == 0 || theirs > ours) {
                connection.setNetworkTimeout(Runnable::run, ours);
                lentTimeout = theirs;
            }
        } catch (SQLFeatureNotSupportedException wrapperLacksIt) {
            // The watch still cuts the connection.
        }
    }

    private void useOurSettings() throws SQLException {
        if (!lentWithAutoCommit) {
            connection.setAutoCommit(true);
        }
        int isolation = lender.isolationOf(connection);
        if (isolation == Connection.TRANSACTION_READ_COMMITTED) {
            return;
        }
        afterBegin = lender.sessions.readCommittedOnce();
        if (afterBegin == null) {
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
            lentIsolation = isolation;
        }
    }

    /** The connection outlasts the call that it was borrowed for, whose timeout must not stay on it. */
    void outlastCall() {
        if (lentTimeout != UNCHANGED && TimeLimit.current() != null) {
            int ours = lender.timeouts.silence(null);
            try {
                connection.setNetworkTimeout(Runnable::run, lentTimeout == 0 ? ours : Math.min(ours, lentTimeout));
            } catch (SQLException broken) {
                // The next call will say so.
            }
        }
    }

    void checkMayWrite() {
        if (pending == Pending.CALLERS) {
            throw new EOUsageException(
                    "Nothing was written or locked: the data source has lent a connection that is inside"
                            + " a transaction, which EO would have to commit or roll back. Give the stack the pool itself, and not a"
                            + " proxy that hands out the current transaction's connection. If it has the pool, that must roll back"
                            + " the connections that it gets back, or lend them with auto-commit on.");
        }
    }

    void begin() throws SQLException {
        if (pending == Pending.SETUP) {
            afterSetup = connection.setSavepoint();
        } else {
            began = true;
            connection.setAutoCommit(false);
            if (afterBegin != null) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute(SqlText.HOUSEKEEPING + afterBegin);
                }
            }
        }
    }

    void commit() throws SQLException {
        afterSetup = null;
        connection.commit();
    }

    /** Returns false if changes have stayed behind. */
    boolean rollBack() throws SQLException {
        if (afterSetup == null) {
            return lender.sessions.rollBack(connection);
        }
        connection.rollback(afterSetup);
        return true;
    }

    /** Whether a failed statement would spoil the pending transaction. With auto-commit on, the driver sets no savepoint. */
    boolean needsSavepoints() {
        return pending != Pending.NOTHING && !lentWithAutoCommit && lender.sessions.failureSpoilsTransaction();
    }

    /** Whether the connection is as it came without another call. */
    boolean needsNothing(boolean inTransaction) {
        return lender.isOwn && !began && !inTransaction;
    }

    /** Our transaction must be over, or switching auto-commit on would commit it. */
    void restore() throws SQLException {
        if (pending == Pending.SETUP && lender.needsSetupCommitted(connection)) {
            connection.commit();
        }
        if (lentIsolation != UNCHANGED) {
            connection.setTransactionIsolation(lentIsolation);
        }
        if (pending == Pending.NOTHING && (began || !lentWithAutoCommit)) {
            connection.setAutoCommit(lentWithAutoCommit);
        }
        if (lentTimeout != UNCHANGED) {
            connection.setNetworkTimeout(Runnable::run, lentTimeout);
        }
    }

    void discard() throws SQLException {
        if (pending != Pending.CALLERS) {
            lender.discard(connection);
        }
    }
}
