package eo.access.internal.jdbc;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.control.EOException;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lends the connections of one database, and owns the pool if we made it. Thread-safe. */
public final class Connections implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.Connections");
    private static final String IN_MEMORY = "jdbc:h2:mem:";

    public final Dialect dialect;
    private final ConnectionSettings settings;
    private final DataSource source;

    /** The user's source, or the one that our pool draws on. */
    private final DataSource unpooled;

    private final int isolation;
    private final InterruptShield shield;
    private final WriteTurns turns;
    private final Deque<AutoCloseable> owned = new ConcurrentLinkedDeque<>();
    private volatile boolean closed;

    public Connections(ConnectionSettings settings, Collection<EOEntity> entities) {
        this.settings = settings;
        boolean open = false;
        try {
            String url = settings.url() != null ? settings.url() : IN_MEMORY + "eo-" + UUID.randomUUID();
            UrlDataSource ours = new UrlDataSource(url, settings.user(), settings.password());
            this.unpooled = settings.dataSource() != null ? settings.dataSource() : ours;
            this.source = settings.dataSource() != null ? unpooled : pool(url, ours, settings.poolSize(), owned);
            try (Connection connection = source.getConnection()) {
                this.dialect = Dialects.of(connection.getMetaData(), entities);
                Dialect.Prepared prepared = dialect.prepare(connection, settings.url());
                if (!prepared.urlSuffix().isEmpty()) {
                    ours.useUrl(url + prepared.urlSuffix());
                }
                this.isolation = connection.getTransactionIsolation();

                this.shield = prepared.isEmbeddedFile() ? InterruptShield.withThreads() : InterruptShield.NONE;
                this.turns = prepared.isEmbeddedFile() ? WriteTurns.oneAtATime() : WriteTurns.NONE;
            }
            open = true;
        } catch (SQLException e) {
            throw SqlErrors.inConnecting(e, settings.secrets());
        } finally {
            if (!open) {
                closeAll(owned);
            }
        }
    }

    private static DataSource pool(String url, DataSource unpooled, int size, Deque<AutoCloseable> owned)
            throws SQLException {
        if (url.equals(IN_MEMORY) || url.startsWith(IN_MEMORY + ";")) {
            throw new EOUsageException("Each connection to an unnamed in-memory H2 gets a database of its own. Give it"
                    + " a name, as in jdbc:h2:mem:shop.");
        }
        // Connecting first gives a plain error, and an in-memory database lasts only while a connection is open.
        Connection first = unpooled.getConnection();
        if (url.startsWith(IN_MEMORY)) {
            owned.push(first);
        } else {
            first.close();
        }
        HikariConfig config = new HikariConfig();
        config.setDataSource(unpooled);
        config.setMaximumPoolSize(size);
        config.setInitializationFailTimeout(-1);
        config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
        HikariDataSource pool = new HikariDataSource(config);
        owned.push(pool);
        return pool;
    }

    public BorrowedConnection borrow() {
        checkOpen();
        try {
            Connection connection = source.getConnection();
            try {
                return new BorrowedConnection(connection, dialect, shield, turns, isolation, settings.logsValues());
            } catch (SQLException | RuntimeException e) {
                connection.close();
                throw e;
            }
        } catch (SQLException e) {
            throw inConnecting(e);
        }
    }

    /** A connection for the life of the stack. It is no part of our own pool, which may have only one. */
    public Connection openToKeep() throws SQLException {
        return unpooled.getConnection();
    }

    public EODatabaseException inConnecting(SQLException error) {
        return SqlErrors.inConnecting(error, settings.secrets());
    }

    public void checkOpen() {
        if (closed) {
            throw new EOUsageException("The stack is closed, and so are its databases.");
        }
    }

    public boolean isMissingTable(EOException error) {
        return error instanceof EODatabaseException failure
                && dialect.classify(failure.sqlException()) == Dialect.Failure.MISSING_TABLE;
    }

    @Override
    public void close() {
        closed = true;
        closeAll(owned);
    }

    private static void closeAll(Deque<AutoCloseable> resources) {
        for (AutoCloseable resource = resources.poll(); resource != null; resource = resources.poll()) {
            try {
                resource.close();
            } catch (Exception e) {
                LOG.warn(
                        "A connection or its pool could not be closed: {}",
                        e.getClass().getName());
            }
        }
    }
}
