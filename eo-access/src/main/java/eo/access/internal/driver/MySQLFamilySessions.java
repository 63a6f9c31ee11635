package eo.access.internal.driver;

import java.io.IOException;
import java.lang.reflect.Field;
import java.net.Socket;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the sessions of MariaDB and MySQL share. Only a role with the PROCESS privilege may ask who is in the way. */
abstract class MySQLFamilySessions extends Sessions {
    private static final String DRIVER = "org.mariadb.jdbc.Connection";
    private static final int IN_TRANSACTION = 1;
    private static final int INCOMPLETE_ROLLBACK = 1196;

    private static final Pattern COMMITS = Pattern.compile("(?is)(set\\s+statement\\b.*?\\bfor\\s+)?"
            + "(?!(create\\s+(or\\s+replace\\s+)?|drop\\s+)temporary\\b|analyze\\s+(format|select|update|delete)\\b|begin\\s+not\\b)"
            + "(create|alter|drop|truncate|rename|grant|revoke|analyze|optimize|repair|check|flush|lock|reset"
            + "|begin|start|set\\s+password|set\\b.*\\bautocommit)\\b");

    private final DriverMethod status = new DriverMethod(DRIVER, "getContext", "getServerStatus");
    private final DriverMethod thread = new DriverMethod(DRIVER, "getThreadId");
    private final DriverMethod client = new DriverMethod(DRIVER, "getClient");
    private final InnoDBWaits.Source waits;

    MySQLFamilySessions(InnoDBWaits.Source waits) {
        super(SqlSyntax.MYSQL);
        this.waits = waits;
    }

    /** MariaDB's driver also shows a transaction after any error. */
    @Override
    public Work workOf(Connection connection, boolean autoCommit) throws SQLException {
        boolean mayHaveWork =
                statusOf(connection) instanceof Number flags ? (flags.intValue() & IN_TRANSACTION) != 0 : !autoCommit;
        return mayHaveWork && isInTransaction(connection) ? Work.WRITES : Work.NONE;
    }

    /** The flags of the server's last answer, if the driver shows them. */
    @Nullable
    Object statusOf(Connection connection) throws SQLException {
        return status.onDriverOf(connection);
    }

    /** A round trip. */
    abstract boolean isInTransaction(Connection connection) throws SQLException;

    @Override
    public boolean keepsLocksPastSavepoint() {
        return true;
    }

    @Override
    public boolean writesPastSnapshot() {
        return true;
    }

    @Override
    public boolean commitsImplicitly(SqlText sql) {
        return sql.anyStartsWith(COMMITS);
    }

    @Override
    public List<String> placeOf(Connection connection) throws SQLException {
        return List.of(super.placeOf(connection).toString(), String.valueOf(connection.getCatalog()));
    }

    /** MariaDB's driver sends no rollback if only such tables were used, and then the server could not warn. */
    @Override
    public boolean rollBack(Connection connection) throws SQLException {
        boolean isComplete;
        try (Statement statement = connection.createStatement()) {
            statement.execute(SqlText.HOUSEKEEPING + "rollback");
            isComplete = Stream.iterate(statement.getWarnings(), Objects::nonNull, SQLWarning::getNextWarning)
                    .noneMatch(warning -> warning.getErrorCode() == INCOMPLETE_ROLLBACK);
        }
        // For a pool, which keeps track. It costs no second round trip.
        connection.rollback();
        return isComplete;
    }

    @Override
    public boolean canCut(Connection connection) throws SQLException {
        return socketOf(connection) != null;
    }

    /** The abort of MariaDB's driver first reads from the socket, and so would queue behind the call that it is to end. */
    @Override
    public void cut(Connection connection) throws SQLException {
        try (Socket socket = socketOf(connection)) {
            if (socket == null) {
                super.cut(connection);
            }
        } catch (IOException e) {
            throw new SQLException("The socket could not be closed.", e);
        }
    }

    /** Null on the module path, and for a client that fails over between servers. */
    private @Nullable Socket socketOf(Connection connection) throws SQLException {
        Object owner = client.onDriverOf(connection);
        try {
            Field field = owner == null ? null : owner.getClass().getDeclaredField("socket");
            return field != null && field.trySetAccessible() && field.get(owner) instanceof Socket socket
                    ? socket
                    : null;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    @Override
    public long idOf(Connection connection) throws SQLException {
        return thread.onDriverOf(connection) instanceof Number id ? id.longValue() : NO_ID;
    }

    @Override
    public Map<Long, Standing> standingOf(Map<Long, Connection> sessions, Spare spare) throws SQLException {
        return spare.ask(connection -> {
            try (Statement statement = connection.createStatement()) {
                Map<Long, Standing> standings = new HashMap<>();
                Set<Long> ids = askForTableLocks(statement, sessions.keySet(), standings);
                if (ids.isEmpty()) {
                    return standings;
                }
                Map<Long, Standing> answer = new InnoDBWaits(statement, ids, waits).ask();
                standings.putAll(answer);
                if (answer.isEmpty() && nobodyWaits(statement)) {
                    ids.forEach(id -> standings.put(id, Standing.RUNNING));
                }
                return standings;
            }
        });
    }

    /** A role sees its own sessions here. Returns those that wait for no whole table. */
    private static Set<Long> askForTableLocks(Statement statement, Set<Long> ids, Map<Long, Standing> standings)
            throws SQLException {
        Set<Long> others = new HashSet<>();
        try (ResultSet row = statement.executeQuery(SqlText.HOUSEKEEPING
                + "select id, state from information_schema.processlist where id in " + listOf(ids))) {
            while (row.next()) {
                String state = String.valueOf(row.getString(2));
                if (state.matches("Waiting for .* lock")) {
                    noteWait(
                            standings,
                            row.getLong(1),
                            new Blocker(NO_ID, "a session that the server does not name" + detail("our state", state)));
                } else {
                    others.add(row.getLong(1));
                }
            }
        }
        return others;
    }

    /** Any role may ask this. */
    private static boolean nobodyWaits(Statement statement) throws SQLException {
        try (ResultSet row = statement.executeQuery(
                SqlText.HOUSEKEEPING + "show global status like 'Innodb_row_lock_current_waits'")) {
            return row.next() && row.getLong(2) == 0;
        }
    }
}
