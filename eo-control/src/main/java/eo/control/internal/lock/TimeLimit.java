package eo.control.internal.lock;

import eo.control.EOFetchSpecification;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The timeouts that were given to the current thread's call. They cover all its statements together, so a store looks
 * here and not at the query in hand.
 */
public final class TimeLimit {
    private static final ThreadLocal<@Nullable TimeLimit> CURRENT = new ThreadLocal<>();

    /** Asking whether a row is free should not fail because the caller's own writes are a moment behind. */
    private static final long LEAST_FOR_QUEUE = Duration.ofSeconds(1).toNanos();

    /** The time for the whole call, as a {@link Patience}. */
    public final long whole;

    /** The time for its waits for rows. Forever leaves that to the stack. */
    public final long forRows;

    /** How long it has been seen to wait for rows. */
    public final AtomicLong waitedForRows = new AtomicLong();

    private final long since;
    private volatile boolean ranOut;

    private TimeLimit(long whole, long since, long forRows) {
        this.whole = whole;
        this.since = since;
        this.forRows = forRows;
    }

    public static @Nullable TimeLimit current() {
        return CURRENT.get();
    }

    /** Runs work under a fetch's timeout, if it has one. */
    public static <T> T ofFetch(EOFetchSpecification<?> fetch, Supplier<T> work) {
        Duration whole = fetch.fetchTimeout().orElse(null);
        return whole == null ? work.get() : within(Patience.of(whole), Patience.FOREVER, work);
    }

    /** As {@link #ofFetch}, with its timeout for row locks too. */
    public static <T> T ofQuery(EOFetchSpecification<?> query, Supplier<T> work) {
        Duration forRows = query.rowLockTimeout().orElse(null);
        return forRows == null ? ofFetch(query, work) : ofFetch(query, () -> ofWaitsForRows(forRows, work));
    }

    /** Runs work that may wait only so long for rows. */
    public static <T> T ofWaitsForRows(Duration forRows, Supplier<T> work) {
        return within(Patience.FOREVER, Patience.of(forRows), work);
    }

    /** Makes the attempts of one call share the stack's timeout for rows. */
    public static <T> T ofAttempts(Supplier<T> work) {
        return within(Patience.FOREVER, Patience.FOREVER, work);
    }

    private static <T> T within(long whole, long forRows, Supplier<T> work) {
        TimeLimit outer = CURRENT.get();
        boolean outerEndsFirst = outer != null
                && outer.whole != Patience.FOREVER
                && (whole == Patience.FOREVER || outer.left() <= whole);
        CURRENT.set(
                outer != null && outerEndsFirst
                        ? new TimeLimit(outer.whole, outer.since, forRows)
                        : new TimeLimit(whole, System.nanoTime(), forRows));
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }

    /** What remains of {@link #whole}. */
    public long left() {
        return Patience.left(whole, since);
    }

    /** How much of a wait for queued work the current thread's call has time for. */
    public static long leftOfCurrent(long wanted) {
        TimeLimit limit = CURRENT.get();
        long left = limit == null || limit.whole == Patience.FOREVER ? wanted : Math.min(wanted, limit.left());
        return limit == null || limit.forRows == Patience.FOREVER
                ? left
                : Math.min(left, Patience.left(Math.max(LEAST_FOR_QUEUE, limit.forRows), limit.since));
    }

    public void noteTimeout() {
        ranOut = true;
    }

    /** Whether a wait has timed out. Another attempt would make the caller wait for longer than it has asked. */
    public boolean hasRunOut() {
        return ranOut;
    }
}
