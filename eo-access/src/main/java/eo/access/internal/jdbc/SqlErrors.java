package eo.access.internal.jdbc;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;

import eo.access.EODatabaseException;
import eo.access.EORowLockException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialect.Failure;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.control.internal.Text;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Turns a driver's errors into ours, leaving out the values and passwords that their text may hold. */
public final class SqlErrors {
    private static final int MAX_SQL = 500;

    private static final Map<String, String> CAUSES = Map.of(
            "23502", "a column needs a value",
            "22001", "a value is too long for its column",
            "22003", "a number is out of range for its column",
            "22007", "a value does not fit its column",
            "25P02", "an earlier statement has spoilt the transaction, so revert");

    private SqlErrors() {}

    public static EOException inStatement(Dialect dialect, String sql, SQLException thrown) {
        // A batch's own error quotes the row.
        SQLException error = thrown instanceof BatchUpdateException && thrown.getNextException() != null
                ? thrown.getNextException()
                : thrown;
        String state = String.valueOf(error.getSQLState());
        Failure failure = isConnection(error) ? Failure.CONNECTION : dialect.classify(error);
        String constraint = state.startsWith("23") && !state.equals("23502") ? constraintIn(dialect, error) : null;
        String named = constraint == null ? "" : " " + Text.quote(constraint);
        String cause = switch (failure) {
            case UNIQUE -> "the unique key" + named + " has that value already";
            case FOREIGN_KEY -> "it would break the foreign key" + named;
            case DEADLOCK -> "it was in a deadlock with another transaction";
            case LOCK_TIMEOUT -> "it waited too long for a row that another transaction has locked";
            case CONNECTION -> "the connection broke";
            case MISSING_TABLE, OTHER ->
                state.startsWith("42") && !dialect.mayQuoteValues(error)
                        ? firstLine(error)
                        : constraint != null ? "it would break the constraint" + named : CAUSES.get(state);
        };
        String message = "A statement failed" + (cause == null ? "" : ": " + cause) + codes(error) + "\n    "
                + Text.printable(sql.length() > MAX_SQL ? sql.substring(0, MAX_SQL) + "..." : sql);
        return switch (failure) {
            case DEADLOCK, LOCK_TIMEOUT -> ERRORS.rowLockFailed(message, error);
            case CONNECTION -> ERRORS.connectionFailed(message, error);
            default ->
                state.startsWith("23")
                        ? new EOConstraintException(message, constraint, error)
                        : ERRORS.failed(message, error);
        };
    }

    /** Only a refusal for a rule or a deadlock shows that a commit did not happen. */
    static EOException inCommit(Dialect dialect, SQLException error) {
        EOException failure = inStatement(dialect, "commit", error);
        return failure instanceof EOConstraintException || failure instanceof EORowLockException
                ? failure
                : new EOUnknownOutcomeException(
                        "The commit was sent and not confirmed, so the changes may or may not be stored. Look in the database before you do the work again.",
                        failure);
    }

    public static EODatabaseException inConnecting(SQLException error, List<String> secrets) {
        String text = String.valueOf(error.getMessage());
        for (String secret : secrets) {
            text = secret.isEmpty() ? text : text.replace(secret, "...");
        }
        text = text.replaceAll("jdbc:\\S+|(?i)(password|pwd)=\\S+", "...");
        String message = "Could not get a connection: " + Text.printable(text) + codes(error);
        // A pool's timeout has this class. In a statement it means nothing: MariaDB gives it to any state that it does
        // not know.
        return isConnection(error) || error instanceof SQLTransientConnectionException
                ? ERRORS.connectionFailed(message, error)
                : ERRORS.failed(message, error);
    }

    private static boolean isConnection(SQLException error) {
        return String.valueOf(error.getSQLState()).startsWith("08")
                || error instanceof SQLNonTransientConnectionException;
    }

    private static @Nullable String constraintIn(Dialect dialect, SQLException error) {
        Matcher name = dialect.constraintInMessage().matcher(String.valueOf(error.getMessage()));
        return name.find() ? name.group(1) : null;
    }

    private static String firstLine(SQLException error) {
        return Text.printable(String.valueOf(error.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replace("; SQL statement:", ""));
    }

    private static String codes(SQLException error) {
        return " (SQL state " + error.getSQLState() + ", code " + error.getErrorCode() + ").";
    }
}
