package eo.access.internal.jdbc;

import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.driver.Failure;
import eo.access.internal.watch.DatabaseCall;
import eo.access.internal.watch.Loan;
import eo.access.internal.watch.RowClaim;
import eo.access.internal.watch.Verdict;
import eo.control.EOException;
import eo.control.EOUsageException;
import eo.control.internal.lock.Patience;
import eo.control.internal.lock.TimeLimit;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the JDBC calls of one borrowed connection under the watch, turns their failures into ours, and remembers what
 * those have done to the transaction. Used by one thread at a time.
 */
final class WatchedCalls {
    private static final int UNCHANGED = -1;

    final Loan loan;

    /** Whether the database has dropped the transaction, with what was done before the last savepoint. */
    boolean isLost;

    /** Whether a statement has failed since the last return to a savepoint. */
    boolean hasFailed;

    /** Whether the last call has failed, and the database would turn the owner's commit into a rollback. */
    boolean hasSpoiltOwners;

    boolean isBroken;
    boolean inTransaction;

    /** The owner uses the connection between our calls, so no setting of ours may outlast one. */
    boolean isJoined;

    private final Connections connections;
    private final Connection connection;
    private final Dialect dialect;
    private int usualTimeout = UNCHANGED;

    WatchedCalls(Connections connections, Connection connection, Loan loan) {
        this.connections = connections;
        this.connection = connection;
        this.dialect = connections.dialect;
        this.loan = loan;
    }

    <T> T run(
            DatabaseCall.Kind kind,
            Bindings statement,
            @Nullable RowClaim wanted,
            BorrowedConnection.Call<DatabaseCall, T> work) {
        DatabaseCall call = start(kind, statement.sql().text(), wanted);
        SQLException error;
        try {
            T result = connections.shield.call(call, work);
            hasSpoiltOwners = false;
            return result;
        } catch (SQLException e) {
            error = e;
        } finally {
            end(call);
        }
        throw failure(call, statement, error);
    }

    /** The caller ends it, whatever happens. */
    DatabaseCall start(DatabaseCall.Kind kind, String sql, @Nullable RowClaim wanted) {
        DatabaseCall call = loan.start(kind, sql, wanted);
        if (call.limit != null || isJoined) {
            Verdict late = call.verdictAtStart();
            if (late != null) {
                call.end();
                throw SqlErrors.stopped(
                        late,
                        call,
                        false,
                        new SQLTimeoutException("The time was up before the statement was sent.", "57014"));
            }
            limitSilence(kind, call.limit);
        }
        return call;
    }

    /** A locking query may be slow with no row in its way, so where the watch can end it, that decides. */
    private void limitSilence(DatabaseCall.Kind kind, @Nullable TimeLimit limit) {
        boolean isGiven = limit != null && (limit.whole != Patience.FOREVER || limit.forRows != Patience.FOREVER);
        try {
            if (connections.sessions.hasSocket() && (isGiven || isJoined)) {
                boolean mayBeSlow =
                        isGiven && kind == DatabaseCall.Kind.STATEMENT && connections.sessions.canCut(connection);
                int ours = connections.timeouts().silence(limit, mayBeSlow);
                int usual = connection.getNetworkTimeout();
                connection.setNetworkTimeout(Runnable::run, isGiven || usual == 0 ? ours : Math.min(usual, ours));
                usualTimeout = usual;
            }
        } catch (SQLException unusable) {
            // If the connection is broken, the call will say so.
        }
    }

    boolean mayFallSilent() {
        return connections.sessions.hasSocket();
    }

    void end(DatabaseCall call) {
        if (!call.end()) {
            isBroken = true;
            isLost = true;
        }
        if (usualTimeout != UNCHANGED) {
            try {
                connection.setNetworkTimeout(Runnable::run, usualTimeout);
            } catch (SQLException e) {
                isBroken = true;
            }
            usualTimeout = UNCHANGED;
        }
    }

    /** The call has ended. */
    EOException failure(DatabaseCall call, Bindings statement, SQLException thrown) {
        SQLException error = SqlErrors.ofRow(thrown);
        Failure kind = dialect.errors.hidesBreak(error, connection)
                ? Failure.CONNECTION
                : SqlErrors.classify(dialect, statement, error);
        EOException failure = SqlErrors.inStatement(dialect, statement, call, error, kind);
        isBroken |= kind == Failure.CONNECTION || kind == Failure.TOO_LARGE || kind == Failure.SHARED_SESSION;
        isLost = isLost || isBroken || (inTransaction && endsTransaction(error));
        hasFailed |= !(error instanceof Bindings.Unsendable);
        hasSpoiltOwners = isJoined && connections.sessions.isSpoilt(connection).orElse(hasFailed);
        if (isJoined && isLost) {
            failure.addSuppressed(new EOUsageException("The database has undone the whole transaction. Roll it back."));
        }
        loan.keepOnly(isLost ? null : loan.held());
        if (call.limit != null
                && (call.verdict() != null || kind == Failure.LOCK_TIMEOUT || ErrorReader.isSilence(error))) {
            call.limit.noteTimeout();
        }
        return failure;
    }

    private boolean endsTransaction(SQLException error) {
        try {
            return dialect.errors.endsTransaction(error, connection);
        } catch (SQLException e) {
            return true;
        }
    }
}
