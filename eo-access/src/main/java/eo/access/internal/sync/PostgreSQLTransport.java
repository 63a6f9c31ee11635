package eo.access.internal.sync;

import eo.access.EOChangeTransport;
import eo.access.EODatabaseException;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.driver.Pooler;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.control.EOUsageException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** LISTEN and NOTIFY. Only this class needs the driver's own types. */
final class PostgreSQLTransport implements EOChangeTransport {
    private static final int POLL_MILLIS = 200;
    /** A connection that a network has dropped only falls silent, so it is asked this often, and gets as long to answer. */
    private static final int PING_SECONDS = 5;

    private static final RenderedSql NOTIFY = RenderedSql.plain("select pg_notify(?, ?)", 2);
    private static final String CURE =
            " Give synchronizeProcesses a direct URL to listen at, such as URI.create(\"jdbc:postgresql://primary:5432/shop\"), or the URI of a Redis.";

    private final Connections connections;
    private final @Nullable String directUrl;
    /** Only the first subscription proves that. It takes a connection of the pool, for which a later one must not wait. */
    private volatile boolean hasHeard;

    PostgreSQLTransport(Connections connections, @Nullable String directUrl) {
        this.connections = connections;
        this.directUrl = directUrl;
    }

    @Override
    public int maxLength() {
        return 7_999;
    }

    /** It goes out if, and when, the link's transaction commits. */
    static void send(BorrowedConnection link, String channel, String message) {
        link.query(NOTIFY, new Object[] {channel, message}, row -> true);
    }

    @Override
    public void send(String channel, String message) {
        try (BorrowedConnection link = connections.borrow()) {
            link.transaction.beginWriting();
            send(link, channel, message);
            link.transaction.commit();
        }
    }

    @Override
    public Subscription subscribe(String channel) throws IOException {
        try {
            Listening listening = open(channel);
            try {
                listening.start();
                return listening;
            } catch (SQLException | IOException | RuntimeException e) {
                listening.close();
                throw e;
            }
        } catch (SQLException e) {
            // Its text is that of a failed login, less the passwords.
            EODatabaseException failure = connections.inConnecting(e);
            throw directUrl == null
                    ? new IOException(failure.getMessage(), failure)
                    : new IOException("The direct URL does not work. A data source's login does not carry over to it. "
                            + failure.getMessage());
        } catch (LinkageError e) {
            throw new EOUsageException(
                    "synchronizeProcesses needs PostgreSQL's driver where eo.access can see it: on the same class path or module path.");
        }
    }

    private Listening open(String channel) throws SQLException {
        Connection connection = directUrl == null ? connections.openToKeep() : connections.openToKeep(directUrl);
        try {
            return new Listening(connection, channel);
        } catch (SQLException | RuntimeException | LinkageError e) {
            connection.close();
            throw e;
        }
    }

    @Override
    public void close() {}

    private final class Listening implements Subscription {
        private final Connection connection;
        private final String channel;
        private final PGConnection driver;
        private final boolean lentWithAutoCommit;
        private final int lentTimeout;
        private long lastHeard = System.nanoTime();

        Listening(Connection connection, String channel) throws SQLException {
            this.connection = connection;
            this.channel = channel;
            this.driver = connection.unwrap(PGConnection.class);
            this.lentWithAutoCommit = connection.getAutoCommit();
            this.lentTimeout = connection.getNetworkTimeout();
        }

        void start() throws SQLException, IOException {
            connection.setNetworkTimeout(Runnable::run, (int) TimeUnit.SECONDS.toMillis(PING_SECONDS));
            if (!lentWithAutoCommit) {
                // This commits what the pool has set up. It has no other work.
                connection.setAutoCommit(true);
            }
            if (!hasHeard) {
                checkOwnsSession();
                checkHears();
                hasHeard = true;
            }
            run("listen", channel);
        }

        /** Before any LISTEN, which would stay behind in a session that we cannot reach again. */
        private void checkOwnsSession() throws SQLException, IOException {
            if (Pooler.isBefore(connection)) {
                try (BorrowedConnection other = connections.borrow()) {
                    if (Pooler.sharesSessions(connection, other.connection)) {
                        throw new IOException(
                                "LISTEN does not work through PgBouncer in transaction mode, or a pooler like it."
                                        + CURE);
                    }
                }
            }
        }

        /** On a channel of its own, since release 1.0 would warn of any message that names no change. */
        private void checkHears() throws SQLException, IOException {
            String probe = "eo_probe_" + UUID.randomUUID().toString().replace("-", "");
            run("listen", probe);
            try {
                send(probe, "");
                for (long start = System.nanoTime(); heardOn(probe).isEmpty(); ) {
                    if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(PING_SECONDS)) {
                        throw new IOException("A message of its own did not arrive within " + PING_SECONDS
                                + " s. It listens through a pooler such as PgBouncer, or on another server or database than it writes to."
                                + CURE);
                    }
                }
            } finally {
                run("unlisten", probe);
            }
        }

        private void run(String command, String name) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute(command + " " + connections.dialect.dsl.render(DSL.name(name)));
            }
        }

        private List<String> heardOn(String name) throws SQLException {
            return Stream.ofNullable(driver.getNotifications(POLL_MILLIS))
                    .flatMap(Stream::of)
                    .filter(each -> each.getName().equals(name))
                    .map(PGNotification::getParameter)
                    .toList();
        }

        @Override
        public List<String> receive() throws IOException {
            try {
                List<String> heard = heardOn(channel);
                if (!heard.isEmpty()) {
                    lastHeard = System.nanoTime();
                } else if (System.nanoTime() - lastHeard > TimeUnit.SECONDS.toNanos(PING_SECONDS)) {
                    // Saying it again does no harm, and so serves as the question.
                    run("listen", channel);
                    lastHeard = System.nanoTime();
                }
                return heard;
            } catch (SQLException e) {
                // A driver's text can hold a password.
                throw new IOException("SQL state " + e.getSQLState() + ".");
            }
        }

        @Override
        public void close() {
            try (connection) {
                run("unlisten", channel);
                connection.setAutoCommit(lentWithAutoCommit);
                connection.setNetworkTimeout(Runnable::run, lentTimeout);
            } catch (SQLException broken) {
                // It is this failure that tells a pool to drop the connection.
            }
        }
    }
}
