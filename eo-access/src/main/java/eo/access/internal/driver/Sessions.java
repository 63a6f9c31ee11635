package eo.access.internal.driver;

import eo.control.internal.Text;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one product tells of its sessions, and how to stop one. A method makes no round trip unless it says so. */
public abstract class Sessions {
    public static final long NO_ID = -1;

    /** What a connection has done since its last commit. */
    public enum Work {
        NONE,
        /** It has a transaction, in which nothing is written or locked. */
        READS,
        WRITES
    }

    /** A session that is in another's way, with what the server says of it. */
    public record Blocker(long session, String description) {}

    /** Whether a session waits for a lock, and for whose. */
    public record Standing(boolean waits, List<Blocker> blockers) {
        static final Standing RUNNING = new Standing(false, List.of());
    }

    /** A function that may fail as JDBC does. */
    public interface Question<T> {
        T on(Connection connection) throws SQLException;
    }

    /** Lends a connection that is not busy. */
    public interface Spare {
        <T> T ask(Question<T> question) throws SQLException;
    }

    public final SqlSyntax syntax;

    Sessions(SqlSyntax syntax) {
        this.syntax = syntax;
    }

    /** It asks the server only if the driver shows a transaction, or cannot say and auto-commit is off. */
    public abstract Work workOf(Connection connection, boolean autoCommit) throws SQLException;

    /** For a transaction that has written nothing: whether it has used a table or taken a lock. A round trip. */
    public boolean holdsLocks(Connection connection) throws SQLException {
        return false;
    }

    /** Whether a failed statement spoils the transaction, unless that goes back to a savepoint. */
    public boolean failureSpoilsTransaction() {
        return false;
    }

    /** Whether a commit would roll back in silence. Empty if the driver does not say. */
    public Optional<Boolean> isSpoilt(Connection connection) {
        return Optional.of(false);
    }

    /** Whether the rows that were locked after a savepoint stay locked when the transaction goes back to it. */
    public boolean keepsLocksPastSavepoint() {
        return false;
    }

    /** Whether what we may do in a joined transaction depends on its isolation. */
    public boolean needsOwnersIsolation() {
        return true;
    }

    /** Whether, at a stricter isolation than ours, writes and locks find newer rows than a plain query shows, and do not fail. */
    public boolean writesPastSnapshot() {
        return false;
    }

    /** Whether the statement would commit the transaction that it runs in. */
    public boolean commitsImplicitly(SqlText sql) {
        return false;
    }

    /** The driver's own connection, which is the same each time that a pool lends it. Null if that is hidden, or not needed. */
    public @Nullable Object physical(Connection connection) throws SQLException {
        return null;
    }

    /** The statement that gives one transaction READ COMMITTED, if the session itself need not have it. */
    public @Nullable String readCommittedOnce() {
        return null;
    }

    /** Whether {@code abort} and the network timeout work. */
    public boolean hasSocket() {
        return true;
    }

    /** Equal for connections whose plain names lead to the same tables. It may take a round trip. */
    public List<String> placeOf(Connection connection) throws SQLException {
        return List.of(String.valueOf(connection.getMetaData().getURL()), String.valueOf(connection.getSchema()));
    }

    /** Rolls back. Returns false if changes have stayed behind, in a table that has no transactions. */
    public boolean rollBack(Connection connection) throws SQLException {
        connection.rollback();
        return true;
    }

    /** The number that the server knows the session by, or {@link #NO_ID}. Any thread may ask. */
    public abstract long idOf(Connection connection) throws SQLException;

    /** Asks how some sessions stand. Those of which the server does not say are left out. */
    public abstract Map<Long, Standing> standingOf(Map<Long, Connection> sessions, Spare spare) throws SQLException;

    /**
     * Stops what a connection is running for another thread. That may take long.
     *
     * @param interrupt interrupts that thread
     * @return what the thread has to do once it is back
     */
    public Runnable stop(Connection connection, @Nullable Statement statement, Runnable interrupt) throws SQLException {
        if (statement != null) {
            statement.cancel();
        }
        return () -> {};
    }

    /** Whether {@link #cut} ends a call that waits for a silent server. */
    public boolean canCut(Connection connection) throws SQLException {
        return hasSocket();
    }

    /** Breaks a connection that another thread is using. That may take long. */
    public void cut(Connection connection) throws SQLException {
        connection.abort(Runnable::run);
    }

    /** How long one wait for a row may last, if {@link #stop} cannot end it. */
    public @Nullable Duration longestWait() {
        return null;
    }

    static boolean isTrue(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet answer = statement.executeQuery(SqlText.HOUSEKEEPING + query)) {
            return answer.next() && answer.getBoolean(1);
        }
    }

    static String listOf(Collection<Long> ids) {
        return ids.stream().map(String::valueOf).collect(Collectors.joining(", ", "(", ")"));
    }

    /** Adds the blocker, if there is one, to what is known of a waiting session. */
    static void noteWait(Map<Long, Standing> standings, long session, @Nullable Blocker blocker) {
        List<Blocker> known = standings.getOrDefault(session, Standing.RUNNING).blockers();
        standings.put(
                session,
                new Standing(
                        true,
                        Stream.concat(known.stream(), Stream.ofNullable(blocker))
                                .distinct()
                                .toList()));
    }

    /** Such as "user 'shop'", or nothing if the role may not see it. */
    static String detail(String label, @Nullable String text) {
        return text == null || text.isEmpty() ? "" : ", " + label + " " + Text.quote(text);
    }
}
