package eo.control.internal.queue;

import eo.control.EOEditingContext;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops the JVM from ending under one stack's queued work. Thread-safe, and holds nothing while there is no work.
 *
 * <p>The pools' threads are daemons, because they linger. So one thread that is no daemon lives while they have work, and
 * a shutdown hook covers {@code System.exit}. The hook alone would not do: other hooks close databases meanwhile.
 */
final class ExitGuard {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    /** Too short to notice at an exit, and long enough that a run of short blocks shares one thread. */
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(20);

    private final Runnable finish;
    private final IntSupplier unfinished;

    // Guarded by this object's monitor.
    private final Set<Object> queues = new HashSet<>();
    private final Set<Object> keepingAlive = new HashSet<>();
    private boolean hasKeeper;
    private @Nullable Thread hook;
    private boolean warned;

    /** Both run in the hook. */
    ExitGuard(Runnable finish, IntSupplier unfinished) {
        this.finish = finish;
        this.unfinished = unfinished;
    }

    synchronized void busy(Object queue, boolean keepsAlive) {
        if (keepsAlive && !hasKeeper) {
            Thread keeper = new Thread(null, this::keepAlive, "eo-keep-alive", 0, false);
            keeper.setDaemon(false);
            keeper.start();
            hasKeeper = true;
        }
        if (keepsAlive) {
            keepingAlive.add(queue);
        }
        queues.add(queue);
        if (hook == null) {
            addHook();
        }
    }

    private void addHook() {
        Thread thread = new Thread(null, this::atExit, "eo-exit", 0, false);
        try {
            Runtime.getRuntime().addShutdownHook(thread);
            hook = thread;
        } catch (IllegalStateException exiting) {
            if (!warned) {
                warned = true;
                LOG.warn(
                        "Work was queued while the JVM exits. It is lost unless a shutdown hook waits for its future, or"
                                + " closes the stack.");
            }
        }
    }

    synchronized void idle(Object queue) {
        keepingAlive.remove(queue);
        queues.remove(queue);
        if (queues.isEmpty() && hook != null) {
            try {
                // A hook that stayed would keep an undeployed application's classes.
                Runtime.getRuntime().removeShutdownHook(hook);
                hook = null;
            } catch (IllegalStateException exiting) {
                // It is running, and ends by itself.
            }
        }
    }

    private void atExit() {
        finish.run();
        // Work that comes from here on gets a warning of its own.
        synchronized (this) {
            hook = null;
        }
        int left = unfinished.getAsInt();
        if (left > 0) {
            LOG.warn(
                    "The JVM exits with {} queued blocks or asynchronous saves unfinished. Wait for their futures before"
                            + " System.exit, or raise the close timeout.",
                    left);
        }
    }

    private void keepAlive() {
        do {
            pause();
        } while (staysAlive());
    }

    private synchronized boolean staysAlive() {
        hasKeeper = !keepingAlive.isEmpty();
        return hasKeeper;
    }

    static void pause() {
        // An interrupt would turn the pause into a spin.
        Thread.interrupted();
        LockSupport.parkNanos(PAUSE);
    }

    /** Whether a thread has called {@code System.exit}, from which it will not return. */
    static boolean isExiting(Thread thread) {
        return Arrays.stream(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals("java.lang.Runtime")
                        && frame.getMethodName().equals("exit"));
    }
}
