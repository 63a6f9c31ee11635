package eo.access.internal.sync;

import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.control.EOBulkChange;
import eo.control.EOChangeRelay;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.Daemons;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the other processes on a database of our commits, and on a thread of its own hears of theirs. Thread-safe. */
public final class OtherProcesses {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.processes");
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;
    private static final long CLOSE_MILLIS = 5_000;

    private final String database;
    private final Connections connections;
    private final ChangeTransport transport;
    private final EOChangeRelay relay;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread listener;

    /**
     * Listens from now on, so that nothing is read before that.
     *
     * @param database what the log calls it
     * @param store one of that database's, which nobody else locks
     */
    public OtherProcesses(String database, Connections connections, EOCooperatingObjectStore store) {
        this.database = database;
        this.connections = connections;
        try (BorrowedConnection link = connections.borrow()) {
            this.transport = ChangeTransport.of(connections.dialect, link);
        }
        this.relay = new EOChangeRelay(store, transport.maxLength());
        ChangeTransport.Subscription first;
        try {
            first = subscribe();
        } catch (SQLException e) {
            throw connections.inConnecting(e);
        } catch (LinkageError e) {
            throw new EOUsageException(
                    "synchronizeProcesses needs PostgreSQL's driver where eo.access can see it: on the same class path or module path.");
        }
        this.listener = Daemons.named("eo-process-listener", () -> listen(first));
        listener.start();
    }

    private ChangeTransport.Subscription subscribe() throws SQLException {
        return transport.subscribe(connections.openToKeep());
    }

    /** Each of these goes into the link's transaction, so that the others hear of it exactly if that commits. */
    public void tellOfSave(BorrowedConnection link, List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        transport.send(link, relay.messageFor(changes, stored));
    }

    public void tellOfBulkChange(BorrowedConnection link, EOBulkChange change) {
        transport.send(link, relay.messageFor(change));
    }

    public void tellOfSideEffects(BorrowedConnection link, List<EOSideEffect> effects) {
        if (!effects.isEmpty()) {
            transport.send(link, relay.messageForSideEffects(effects));
        }
    }

    public void tellOfAnyChange(BorrowedConnection link) {
        transport.send(link, relay.messageForEverything());
    }

    /** For a commit that was not confirmed. Its message may then be the only sign that it took effect. */
    public void doubtSentMessages() {
        relay.doubtSentMessages();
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

    public void close() {
        closed.countDown();
        try {
            listener.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
