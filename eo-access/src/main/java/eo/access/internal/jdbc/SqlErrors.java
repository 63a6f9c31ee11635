package eo.access.internal.jdbc;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;

import eo.access.EODatabaseException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.ColumnNote;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.driver.Failure;
import eo.access.internal.driver.Pooler;
import eo.access.internal.type.ExactValues;
import eo.access.internal.watch.DatabaseCall;
import eo.access.internal.watch.Verdict;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.control.internal.Text;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a driver's errors into ours, leaving out the values and passwords that their text may hold. */
public final class SqlErrors {
    private static final String LIMIT_OF_SILENCE =
            " The limit follows from the call's timeout, or else from the stack's statementTimeout.";

    private SqlErrors() {}

    /** A batch's own error quotes the row. That, and one of jOOQ's, may also only wrap the one that has the reason. */
    static SQLException ofRow(SQLException thrown) {
        if (thrown instanceof BatchUpdateException && thrown.getNextException() != null) {
            return thrown.getNextException();
        }
        return thrown.getSQLState() == null && thrown.getCause() instanceof SQLException reason ? reason : thrown;
    }

    /** A server that is sent too much hangs up, and its reason is often lost. */
    static Failure classify(Dialect dialect, Bindings statement, SQLException error) {
        Failure failure = dialect.errors.classify(error);
        return failure == Failure.CONNECTION
                        && dialect.maxPacket() < Long.MAX_VALUE
                        && statement.bytes() >= dialect.maxPacket()
                ? Failure.TOO_LARGE
                : failure;
    }

    static EOException inStatement(
            Dialect dialect, Bindings statement, DatabaseCall call, SQLException error, Failure failure) {
        Verdict verdict = call.verdict();
        boolean wasStopped = failure == Failure.STATEMENT_TIMEOUT
                || failure == Failure.LOCK_TIMEOUT
                || failure == Failure.CONNECTION;
        if (verdict != null && wasStopped) {
            return stopped(verdict, call, failure == Failure.CONNECTION, error);
        }
        String cycle = failure == Failure.DEADLOCK ? call.describeDeadlock() : null;
        if (cycle != null) {
            return deadlock(cycle, true);
        }
        String constraint = dialect.errors.constraintIn(error);
        String cause = causeOf(failure, constraint, dialect, error);
        String message = "A statement failed" + (cause == null ? "." : ": " + cause + ".")
                + reasonFor(dialect, statement, error) + cureFor(failure, error) + "\n    " + call.statement();
        return switch (failure) {
            case DEADLOCK, LOCK_TIMEOUT -> ERRORS.rowLockFailed(message + lines(call.describeObstacles(true)), error);
            case SERIALIZATION -> ERRORS.rowLockFailed(message, error);
            case STALE_STATEMENT -> ERRORS.failedForNow(message, error);
            case CONNECTION -> ERRORS.connectionFailed(message, error);
            default ->
                dialect.errors.breaksConstraint(error)
                        ? new EOConstraintException(message, constraint, error)
                        : ERRORS.failed(message, error);
        };
    }

    private static @Nullable String causeOf(
            Failure failure, @Nullable String constraint, Dialect dialect, SQLException error) {
        String named = constraint == null ? "" : " " + Text.quote(constraint);
        return switch (failure) {
            case UNIQUE -> "the unique key" + named + " has that value already";
            case FOREIGN_KEY -> "it would break the foreign key" + named;
            case DEADLOCK -> "it was in a deadlock with another transaction";
            case SERIALIZATION -> "the database could not serialize it with another transaction's changes";
            case LOCK_TIMEOUT -> "it waited too long for a row that another transaction has locked";
            case STATEMENT_TIMEOUT -> "the server stopped it, at its own statement timeout or on request";
            case STALE_STATEMENT -> "a table has changed since the statement was prepared";
            case SHARED_SESSION -> "the server's session has other prepared statements than the driver left there";
            case SPOILT -> "an earlier statement has spoilt the transaction, so revert";
            case READ_ONLY -> "the connection or the database is read-only";
            case NO_RIGHT -> "the database's role may not do that";
            case TOO_LARGE -> "it is larger than the server's max_allowed_packet of " + dialect.maxPacket() + " bytes";
            case SAFE_UPDATES -> "sql_safe_updates refuses a change that no index narrows";
            case STATEMENT_BINLOG -> "with binlog_format=STATEMENT, the server cannot log a change at READ COMMITTED";
            case CONNECTION ->
                ErrorReader.isSilence(error) ? "the server did not answer in time" : "the connection broke";
            case MISSING_TABLE, OTHER -> constraint == null ? null : "it would break the constraint" + named;
        };
    }

    private static String cureFor(Failure failure, SQLException error) {
        return switch (failure) {
            case SERIALIZATION, STALE_STATEMENT -> " Revert, and do the work again.";
            case SHARED_SESSION -> " " + Pooler.CURE;
            case READ_ONLY -> " Look at the URL, the pool's read-only flag, and whether the server is a replica.";
            case NO_RIGHT -> " Grant the right, or change the policy that refuses it.";
            case TOO_LARGE -> " Raise that setting, or send less at once.";
            case SAFE_UPDATES ->
                " Use a condition on an indexed column, or add sessionVariables=sql_safe_updates=0 to the URL.";
            case STATEMENT_BINLOG -> " Set binlog_format to MIXED or ROW.";
            case CONNECTION -> ErrorReader.isSilence(error) ? LIMIT_OF_SILENCE : "";
            default -> "";
        };
    }

    private static String reasonFor(Dialect dialect, Bindings statement, SQLException error) {
        if (error instanceof Bindings.Unsendable) {
            return " It was not sent: " + error.getMessage() + ".";
        }
        String column = ColumnNote.on(error);
        String row = ColumnNote.rowOn(error) == null ? "" : " The row is " + ColumnNote.rowOn(error) + ".";
        if (column != null && error instanceof ExactValues.Unfit) {
            return " In the column " + Text.printable(column) + ", " + error.getMessage() + "." + row
                    + " Correct the row, or give the attribute a class that holds it.";
        }
        column = column != null ? column : dialect.errors.columnIn(error);
        column = column != null ? column : statement.columnAt(dialect.errors.parameterIn(error));
        String reason = dialect.errors.reasonFor(error, statement.sql().text(), statement.values());
        return " The database says: " + reason.replaceFirst("(?<!\\.)\\.$", "") + codes(error)
                + (column == null || reason.contains("`" + column + "`")
                        ? ""
                        : " The column is " + Text.printable(column) + ".")
                + row;
    }

    /** For a call that the watch has ended. If the connection went with it, the server did not even answer that. */
    static EOException stopped(Verdict verdict, DatabaseCall call, boolean wasCut, SQLException error) {
        String message = "A statement failed: " + verdict.text() + "."
                + (wasCut ? " The server did not answer when it was told to stop, so the connection was cut." : "")
                + "\n    " + call.statement() + lines(call.describeObstacles(false));
        return switch (verdict.kind()) {
            case DEADLOCK, DEADLOCK_WITH_ITSELF -> deadlock(verdict.text(), verdict.kind() == Verdict.Kind.DEADLOCK);
            case DEADLOCK_OF_OWN_SQL -> ERRORS.rowLockFailed(verdict.text(), error);
            case WAITED_FOR_ROWS -> ERRORS.rowLockFailed(message, error);
            case OUT_OF_TIME -> wasCut ? ERRORS.connectionFailed(message, error) : ERRORS.failed(message, error);
        };
    }

    private static EODeadlockException deadlock(String message, boolean retrySafe) {
        return eo.control.internal.report.ErrorAccess.ERRORS.deadlock(message, retrySafe);
    }

    static EOUnknownOutcomeException unconfirmed(String what, EOException failure) {
        return new EOUnknownOutcomeException(
                "The " + what
                        + " was sent and not confirmed, so the changes may or may not be stored. Look in the database before you do the work again.",
                failure);
    }

    static EOUnknownOutcomeException inPart(EOException failure) {
        return new EOUnknownOutcomeException(
                "The statement has failed outside a transaction, so its earlier steps may be stored. Look in the database before you do the work again.",
                failure);
    }

    /** For a connection that failed before its first statement. */
    static EODatabaseException inSettingUp(Dialect dialect, SQLException error, boolean wasStopped) {
        Failure failure = dialect.errors.classify(error);
        boolean isSilence = wasStopped || ErrorReader.isSilence(error);
        String message = "A connection of the data source could not be set up"
                + (isSilence ? ": the server did not answer in time." : ".")
                + reasonFor(dialect, Bindings.none(""), error) + (isSilence ? LIMIT_OF_SILENCE : "");
        return failure == Failure.CONNECTION ? ERRORS.connectionFailed(message, error) : ERRORS.failed(message, error);
    }

    /** For a borrower that got no connection. */
    static EOException inBorrowing(
            SQLException error, @Nullable Verdict verdict, ConnectionSettings settings, List<String> holders) {
        if (verdict != null && verdict.kind() != Verdict.Kind.OUT_OF_TIME) {
            return deadlock(verdict.text(), verdict.kind() == Verdict.Kind.DEADLOCK);
        } else if (verdict == null && !(error instanceof SQLTransientConnectionException) && holders.isEmpty()) {
            return inConnecting(error, settings.secrets());
        }
        String setting = settings.dataSource() == null
                ? " The stack's poolSize is " + settings.poolSize() + ", and its poolTimeout "
                        + settings.timeouts().ofOwnPool().toMillis() + " ms."
                : " The pool is your data source's, and so is its size, such as HikariCP's maximumPoolSize.";
        String message = (verdict == null
                        ? describe(error, settings.secrets())
                        : "Could not get a connection: " + verdict.text() + ".")
                + setting
                + lines(holders);
        return verdict != null || isPassing(error)
                ? ERRORS.connectionFailed(message, error)
                : ERRORS.failed(message, error);
    }

    public static EODatabaseException inConnecting(SQLException error, List<String> secrets) {
        return isPassing(error)
                ? ERRORS.connectionFailed(describe(error, secrets), error)
                : ERRORS.failed(describe(error, secrets), error);
    }

    /**
     * A pool's timeout has the transient class. In a statement that means nothing: MariaDB gives it to any state that it
     * does not know. The states are those of a server that is starting, stopping or full, and of a refused login.
     */
    private static boolean isPassing(SQLException error) {
        String state = ErrorReader.stateOf(error);
        return !state.matches("28.*|3D000|42000")
                && (ErrorReader.isConnection(error)
                        || error instanceof SQLTransientConnectionException
                        || state.matches("57P0[123]|53300"));
    }

    /** A pool gives its last failure to log in as the cause. */
    private static String describe(SQLException error, List<String> secrets) {
        String text = error.getMessage()
                + (error.getCause() instanceof SQLException last
                        ? ". The last login failed: " + last.getMessage()
                        : "");
        for (String secret : secrets) {
            text = secret.isEmpty() ? text : text.replace(secret, "...");
        }
        text = text.replaceAll("jdbc:\\S+|(?i)(password|pwd)=\\S+", "...");
        return "Could not get a connection: " + Text.printable(text)
                + (error.getSQLState() == null ? "." : codes(error))
                + (ErrorReader.isSilence(error)
                        ? " The server did not answer the login in time. With a URL, the stack's loginTimeout sets the limit."
                        : "")
                + (Pooler.hasMixedUp(error) ? " " + Pooler.CURE : "");
    }

    private static String lines(List<String> lines) {
        return lines.stream().map(line -> "\n    " + line).collect(Collectors.joining());
    }

    private static String codes(SQLException error) {
        return " (SQL state " + error.getSQLState() + ", code " + error.getErrorCode() + ").";
    }
}
