package eo.access.internal.jdbc;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import eo.access.internal.driver.Pooler;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Deque;

/** Makes the stack's own pool. */
final class OwnPool {
    static final String IN_MEMORY = "jdbc:h2:mem:";

    /** How long the test of an idle connection may take. Nothing can end it sooner. */
    private static final long TEST_MILLIS = 2000;

    private OwnPool() {}

    /** What has to be closed in the end goes onto {@code owned}, also after a failure. */
    static HikariDataSource open(
            String url, UrlDataSource unpooled, ConnectionSettings settings, Deque<AutoCloseable> owned)
            throws SQLException {
        if (url.equals(IN_MEMORY) || url.startsWith(IN_MEMORY + ";")) {
            throw new EOUsageException("Each connection to an unnamed in-memory H2 gets a database of its own. Give it"
                    + " a name, as in jdbc:h2:mem:shop.");
        }
        HikariConfig config = new HikariConfig();
        // Connecting first gives a plain error, and an in-memory database lasts only while a connection is open.
        Connection first = unpooled.getConnection();
        owned.push(first);
        // The pool would otherwise undo what the URL asks for.
        config.setReadOnly(first.isReadOnly());
        if (Pooler.isBefore(first)) {
            // A prepared statement or an isolation would stay behind in a session that the next client gets.
            unpooled.prepareNothingOnServer();
        } else {
            config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
        }
        if (!url.startsWith(IN_MEMORY)) {
            owned.remove(first);
            first.close();
        }
        config.setDataSource(unpooled);
        config.setMaximumPoolSize(settings.poolSize());
        config.setConnectionTimeout(settings.timeouts().ofOwnPool().toMillis());
        config.setValidationTimeout(Math.min(TEST_MILLIS, config.getConnectionTimeout()));
        config.setInitializationFailTimeout(-1);
        // It would log the error, which for a batch has the values in it. So we drop broken connections ourselves.
        config.setExceptionOverride(new SQLExceptionOverride() {
            @java.lang.Override
            public SQLExceptionOverride.Override adjudicate(SQLException error) {
                return SQLExceptionOverride.Override.DO_NOT_EVICT;
            }
        });
        HikariDataSource pool = new HikariDataSource(config);
        owned.push(pool);
        return pool;
    }
}
