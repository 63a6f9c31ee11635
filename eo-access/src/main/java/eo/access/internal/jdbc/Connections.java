package eo.access.internal.jdbc;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EOTransaction;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.driver.Sessions;
import eo.access.internal.watch.DatabaseCall;
import eo.access.internal.watch.Loan;
import eo.access.internal.watch.Loans;
import eo.access.internal.watch.Timeouts;
import eo.control.EOUsageException;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.lock.ObjectStoreLock;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lends the connections of one database, and owns the pool if we made it. Thread-safe. */
public final class Connections implements AutoCloseable {
    static final Logger LOG = LoggerFactory.getLogger("eo.access.Connections");

    /** How long a borrower waits that can do without. */
    private static final Duration BRIEFLY = Duration.ofSeconds(1);

    public final Dialect dialect;
    public final Sessions sessions;

    /** Whether the source may lead each request to another database or schema. */
    public final boolean hasSeveralPlaces;

    final InterruptShield shield;
    final WriteTurns turns;

    private final ConnectionSettings settings;
    private final Lender lender;
    private final Loans loans;
    private final SideConnection side;

    /** The user's source, or the one that our pool draws on. */
    private final DataSource unpooled;

    /** Where the plain names of the first connection led. */
    private final List<String> home;

    private final Deque<AutoCloseable> owned = new ConcurrentLinkedDeque<>();
    private volatile boolean closed;

    /** A user who turns the row cache on says that everybody sees the same rows. So does a bare pool. */
    public Connections(ConnectionSettings settings, Collection<EOEntity> entities, boolean isCached) {
        this.settings = settings;
        this.hasSeveralPlaces = !isCached
                && settings.dataSource() != null
                && settings.dataSource().getClass() != HikariDataSource.class;
        boolean open = false;
        try {
            String url = settings.url() != null ? settings.url() : OwnPool.IN_MEMORY + "eo-" + UUID.randomUUID();
            UrlDataSource ours = new UrlDataSource(url, settings);
            this.unpooled = settings.dataSource() != null ? settings.dataSource() : ours;
            this.side = new SideConnection(ours, settings.timeouts().login());
            owned.push(side);
            DataSource source = settings.dataSource() != null ? unpooled : OwnPool.open(url, ours, settings, owned);
            try (Connection connection = source.getConnection()) {
                this.lender = new Lender(source, settings.dataSource() == null, connection, settings.timeouts());
                this.sessions = lender.sessions;
                Lending lending = new Lending(connection, lender);
                Dialect.Prepared prepared;
                try {
                    lender.lookForPooler(connection);
                    this.dialect = Dialects.of(connection.getMetaData(), entities);
                    prepared = dialect.prepare(connection, settings.url());
                    dialect.known.learnMissing(connection);
                    this.home = sessions.placeOf(connection);
                } finally {
                    lending.restore();
                }
                if (!prepared.urlSuffix().isEmpty()) {
                    ours.useUrl(url + prepared.urlSuffix());
                }
                this.shield = prepared.isEmbeddedFile() ? InterruptShield.withThreads() : InterruptShield.NONE;
                this.turns = prepared.isEmbeddedFile() ? WriteTurns.oneAtATime() : WriteTurns.NONE;
                this.loans = new Loans(
                        new WatchedPool(),
                        sessions,
                        settings.timeouts(),
                        String.valueOf(connection.getMetaData().getURL()));
                owned.push(loans);
            }
            if (lender.isBehindPooler) {
                PoolerCheck.run(this);
            }
            open = true;
        } catch (SQLException e) {
            throw inConnecting(e);
        } finally {
            if (!open) {
                closeAll(owned);
            }
        }
    }

    /** The source, as the watch needs it. */
    private final class WatchedPool implements Loans.Pool {
        @Override
        public Object identity() {
            return lender.source;
        }

        @Override
        public int size() {
            return lender.isOwn ? settings.poolSize() : lender.sizeIfFull();
        }

        @Override
        public @Nullable Duration patience() {
            return lender.isOwn
                    ? null
                    : Objects.requireNonNullElse(timeouts().pool(), timeouts().statement());
        }

        /** A source without a pool would open the H2 file on that thread. */
        @Override
        public boolean mayInterruptBorrower() {
            return shield == InterruptShield.NONE || lender.hikari().isPresent();
        }

        @Override
        public boolean isOwn() {
            return lender.isOwn;
        }

        @Override
        public void dropIdle() {
            if (lender.isOwn && !closed && !loans.isExhausted()) {
                ((HikariDataSource) lender.source).getHikariPoolMXBean().softEvictConnections();
            }
        }

        @Override
        public void tidy(Executor executor) {
            side.dropIfUnused(executor);
        }

        /** Our own pool may be full of the very sessions in question, so this goes past it. */
        @Override
        public <T> T ask(Sessions.Question<T> question) throws SQLException {
            if (lender.isOwn) {
                return side.ask(question);
            }
            try (BorrowedConnection link = borrowIfSpare(null)) {
                if (link == null) {
                    throw new SQLException("No connection is to spare.");
                }
                return question.on(link.connection);
            }
        }
    }

    /** Puts the waits under a stack's settings for locks, and into its report. */
    public void watchUnder(LockPolicy policy) {
        loans.usePolicy(policy);
    }

    /** Also after the close, since a transaction on a user's connection can outlast that. */
    public boolean mayCommitYet() {
        return loans.hasOpenTransactions();
    }

    boolean isBehindPooler() {
        return lender.isBehindPooler;
    }

    Timeouts timeouts() {
        return settings.timeouts();
    }

    boolean logsValues() {
        return settings.logsValues();
    }

    /** For work of the stack's own. */
    public BorrowedConnection borrow() {
        return borrow(null);
    }

    /** For work of a store, through which reports name the context. */
    public BorrowedConnection borrow(@Nullable ObjectStoreLock store) {
        return borrow(store, false);
    }

    /** For a caller that can do without, perhaps because it holds one already. Null unless another comes promptly. */
    public @Nullable BorrowedConnection borrowIfSpare(@Nullable ObjectStoreLock store) {
        BorrowedConnection link;
        try {
            link = loans.isExhausted() ? null : borrow(store, true);
        } catch (EODatabaseException none) {
            return null;
        }
        if (link != null && link.isInCallersTransaction()) {
            link.close();
            return null;
        }
        return link;
    }

    /** Whether a second connection may keep a transaction waiting. A pooler does not say how many sessions it has left. */
    public boolean mayAllBeOut() {
        return lender.isBehindPooler || loans.isExhausted() || lender.sizeIfFull() > 0;
    }

    /** Equal for links whose plain names lead to the same tables. An owner may have changed that, whatever the source. */
    public List<String> placeOf(BorrowedConnection link) {
        if (!hasSeveralPlaces && !link.transaction.isJoined()) {
            return List.of();
        }
        List<String> place = link.inspect(sessions::placeOf);
        return !hasSeveralPlaces && place.equals(home) ? List.of() : place;
    }

    /** The connection of a caller's transaction. Closing the link leaves both as they are. */
    BorrowedConnection join(EOTransaction owner, ObjectStoreLock store) {
        checkOpen();
        Lending lending;
        try {
            lending = Lending.joined(Objects.requireNonNull(owner.connection()), lender);
        } catch (SQLException e) {
            throw inConnecting(e);
        }
        boolean isReadOnly = owner.isReadOnly();
        Optional<Duration> timeLeft = owner.timeLeft();
        Loan loan = loans.open(store);
        // Our own pool cannot have lent it.
        loan.lent(lending.connection, !lender.isOwn);
        timeLeft.ifPresent(loan::endWithin);
        BorrowedConnection link = new BorrowedConnection(this, lending, loan);
        link.transaction.join(isReadOnly);
        return link;
    }

    private BorrowedConnection borrow(@Nullable ObjectStoreLock store, boolean isSpare) {
        checkOpen();
        Loan loan = loans.open(store);
        Connection connection = null;
        BorrowedConnection link = null;
        try {
            connection = awaitConnection(loan, isSpare);
            if (isSpare && loans.hasLent(connection)) {
                throw new SQLException("The source has lent the same connection twice.");
            }
            loan.lent(connection, true);
            link = new BorrowedConnection(this, setUp(connection, loan), loan);
            return link;
        } catch (SQLException e) {
            throw SqlErrors.inSettingUp(dialect, e, false);
        } finally {
            if (link == null) {
                loan.end();
                if (connection != null) {
                    closeOrWarn(connection);
                }
            }
        }
    }

    private Connection awaitConnection(Loan loan, boolean isSpare) {
        DatabaseCall call = loan.start(DatabaseCall.Kind.CONNECTING, "", null);
        SQLException error;
        try {
            if (isSpare) {
                call.giveUpAfter(BRIEFLY);
            }
            return lender.source.getConnection();
        } catch (SQLException e) {
            error = e;
        } catch (RuntimeException e) {
            // A pool may report our interrupt in a way of its own.
            if (call.verdict() == null) {
                throw e;
            }
            error = new SQLException("The wait for a connection was ended.", e);
        } finally {
            call.end();
        }
        checkOpen();
        if (call.limit != null && !isSpare) {
            call.limit.noteTimeout();
        }
        throw SqlErrors.inBorrowing(error, call.verdict(), settings, loans.describeHolders());
    }

    private Lending setUp(Connection connection, Loan loan) throws SQLException {
        if (lender.isOwn) {
            return new Lending(connection, lender);
        }
        DatabaseCall call = loan.start(DatabaseCall.Kind.CONTROL, "the settings of a connection", null);
        try {
            return new Lending(connection, lender);
        } catch (SQLException e) {
            throw SqlErrors.inSettingUp(dialect, e, call.verdict() != null);
        } finally {
            call.end();
        }
    }

    /** Never fails. A connection is clean if it is as it came, with none of our work left on it. */
    void giveBack(Lending lending, boolean isClean, boolean isBroken) {
        try {
            shield.call(lending, unused -> {
                try (Connection connection = lending.connection) {
                    if (!isClean || isBroken) {
                        lending.discard();
                    }
                    return connection;
                }
            });
        } catch (SQLException | RuntimeException e) {
            warnUnless(isBroken, LOG, "A connection could not be closed: {}", e);
        }
    }

    /** Without SLF4J's fluent calls, which the version inside Maven lacks. */
    static void warnUnless(boolean isExpected, Logger log, String format, Exception failure) {
        if (isExpected) {
            log.debug(format, failure.getClass().getName());
        } else {
            log.warn(format, failure.getClass().getName());
        }
    }

    /** A connection for the life of the stack. It is no part of our own pool, which may have only one. */
    public Connection openToKeep() throws SQLException {
        Connection connection = unpooled.getConnection();
        try {
            if (!lender.isOwn) {
                Lending lending = new Lending(connection, lender);
                lending.restore();
                lending.checkMayWrite();
            }
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    /** The same, at another URL of PostgreSQL's. Unless that has a login of its own, it gets the stack's. */
    public Connection openToKeep(String url) throws SQLException {
        UrlDataSource direct = new UrlDataSource(url, settings);
        return direct.getConnection(
                settings.loginPart("user", settings.user()), settings.loginPart("password", settings.password()));
    }

    public EODatabaseException inConnecting(SQLException error) {
        return SqlErrors.inConnecting(error, settings.secrets());
    }

    public void checkOpen() {
        if (closed) {
            throw new EOUsageException("The stack is closed, and so are its databases.");
        }
    }

    @Override
    public void close() {
        closed = true;
        closeAll(owned);
    }

    private static void closeAll(Deque<AutoCloseable> resources) {
        for (AutoCloseable resource = resources.poll(); resource != null; resource = resources.poll()) {
            closeOrWarn(resource);
        }
    }

    private static void closeOrWarn(AutoCloseable resource) {
        try {
            resource.close();
        } catch (Exception e) {
            LOG.warn(
                    "A connection or its pool could not be closed: {}",
                    e.getClass().getName());
        }
    }
}
