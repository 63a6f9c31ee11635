package eo.access.internal.driver;

import eo.access.internal.driver.Sessions.Blocker;
import eo.access.internal.driver.Sessions.Standing;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One question to MariaDB or MySQL about who waits for whose rows. Confined to the thread that asks.
 *
 * <p>The server answers from a copy, which it renews only after 0.1 s without a reader. Processes that simply asked
 * again would keep it old for one another. So they take turns at a named lock, and one that finds the copy old keeps
 * its turn until the server will renew it. That copy also serves all who were waiting for their turn.
 */
final class InnoDBWaits {
    /**
     * The product's table of waits, with its columns for the two transactions.
     *
     * @param turnSeconds how long to wait for a turn. Two renewals fit in it.
     */
    record Source(String table, String waiter, String blocker, double turnSeconds) {
        /** For a role that may see that a session waits, and not for whom. */
        Source hidden() {
            return new Source("(select null as nobody)", "nobody", "nobody", turnSeconds);
        }
    }

    private static final int NO_PRIVILEGE = 1227;
    private static final int NO_RIGHT_TO_TABLE = 1142;
    private static final String TURN = "'eo.innodb_waits'";

    // The others' statements have values in them, and are not read.
    private static final String TRANSACTIONS =
            "select t.trx_mysql_thread_id, b.trx_mysql_thread_id, p.user, p.host, p.command,"
                    + " timestampdiff(second, b.trx_started, now()), t.trx_state = 'LOCK WAIT', locate(%s, t.trx_query) > 0"
                    + " from information_schema.innodb_trx t"
                    + " left join %s w on w.%s = t.trx_id and t.trx_state = 'LOCK WAIT'"
                    + " left join information_schema.innodb_trx b on b.trx_id = w.%s"
                    + " left join information_schema.processlist p on p.id = b.trx_mysql_thread_id"
                    + " where t.trx_mysql_thread_id = connection_id() or t.trx_mysql_thread_id in %s";

    private final Statement statement;
    private final Set<Long> ids;

    /** In each of our statements. A copy that shows it was made after the question began. */
    private final String mark = "'" + UUID.randomUUID() + "'";

    private Source waits;

    InnoDBWaits(Statement statement, Set<Long> ids, Source waits) {
        this.waits = waits;
        this.statement = statement;
        this.ids = ids;
    }

    /** How each of the sessions stands, or nothing if the role may not ask or the copy stays old. */
    Map<Long, Standing> ask() throws SQLException {
        // The copy shows only sessions that have a transaction. At a lower isolation, MySQL would begin none here.
        run("set transaction isolation level repeatable read");
        run("start transaction with consistent snapshot");
        try {
            return askInTurn();
        } catch (SQLException e) {
            if (e.getErrorCode() == NO_RIGHT_TO_TABLE && !waits.equals(waits.hidden())) {
                waits = waits.hidden();
                return ask();
            } else if (e.getErrorCode() != NO_PRIVILEGE) {
                throw e;
            }
            return Map.of();
        } finally {
            run("rollback");
        }
    }

    private Map<Long, Standing> askInTurn() throws SQLException {
        boolean hasTurn = awaitTurn();
        try {
            Map<Long, Standing> standings = read();
            if (standings.isEmpty() && hasTurn) {
                run("do sleep(0.11), " + mark);
                standings = read();
            }
            return standings;
        } finally {
            if (hasTurn) {
                run("do release_lock(" + TURN + ")");
            }
        }
    }

    /** The wait ends, since a process may stall during its turn. */
    private boolean awaitTurn() {
        try {
            return Sessions.isTrue(
                    statement.getConnection(), "select get_lock(" + TURN + ", " + waits.turnSeconds() + "), " + mark);
        } catch (SQLException hasNoNamedLocks) {
            return false;
        }
    }

    /** Empty if the copy is old. */
    private Map<Long, Standing> read() throws SQLException {
        Map<Long, Standing> standings = new HashMap<>();
        ids.forEach(id -> standings.put(id, Standing.RUNNING));
        boolean isFresh = false;
        try (ResultSet row = statement.executeQuery(SqlText.HOUSEKEEPING
                + TRANSACTIONS.formatted(mark, waits.table(), waits.waiter(), waits.blocker(), Sessions.listOf(ids)))) {
            while (row.next()) {
                isFresh |= row.getBoolean(8);
                if (row.getBoolean(7)) {
                    Sessions.noteWait(standings, row.getLong(1), blockerIn(row));
                }
            }
        }
        return isFresh ? standings : Map.of();
    }

    private static @Nullable Blocker blockerIn(ResultSet row) throws SQLException {
        return row.getObject(2) == null
                ? null
                : new Blocker(
                        row.getLong(2),
                        "the server's connection " + row.getLong(2)
                                + Sessions.detail("user", row.getString(3))
                                + Sessions.detail("host", row.getString(4))
                                + Sessions.detail("command", row.getString(5))
                                + ", in a transaction for " + row.getLong(6) + " s");
    }

    private void run(String sql) throws SQLException {
        statement.execute(SqlText.HOUSEKEEPING + sql);
    }
}
