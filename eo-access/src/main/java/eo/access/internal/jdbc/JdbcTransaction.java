package eo.access.internal.jdbc;

import static eo.access.internal.jdbc.BorrowedConnection.LOG;

import eo.access.internal.dialect.SessionSetting;
import eo.access.internal.driver.SqlText;
import eo.access.internal.watch.DatabaseCall;
import eo.access.internal.watch.Loan;
import eo.control.EOException;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Begins, commits and undoes our work on one borrowed connection. Used by one thread at a time. */
public final class JdbcTransaction {
    private static final Bindings BEGIN = Bindings.none("begin");
    private static final Bindings COMMIT = Bindings.none("commit");
    private static final Bindings ROLLBACK = Bindings.none("rollback");

    /** A savepoint, and the rows that were locked before it. */
    public record Mark(Savepoint savepoint, Loan.@Nullable Held held) {}

    private final Connections connections;
    private final Connection connection;
    private final Lending lending;
    private final WatchedCalls calls;

    /** Whether keys were reserved in this transaction. Another connection would then wait for it. */
    public boolean mayHoldKeyTable;

    private boolean hasTurn;
    private boolean refusesWrites;
    private int rollbacks;

    /** Whether it lasts as long as a user likes. */
    boolean staysOpen;
    /** Whether a commit would store anything, as far as we can tell. */
    boolean mayHaveWritten;

    /** Whether an early commit would store or unlock anything. */
    boolean hasWork;

    JdbcTransaction(Connections connections, Lending lending, WatchedCalls calls) {
        this.connections = connections;
        this.connection = lending.connection;
        this.lending = lending;
        this.calls = calls;
    }

    private <T> T control(Bindings what, BorrowedConnection.Call<DatabaseCall, T> work) {
        return calls.run(DatabaseCall.Kind.CONTROL, what, null, work);
    }

    /** Whether a statement needs a savepoint, so that its failure cannot spoil a transaction that is somebody else's. */
    boolean mustSpareOthers() {
        return !calls.inTransaction && lending.needsSavepoints();
    }

    /** For a statement that a user wrote. */
    void admitOwn(SqlText sql) {
        if (!calls.inTransaction) {
            return;
        }
        checkNotLost();
        if (refusesWrites && !sql.onlyReads()) {
            throw new EOUsageException("The transaction is read-only, so this was not run.\n    " + sql.shown());
        }
        boolean commits = connections.sessions.commitsImplicitly(sql);
        if (commits && (hasWork || sql.writesBeforeLast())) {
            throw new EOUsageException(
                    "This database commits the open transaction before such a statement, so its earlier writes could"
                            + " not be undone, and its row locks would be gone. It was not run. Run it first, or after the commit.\n    "
                            + sql.shown());
        }
        hasWork |= !commits && sql.takesLocks();
        mayHaveWritten = true;
        calls.loan.renewPatience();
        rollbacks += sql.mayRollBack() ? 1 : 0;
        // It may be a commit or a rollback.
        calls.loan.keepOnly(calls.loan.held());
    }

    /** Runs a statement that may write, which outside a transaction commits by itself. */
    <T> T writeAlone(Supplier<T> statement) {
        lending.checkMayWrite();
        return calls.inTransaction || (lending.pending == Lending.Pending.NOTHING && !isReadOnly())
                ? statement.get()
                : inOwnTransaction(statement);
    }

    /** Runs a query that may call a function which writes. */
    <T> T readAlone(Supplier<T> query) {
        return !calls.inTransaction && lending.pending == Lending.Pending.NOTHING && isReadOnly()
                ? inOwnTransaction(query)
                : query.get();
    }

    /** PostgreSQL's driver minds the flag only in a transaction. */
    private boolean isReadOnly() {
        return control(BEGIN, call -> connection.isReadOnly());
    }

    private <T> T inOwnTransaction(Supplier<T> statement) {
        begin();
        T result = statement.get();
        commit();
        return result;
    }

    /** For a transaction that lasts as long as a user likes. */
    void beginOpen() {
        staysOpen = true;
        connections.turns.countOpenTransactions(1);
        begin();
    }

    /** The owner's transaction has begun, and may have any work in it. */
    void join(boolean isReadOnly) {
        staysOpen = true;
        hasWork = true;
        refusesWrites = isReadOnly;
        calls.isJoined = true;
        calls.inTransaction = true;
        connections.turns.countOpenTransactions(1);
        calls.loan.beginTransaction(true);
    }

    public boolean isJoined() {
        return calls.isJoined;
    }

    /** Whether queries show a snapshot, past which this transaction can read by taking a lock. */
    public boolean canLockPastSnapshot() {
        return lending.isKnownToKeepSnapshot && connections.sessions.writesPastSnapshot() && !refusesWrites;
    }

    /** Whether locking a row that is newer than its snapshot would cost the whole transaction. */
    public boolean mayBeLostAtNewerRow() {
        return lending.isKnownToKeepSnapshot && !connections.sessions.writesPastSnapshot();
    }

    /** Whether a failure of ours has left the owner nothing whole to commit. It asks the connection nothing. */
    public boolean isKnownToBeUndone() {
        return calls.isLost || calls.hasSpoiltOwners;
    }

    /** Moves on whenever some of its work may have been undone. */
    public int rollbacks() {
        return rollbacks;
    }

    /** For one that only writes and commits. */
    public void beginWriting() {
        takeTurn();
        begin();
    }

    private void begin() {
        lending.checkMayWrite();
        calls.inTransaction = control(BEGIN, call -> {
            lending.begin();
            return true;
        });
        calls.loan.beginTransaction(staysOpen);
        if (connections.hasSeveralPlaces && calls.loan.hasRivals()) {
            calls.loan.isAt(control(BEGIN, call -> connections.sessions.placeOf(connection)));
        }
        if (staysOpen) {
            lending.outlastCall();
        }
    }

    /** For writes that end without waiting for a user. The turn lasts until {@link #endTurn} or the close. */
    public void takeTurn() {
        hasTurn = hasTurn || connections.turns.take();
    }

    public void endTurn() {
        if (hasTurn) {
            hasTurn = false;
            connections.turns.giveBack();
        }
    }

    /** Each save, bulk change and locking fetch in a long transaction starts with one, and may wait for rows anew. */
    public Mark savepoint() {
        calls.loan.renewPatience();
        return new Mark(
                control(Bindings.none("savepoint"), call -> Savepoints.set(connection, calls.isJoined)),
                calls.loan.held());
    }

    public void rollBackTo(Mark mark) {
        LOG.debug("rollback to savepoint");
        rollbacks++;
        calls.loan.keepOnly(connections.sessions.keepsLocksPastSavepoint() ? calls.loan.held() : mark.held());
        try {
            calls.hasFailed = calls.isBroken
                    || !control(ROLLBACK, call -> {
                        Savepoints.rollBackTo(connection, mark.savepoint());
                        Savepoints.release(connection, mark.savepoint());
                        return true;
                    });
        } catch (EOException e) {
            calls.isLost = true;
        }
    }

    /** Runs work whose failure must not spoil the transaction, as any does on PostgreSQL. */
    public <T> T withSavepoint(Supplier<T> work) {
        Mark mark = savepoint();
        try {
            T result = work.get();
            release(mark);
            return result;
        } catch (RuntimeException e) {
            rollBackTo(mark);
            throw e;
        }
    }

    /** On PostgreSQL each open savepoint keeps a lock, from a table that all sessions share. */
    public void release(Mark mark) {
        control(Bindings.none("release savepoint"), call -> {
            Savepoints.release(connection, mark.savepoint());
            return true;
        });
    }

    /** As {@link #release}, but a failure only shows at the next use. */
    public void releaseOrLose(Mark mark) {
        try {
            release(mark);
        } catch (EOException e) {
            calls.isLost = true;
        }
    }

    /** A session that cannot be put back as it was is not lent again. */
    <T> T withSetting(SessionSetting setting, Supplier<T> work) {
        set(setting.change());
        try {
            return work.get();
        } finally {
            try {
                set(setting.restore());
            } catch (EOException e) {
                calls.isBroken = true;
                calls.isLost = true;
            }
        }
    }

    private void set(String sql) {
        control(Bindings.none(sql), call -> {
            try (Statement statement = connection.createStatement()) {
                return statement.execute(SqlText.HOUSEKEEPING + sql);
            }
        });
    }

    public boolean isLost() {
        return calls.isLost;
    }

    private void checkNotLost() {
        if (calls.isLost) {
            throw undone();
        }
    }

    private static EOUsageException undone() {
        return new EOUsageException(
                "An earlier statement has failed, and the database has undone the whole transaction. Nothing"
                        + " of it is stored. Roll back or revert, and do the work again.");
    }

    /** Throws if a commit would not store all that has succeeded. */
    public void checkWhole() {
        checkNotLost();
        if (staysOpen && connections.sessions.isSpoilt(connection).orElse(calls.hasFailed)) {
            throw undone();
        }
        calls.hasSpoiltOwners = false;
    }

    /** Stores all that has succeeded in the transaction, or throws. */
    public void commit() {
        checkWhole();
        LOG.debug("commit");
        // Unless the server's answer shows otherwise.
        boolean[] inDoubt = {mayHaveWritten};
        try {
            calls.run(DatabaseCall.Kind.COMMIT, COMMIT, null, call -> {
                try {
                    lending.commit();
                    return true;
                } catch (SQLException e) {
                    inDoubt[0] &= !connections.dialect.errors.refusesCommit(e);
                    throw e;
                }
            });
        } catch (EOException failure) {
            throw inDoubt[0] ? SqlErrors.unconfirmed("commit", failure) : failure;
        }
        calls.inTransaction = false;
    }

    private boolean undoAndRestore(DatabaseCall unused) throws SQLException {
        if (calls.inTransaction) {
            LOG.debug("rollback");
            if (!lending.rollBack()) {
                LOG.warn(
                        "A rollback has left changes behind, in a table whose engine has no transactions. Change its engine to InnoDB.");
            }
        }
        lending.restore();
        return true;
    }

    /** Undoes what is not committed, and gives the connection back. A joined one is left alone. Never fails. */
    void end() {
        if (calls.isJoined) {
            calls.loan.end();
            connections.turns.countOpenTransactions(-1);
            return;
        }
        boolean isClean = false;
        try {
            calls.loan.keepOnly(calls.loan.held());
            isClean = lending.needsNothing(calls.inTransaction) || control(ROLLBACK, this::undoAndRestore);
        } catch (RuntimeException e) {
            Connections.warnUnless(calls.isBroken, LOG, "A connection could not be given back cleanly: {}", e);
        } finally {
            calls.loan.end();
            connections.giveBack(lending, isClean, calls.isBroken);
            endTurn();
            if (staysOpen) {
                staysOpen = false;
                connections.turns.countOpenTransactions(-1);
            }
        }
    }
}
