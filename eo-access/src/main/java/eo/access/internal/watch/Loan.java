package eo.access.internal.watch;

import static java.util.Objects.requireNonNull;

import eo.access.internal.driver.Sessions;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.Patience;
import eo.control.internal.lock.Traces;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One connection, from the moment that a thread asks for it until it gives it back. Only that thread writes here. */
public final class Loan {
    /** The rows that a transaction has locked, newest first. Immutable. */
    public record Held(RowClaim claim, @Nullable Held earlier) {}

    final Loans loans;
    final Thread thread = Thread.currentThread();

    /** How long this save or statement has been seen to wait for rows. The watch adds to it. */
    volatile AtomicLong waitedForRows = new AtomicLong();

    volatile @Nullable Connection connection;
    volatile boolean isFromPool;
    volatile @Nullable DatabaseCall call;
    volatile @Nullable Held held;
    volatile boolean inTransaction;

    /** Whether the transaction lasts as long as a user likes. */
    volatile boolean staysOpen;

    /** Which tenant's tables its plain names lead to. Null if there are no tenants, or nobody has asked. */
    private volatile @Nullable List<String> place;

    /** Advances before anything that may unlock a row, so that what the server said earlier no longer counts. */
    final AtomicInteger releases = new AtomicInteger();

    /** The time that the transaction's owner has left it, as a {@link Patience}, and since when. */
    private volatile long allowed = Patience.FOREVER;

    private volatile long allowedSince;
    private volatile long knownAs = Sessions.NO_ID;

    private final @Nullable ObjectStoreLock store;

    Loan(Loans loans, @Nullable ObjectStoreLock store) {
        this.loans = loans;
        this.store = store;
    }

    /** The caller ends the call, whatever happens. */
    public DatabaseCall start(DatabaseCall.Kind kind, String sql, @Nullable RowClaim wanted) {
        DatabaseCall started = new DatabaseCall(this, kind, sql, wanted);
        call = started;
        return started;
    }

    public void lent(Connection lent, boolean byPool) {
        isFromPool = byPool;
        connection = lent;
    }

    public void beginTransaction(boolean lastsAsUserLikes) {
        inTransaction = true;
        if (lastsAsUserLikes) {
            staysOpen = true;
            loans.server.openTransactions.incrementAndGet();
        }
    }

    public void endWithin(Duration time) {
        allowedSince = System.nanoTime();
        allowed = Patience.of(time);
    }

    public boolean isOutOfTime() {
        return allowed != Patience.FOREVER && System.nanoTime() - allowedSince >= allowed;
    }

    /** Whether its claims may come to be compared with others'. Call it once the transaction has begun. */
    public boolean hasRivals() {
        return loans.server.openTransactions.get() > 0;
    }

    public void isAt(List<String> where) {
        place = where;
    }

    boolean mayShareTablesWith(Loan other) {
        return loans.url.equals(other.loans.url) && (place == null || other.place == null || place.equals(other.place));
    }

    /** For the next save or statement of a long transaction. */
    public void renewPatience() {
        waitedForRows = new AtomicLong();
    }

    public void hold(RowClaim claim) {
        held = new Held(claim, held);
    }

    public @Nullable Held held() {
        return held;
    }

    /** Notes that the transaction is about to let go of rows, and at most these are then known to stay locked. */
    public void keepOnly(@Nullable Held kept) {
        releases.incrementAndGet();
        held = kept;
    }

    /** Call it before the connection goes back, or the pool would seem fuller than it is. */
    public void end() {
        loans.all.remove(this);
        if (inTransaction) {
            releases.incrementAndGet();
        }
        if (staysOpen) {
            staysOpen = false;
            loans.server.openTransactions.decrementAndGet();
        }
    }

    /** Whether it has locked one of these rows, as far as we know ourselves. */
    boolean holdsAnyOf(RowClaim wanted) {
        return Stream.iterate(held, Objects::nonNull, Held::earlier)
                .anyMatch(each -> each.claim().meets(wanted));
    }

    /** Behind a pooler, the number that the driver has means nothing to the server. */
    public void isKnownAs(long session) {
        knownAs = session;
    }

    long session() {
        return knownAs != Sessions.NO_ID ? knownAs : driversSession();
    }

    long driversSession() {
        try {
            return loans.sessions.idOf(requireNonNull(connection));
        } catch (SQLException | RuntimeException givenBack) {
            return Sessions.NO_ID;
        }
    }

    String user() {
        return store == null ? "the stack" : store.nameOfUser(thread);
    }

    @Override
    public String toString() {
        return user() + " on thread " + Traces.nameOf(thread);
    }
}
