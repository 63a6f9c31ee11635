package eo.access.internal.watch;

import static java.util.Objects.requireNonNull;

import eo.control.internal.lock.Patience;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The timeouts of one call. The watch's thread enforces them. */
final class CallLimits {
    /** A statement may only be slow, so without the server's word it gets at least this long. So does a full pool. */
    static final long BENEFIT_OF_DOUBT = TimeUnit.SECONDS.toNanos(1);

    private CallLimits() {}

    /** How long the call may wait for rows, together with the others of its save or fetch. */
    static long forRows(DatabaseCall call) {
        return isGivenForRows(call) ? requireNonNull(call.limit).forRows : call.loan.loans.policy.timeout;
    }

    static boolean isGivenForRows(DatabaseCall call) {
        return call.limit != null && call.limit.forRows != Patience.FOREVER;
    }

    /** A plain query can wait only for a whole table, and only once, so there is no need to ask before its time is up. */
    static boolean mayRunOutOnRows(DatabaseCall call) {
        long limit = forRows(call);
        return limit != Patience.FOREVER && (call.mayLockRows() || call.nanos() >= limit);
    }

    static void enforce(DatabaseCall call) {
        if (call.verdict() != null) {
            call.stopper().insist();
            return;
        }
        Verdict verdict = call.kind == DatabaseCall.Kind.CONNECTING ? onConnecting(call) : onStatement(call);
        if (verdict != null) {
            call.stop(verdict);
        }
    }

    private static @Nullable Verdict onConnecting(DatabaseCall call) {
        Loans loans = call.loan.loans;
        Duration patience = call.patience != null ? call.patience : loans.pool.patience();
        if (loans.isClosed) {
            return new Verdict(Verdict.Kind.OUT_OF_TIME, "the stack was closed");
        } else if (isOutOfTime(call)) {
            return ofFetch(call);
        } else if (patience != null && call.nanos() >= Patience.of(patience)) {
            return new Verdict(Verdict.Kind.OUT_OF_TIME, "none came within " + patience.toMillis() + " ms");
        } else if (!isGivenForRows(call)) {
            return null;
        }
        long limit = loans.isExhausted()
                ? Math.max(BENEFIT_OF_DOUBT, forRows(call))
                : forRows(call) + Timeouts.GRACE_FOR_ROWS.toNanos();
        return call.nanos() < limit
                ? null
                : new Verdict(
                        Verdict.Kind.OUT_OF_TIME,
                        "none came within the timeout of " + millis(forRows(call)) + " ms that the call was given");
    }

    private static boolean isOutOfTime(DatabaseCall call) {
        return call.limit != null && call.limit.left() == Patience.NONE;
    }

    private static Verdict ofFetch(DatabaseCall call) {
        return new Verdict(
                Verdict.Kind.OUT_OF_TIME,
                "the fetch took longer than its timeout of " + millis(requireNonNull(call.limit).whole) + " ms");
    }

    /** For a statement that is about to start. Each of a fetch's many may be too quick for the watch. */
    static @Nullable Verdict onStart(DatabaseCall call) {
        if (call.kind == DatabaseCall.Kind.CONTROL) {
            return null;
        }
        return call.loan.isOutOfTime()
                ? new Verdict(Verdict.Kind.OUT_OF_TIME, "the transaction has taken longer than its timeout")
                : isOutOfTime(call) ? ofFetch(call) : null;
    }

    private static @Nullable Verdict onStatement(DatabaseCall call) {
        Duration statementTimeout = call.loan.loans.timeouts.statement();
        boolean hasOwnTimeout = call.limit != null && call.limit.whole != Patience.FOREVER;
        long given = isGivenForRows(call) ? forRows(call) : 0;
        Verdict late = onStart(call);
        if (late != null) {
            return late;
        } else if (!hasOwnTimeout && call.nanos() - given >= Patience.of(statementTimeout)) {
            return new Verdict(
                    Verdict.Kind.OUT_OF_TIME,
                    "it took longer than the stack's statementTimeout of " + statementTimeout.toMillis() + " ms");
        }
        Obstacles obstacles = call.obstacles();
        long limit = forRows(call);
        if (limit == Patience.FOREVER || obstacles == null || !call.countsAsWaiting(obstacles)) {
            return null;
        }
        boolean isSure = obstacles.showsWait();
        return call.waitedForRows().get() < (isSure ? limit : Math.max(limit, BENEFIT_OF_DOUBT))
                ? null
                : new Verdict(
                        Verdict.Kind.WAITED_FOR_ROWS,
                        "it " + (isSure ? "waited" : "seems to have waited")
                                + " too long for a row that another transaction has locked. "
                                + (isGivenForRows(call) ? "The call's timeout" : "The stack's lock timeout") + " is "
                                + millis(limit) + " ms");
    }

    private static long millis(long nanos) {
        return TimeUnit.NANOSECONDS.toMillis(nanos);
    }
}
