package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's sessions. Any role may ask who is in the way. */
public final class PostgreSQLSessions extends Sessions {
    static final String DRIVER = "org.postgresql.core.BaseConnection";

    // Not the other session's statement, which may have values in it.
    private static final String STANDING = "select " + Pooler.idIn("a", "a.pid")
            + ", p.pid, b.usename, b.application_name, b.state,"
            + " round(extract(epoch from now() - b.xact_start)), " + Pooler.idIn("b", "p.pid")
            + " from pg_catalog.pg_stat_activity a"
            + " left join lateral unnest(pg_catalog.pg_blocking_pids(a.pid)) p(pid) on true"
            + " left join pg_catalog.pg_stat_activity b on b.pid = p.pid where " + Pooler.idIn("a", "a.pid") + " in ";

    private final DriverMethod self = new DriverMethod(DRIVER);
    private final DriverMethod state = new DriverMethod(DRIVER, "getTransactionState", "name");
    private final DriverMethod process = new DriverMethod(DRIVER, "getBackendPID");
    private final DriverMethod cancel = new DriverMethod(DRIVER, "cancelQuery");

    public PostgreSQLSessions() {
        super(SqlSyntax.POSTGRESQL);
    }

    @Override
    public Work workOf(Connection connection, boolean autoCommit) throws SQLException {
        Object known = state.onDriverOf(connection);
        if (known == null ? autoCommit : known.equals("IDLE")) {
            return Work.NONE;
        }
        return "FAILED".equals(known) || isTrue(connection, "select pg_catalog.txid_current_if_assigned() is not null")
                ? Work.WRITES
                : Work.READS;
    }

    @Override
    public boolean failureSpoilsTransaction() {
        return true;
    }

    /** It never reads what is uncommitted, and a savepoint takes back any refusal. The question would cost a round trip. */
    @Override
    public boolean needsOwnersIsolation() {
        return false;
    }

    @Override
    public Optional<Boolean> isSpoilt(Connection connection) {
        try {
            return Optional.ofNullable(state.onDriverOf(connection)).map("FAILED"::equals);
        } catch (SQLException broken) {
            return Optional.empty();
        }
    }

    @Override
    public @Nullable Object physical(Connection connection) throws SQLException {
        return self.onDriverOf(connection);
    }

    /** A statement alone sees the same at any isolation. */
    @Override
    public String readCommittedOnce() {
        return "set transaction isolation level read committed";
    }

    /** Users' tables have numbers from 16384. */
    @Override
    public boolean holdsLocks(Connection connection) throws SQLException {
        return isTrue(
                connection,
                "select exists (select from pg_catalog.pg_locks where pid = pg_catalog.pg_backend_pid()"
                        + " and (locktype = 'advisory' or relation >= 16384))");
    }

    @Override
    public long idOf(Connection connection) throws SQLException {
        return process.onDriverOf(connection) instanceof Number id ? id.longValue() : NO_ID;
    }

    @Override
    public Map<Long, Standing> standingOf(Map<Long, Connection> sessions, Spare spare) throws SQLException {
        return spare.ask(connection -> {
            Map<Long, Standing> standings = new HashMap<>();
            try (Statement statement = connection.createStatement();
                    ResultSet row =
                            statement.executeQuery(SqlText.HOUSEKEEPING + STANDING + listOf(sessions.keySet()))) {
                while (row.next()) {
                    if (row.getObject(2) == null) {
                        standings.put(row.getLong(1), Standing.RUNNING);
                    } else {
                        noteWait(standings, row.getLong(1), blockerIn(row));
                    }
                }
            }
            return standings;
        });
    }

    private static Blocker blockerIn(ResultSet row) throws SQLException {
        long id = row.getLong(2);
        return new Blocker(
                row.getLong(7),
                (id == 0 ? "a prepared transaction" : "the server's process " + id)
                        + detail("user", row.getString(3))
                        + detail("application", row.getString(4))
                        + detail("state", row.getString(5))
                        + (row.getObject(6) == null ? "" : ", in a transaction for " + row.getLong(6) + " s"));
    }

    /**
     * A commit has no statement, and can wait too: for a deferred constraint. A statement's own cancel does not reach a
     * cursor, and keeps the caller waiting for as long as the server does not answer it.
     */
    @Override
    public Runnable stop(Connection connection, @Nullable Statement statement, Runnable interrupt) throws SQLException {
        cancel.onDriverOf(connection);
        return super.stop(connection, physical(connection) == null ? statement : null, interrupt);
    }
}
