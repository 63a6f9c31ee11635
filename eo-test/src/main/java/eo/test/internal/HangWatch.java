package eo.test.internal;

import eo.control.EOLockDiagnostics;
import eo.control.EOLockReport;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Prints the lock report for a test that runs long or times out. It samples while the test runs, because a timeout
 * interrupts the very wait that the report should show.
 */
final class HangWatch {
    static final Duration LONG = Duration.ofSeconds(30);
    private static final long PERIOD_MILLIS = 250;

    private final String test;
    private final long deadline;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final AtomicBoolean printed = new AtomicBoolean();
    private volatile @Nullable EOLockReport last;

    HangWatch(String test, Duration patience) {
        this.test = test;
        this.deadline = System.nanoTime() + patience.toNanos();
        Thread thread = new Thread(this::watch, "eo-test-hang-watch");
        thread.setDaemon(true);
        thread.start();
    }

    private void watch() {
        try {
            while (!stopped.await(PERIOD_MILLIS, TimeUnit.MILLISECONDS)) {
                EOLockReport report = EOLockDiagnostics.report();
                // One taken just after the interrupt would show no waiter.
                if (last == null || hasWaiters(report) || !hasWaiters(last)) {
                    last = report;
                }
                if (System.nanoTime() - deadline > 0) {
                    print("is still running", report);
                    return;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean hasWaiters(EOLockReport report) {
        return report.locks().stream().anyMatch(lock -> !lock.waiters().isEmpty());
    }

    void stop(boolean timedOut) {
        stopped.countDown();
        if (timedOut) {
            print("timed out", Objects.requireNonNullElseGet(last, EOLockDiagnostics::report));
        }
    }

    private void print(String what, EOLockReport report) {
        if (!printed.getAndSet(true)) {
            System.err.println(test + " " + what + ". " + report);
        }
    }
}
