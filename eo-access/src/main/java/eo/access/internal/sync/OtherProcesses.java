package eo.access.internal.sync;

import eo.access.EODatabaseException;
import eo.access.internal.jdbc.Connections;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOException;
import eo.control.EOUsageException;
import eo.control.internal.Daemons;
import eo.control.internal.Text;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the other processes on a database of our commits, and on a thread of its own hears of theirs. Thread-safe. */
public final class OtherProcesses {
    static final Logger LOG = LoggerFactory.getLogger("eo.access.processes");
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;
    private static final long CLOSE_MILLIS = 5_000;

    private final String database;
    private final Route route;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread listener;

    /** Listens from now on, so that nothing is read before that. It owns the route, also if this fails. */
    OtherProcesses(String database, Route route) {
        this.database = database;
        this.route = route;
        Route.Listening first;
        try {
            first = route.listen();
        } catch (IOException e) {
            route.close();
            throw e.getCause() instanceof EODatabaseException failure
                    ? failure
                    : new EOUsageException(
                            "synchronizeProcesses cannot work for the " + database + ". " + e.getMessage());
        } catch (RuntimeException | Error e) {
            route.close();
            throw e;
        }
        this.listener = Daemons.named("eo-process-listener", () -> listen(first));
        listener.start();
    }

    /** The store is one of that database's, which nobody else locks. */
    public static OtherProcesses open(
            Address address, List<String> models, Connections connections, EOCooperatingObjectStore store) {
        String database = "database of " + String.join(", ", models);
        if (address.isDatabase()) {
            return new OtherProcesses(database, new PostgreSQLRoute(connections, address.directUrl(), store));
        }
        ChannelName channel = new ChannelName(address, models, connections);
        String first = channel.atStart();
        OtherProcesses others = new OtherProcesses(
                database,
                new BrokerRoute(
                        database,
                        address.findTransport(),
                        first,
                        channel::now,
                        connections::mayCommitYet,
                        store,
                        System::nanoTime));
        LOG.info("The {} hears other processes on the channel {}.", database, first);
        return others;
    }

    public Announcements newAnnouncements() {
        return new Announcements(route);
    }

    private void listen(Route.Listening first) {
        boolean missedSome = false;
        for (Route.Listening next = first; next != null; next = reconnect()) {
            try (Route.Listening listening = next) {
                if (missedSome) {
                    // Only now, or a commit could slip in between.
                    route.relay().invalidateAllObjects();
                    LOG.info("The {} hears other processes again. All its rows count as stale.", database);
                }
                while (closed.getCount() > 0) {
                    listening.hear();
                }
            } catch (IOException | RuntimeException | Error e) {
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
    private Route.@Nullable Listening reconnect() {
        for (long pause = FIRST_PAUSE_MILLIS;
                !isClosedWithin(pause);
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                route.noteDeafness();
                return route.listen();
            } catch (IOException | RuntimeException | Error e) {
                LOG.debug("The {} cannot connect yet. {}", database, describe(e));
            }
        }
        return null;
    }

    /** A transport keeps passwords out of the failures that it expects. Any other may quote one. */
    static String describe(Throwable error) {
        return error instanceof IOException || error instanceof EOException
                ? Text.printable(String.valueOf(error.getMessage()))
                : error.getClass().getName();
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
        route.close();
        try {
            listener.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
