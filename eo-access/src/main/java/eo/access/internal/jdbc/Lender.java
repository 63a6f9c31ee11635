package eo.access.internal.jdbc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.zaxxer.hikari.HikariDataSource;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.driver.Pooler;
import eo.access.internal.driver.Sessions;
import eo.access.internal.driver.SqlText;
import eo.access.internal.watch.Timeouts;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** What is known of the source of one database's connections: our own pool, or the user's. Thread-safe. */
final class Lender {
    final DataSource source;
    final boolean isOwn;
    final Sessions sessions;
    final Timeouts timeouts;

    // Both are set while the stack is built.
    volatile boolean isBehindPooler;
    /** What gives each transaction on our own pool its isolation, where the sessions cannot be given it. */
    volatile @Nullable String afterOwnBegin;

    /** A source that has ever lent a connection with auto-commit on leaves no transaction of its own open. */
    volatile boolean hasLentWithAutoCommit;

    // Both are by physical connection, for which a question costs a round trip.
    private final Cache<Object, Integer> isolations = byIdentity();
    private final Cache<Object, Boolean> committedSetups = byIdentity();

    /** Looked for when it is first needed, which is off the ordinary path. */
    private volatile Optional<HikariDataSource> hikari = Optional.empty();

    private volatile boolean hasLooked;

    Lender(DataSource source, boolean isOwn, Connection first, Timeouts timeouts) throws SQLException {
        this.source = source;
        this.isOwn = isOwn;
        this.sessions = Dialects.sessionsOf(first.getMetaData());
        this.timeouts = timeouts;
    }

    /** The connection is set up for our work. */
    void lookForPooler(Connection connection) throws SQLException {
        isBehindPooler = Pooler.isBefore(connection);
        if (isOwn && isBehindPooler && connection.getTransactionIsolation() != Connection.TRANSACTION_READ_COMMITTED) {
            afterOwnBegin = sessions.readCommittedOnce();
        }
    }

    private static <V> Cache<Object, V> byIdentity() {
        return Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();
    }

    /** One that will have to be put back is never remembered, since the source may set another next time. */
    int isolationOf(Connection connection) throws SQLException {
        Object key = sessions.physical(connection);
        Integer known = key == null ? null : isolations.getIfPresent(key);
        if (known != null) {
            return known;
        }
        int isolation = connection.getTransactionIsolation();
        if (key != null
                && (isolation == Connection.TRANSACTION_READ_COMMITTED || sessions.readCommittedOnce() != null)) {
            isolations.put(key, isolation);
        }
        return isolation;
    }

    /** A source that lends a caller's transaction has to wrap its connection, or our close would end it. */
    static boolean isStraightFromHikari(Connection connection) {
        return connection.getClass().getPackageName().startsWith("com.zaxxer.");
    }

    /** Whether a transaction that has written nothing is the source's own, in which it has tested or set up the connection. */
    boolean isSetup(Connection connection) throws SQLException {
        return isStraightFromHikari(connection) || (!hasLentWithAutoCommit && !sessions.holdsLocks(connection));
    }

    /** The pool behind any wrappers, if it is of the one kind that we can look into. */
    Optional<HikariDataSource> hikari() {
        if (!hasLooked) {
            hikari = findHikari();
            hasLooked = true;
        }
        return hikari;
    }

    private Optional<HikariDataSource> findHikari() {
        try {
            return source.isWrapperFor(HikariDataSource.class)
                    ? Optional.of(source.unwrap(HikariDataSource.class))
                    : Optional.empty();
        } catch (SQLException | RuntimeException unknown) {
            return Optional.empty();
        }
    }

    /** Zero unless the pool is full. A source that routes may have others, over which our connections are spread. */
    int sizeIfFull() {
        return hikari().filter(pool -> pool.getHikariPoolMXBean() != null
                        && pool.getHikariPoolMXBean().getActiveConnections() >= pool.getMaximumPoolSize())
                .map(HikariDataSource::getMaximumPoolSize)
                .orElse(0);
    }

    /**
     * HikariCP sets a connection up once, and with auto-commit off loses that at the first rollback. Behind a wrapper, a
     * later transaction cannot be that one.
     */
    boolean needsSetupCommitted(Connection connection) throws SQLException {
        if (hikari().filter(pool -> pool.getSchema() != null || pool.getConnectionInitSql() != null)
                .isEmpty()) {
            return false;
        }
        Object key = sessions.physical(connection);
        return isStraightFromHikari(connection)
                || key == null
                || committedSetups.asMap().putIfAbsent(key, true) == null;
    }

    /** Keeps a connection that is broken, or has work that we could not undo, from being lent again. */
    void discard(Connection connection) throws SQLException {
        if (source instanceof HikariDataSource pool && isStraightFromHikari(connection)) {
            pool.evictConnection(connection);
            return;
        }
        try {
            connection.abort(Runnable::run);
            try (Statement statement = connection.createStatement()) {
                statement.execute(SqlText.HOUSEKEEPING + "select 1");
            }
        } catch (SQLException expected) {
            // It is this failure that tells a pool to drop the connection.
        }
    }
}
