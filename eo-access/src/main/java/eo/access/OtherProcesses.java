package eo.access;

import eo.control.EOChangeRelay;
import eo.control.EOUsageException;
import java.sql.SQLException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the other processes on a database of our commits, and on a thread of its own hears of theirs. Thread-safe. */
final class OtherProcesses {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.processes");
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;
    private static final long CLOSE_MILLIS = 5_000;

    private final EODatabase database;
    private final ChangeTransport transport;
    final EOChangeRelay relay;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread listener;

    /** Listens from now on, so that nothing is read before that. */
    OtherProcesses(EODatabase database) {
        this.database = database;
        try (Link link = database.connections.borrow()) {
            this.transport = ChangeTransport.of(database.connections.dialect, link);
        }
        this.relay = new EOChangeRelay(new EODatabaseContext(database), transport.maxLength());
        ChangeTransport.Subscription first;
        try {
            first = subscribe();
        } catch (SQLException e) {
            throw database.connections.inConnecting(e);
        } catch (LinkageError e) {
            throw new EOUsageException(
                    "synchronizeProcesses needs PostgreSQL's driver where eo.access can see it: on the same class path or module path.");
        }
        this.listener = new Thread(null, () -> listen(first), "eo-process-listener", 0, false);
        listener.setDaemon(true);
        listener.start();
    }

    private ChangeTransport.Subscription subscribe() throws SQLException {
        return transport.subscribe(database.connections.openToKeep());
    }

    void tell(Link link, Function<EOChangeRelay, String> message) {
        transport.send(link, message.apply(relay));
    }

    private void listen(ChangeTransport.Subscription first) {
        boolean missedSome = false;
        for (ChangeTransport.Subscription next = first; next != null; next = reconnect()) {
            try (ChangeTransport.Subscription subscription = next) {
                if (missedSome) {
                    // Only now, or a commit could slip in between.
                    relay.invalidateAllObjects();
                    LOG.info("The {} hears other processes again. All its rows count as stale.", database);
                }
                while (closed.getCount() > 0) {
                    subscription.receive().forEach(relay::receive);
                }
            } catch (SQLException | RuntimeException | Error e) {
                if (closed.getCount() > 0) {
                    LOG.warn(
                            "The {} no longer hears other processes, and will connect again. {}",
                            database,
                            describe(e));
                }
            }
            missedSome = true;
        }
    }

    /** Returns null once the stack is closed. */
    private ChangeTransport.@Nullable Subscription reconnect() {
        for (long pause = FIRST_PAUSE_MILLIS;
                !isClosedWithin(pause);
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                return subscribe();
            } catch (SQLException | RuntimeException | Error e) {
                LOG.debug("The {} cannot connect yet. {}", database, describe(e));
            }
        }
        return null;
    }

    /** A driver's text can hold a password. */
    private static String describe(Throwable error) {
        return error instanceof SQLException failure ? "SQL state " + failure.getSQLState() + "." : error.toString();
    }

    private boolean isClosedWithin(long millis) {
        try {
            return closed.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            // Only closing the stack ends this thread.
            return closed.getCount() == 0;
        }
    }

    void close() {
        closed.countDown();
        try {
            listener.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
