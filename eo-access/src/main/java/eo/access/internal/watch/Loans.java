package eo.access.internal.watch;

import eo.access.internal.driver.Sessions;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.StoreWaits;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loans of one stack's database. Thread-safe. */
public final class Loans implements StoreWaits.Source, AutoCloseable {
    /** Where the connections come from. */
    public interface Pool extends Sessions.Spare {
        /** The same for all the stacks that draw on it. */
        Object identity();

        /** How many connections it has at most, or zero if that is not known. Not for the ordinary path. */
        int size();

        /** How long a borrower waits at most, or null if the pool sees to that. */
        @Nullable
        Duration patience();

        boolean mayInterruptBorrower();

        /** Whether it is the stack's own, which can always be asked through. */
        boolean isOwn();

        /** Closes the idle connections, if they are ours. That may take long. */
        void dropIdle();

        /** Called at each look of the watch. What may block goes to the executor. */
        void tidy(Executor executor);
    }

    final Set<Loan> all = ConcurrentHashMap.newKeySet();
    final Pool pool;
    final Sessions sessions;
    final Timeouts timeouts;
    final Server server;

    /** Two databases with the same have the same tables. It may hold a password. */
    final String url;

    volatile LockPolicy policy = LockPolicy.DEFAULT;
    volatile boolean isClosed;

    /** It is watched until it is closed, and the calls that were under way then have ended. */
    public Loans(Pool pool, Sessions sessions, Timeouts timeouts, String url) {
        this.pool = pool;
        this.sessions = sessions;
        this.timeouts = timeouts;
        this.url = url;
        this.server = Watch.serverAt(url);
        server.databases.add(this);
        StoreWaits.add(this);
    }

    public void usePolicy(LockPolicy stacks) {
        policy = stacks;
    }

    /** For a thread that is about to ask for a connection, on behalf of a store or of the stack. */
    public Loan open(@Nullable ObjectStoreLock store) {
        Loan loan = new Loan(this, store);
        all.add(loan);
        return loan;
    }

    @Override
    public List<DatabaseCall> waits() {
        return all.stream().flatMap(loan -> Stream.ofNullable(loan.call)).toList();
    }

    /** Those that have a connection of this pool, in any stack. */
    List<Loan> lent() {
        return server.loans()
                .filter(loan ->
                        loan.connection != null && loan.isFromPool && loan.loans.pool.identity() == pool.identity())
                .toList();
    }

    /** A source without a pool may hand out one connection to all who ask. */
    public boolean hasLent(Connection connection) throws SQLException {
        long id = sessions.idOf(connection);
        return lent().stream()
                .anyMatch(
                        loan -> loan.connection == connection || (id != Sessions.NO_ID && loan.driversSession() == id));
    }

    public boolean hasOpenTransactions() {
        return all.stream().anyMatch(loan -> loan.inTransaction);
    }

    /** Whether we hold all its connections ourselves. */
    public boolean isExhausted() {
        return isExhaustedBy(lent());
    }

    boolean isExhaustedBy(List<Loan> lent) {
        int size = lent.isEmpty() ? 0 : pool.size();
        return size > 0 && lent.size() >= size;
    }

    /** A line for each connection that we hold. */
    public List<String> describeHolders() {
        return lent().stream()
                .map(loan -> {
                    DatabaseCall call = loan.call;
                    return "A connection is held by " + loan
                            + (loan.staysOpen ? ", for an open transaction" : "")
                            + (call == null
                                    ? ""
                                    : ", and has run for " + TimeUnit.NANOSECONDS.toMillis(call.nanos()) + " ms: "
                                            + call.statement());
                })
                .sorted()
                .toList();
    }

    @Override
    public void close() {
        isClosed = true;
        leaveIfDone();
    }

    /** An open transaction that does nothing may never end. */
    void leaveIfDone() {
        if (isClosed
                && all.stream().allMatch(loan -> loan.staysOpen && loan.call == null)
                && server.databases.remove(this)) {
            StoreWaits.remove(this);
            Watch.leave(server);
        }
    }
}
