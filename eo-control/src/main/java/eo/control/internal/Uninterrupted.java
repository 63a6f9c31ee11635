package eo.control.internal;

import java.util.concurrent.TimeUnit;

/** For closing, which often happens because of an interrupt, and must finish all the same. The interrupt stays pending. */
public final class Uninterrupted {
    /** A wait with a limit, which returns whether it ended in time. */
    public interface TimedWait {
        boolean await(long time, TimeUnit unit) throws InterruptedException;
    }

    private Uninterrupted() {}

    /** Hides a pending interrupt from the work. */
    public static void run(Runnable work) {
        boolean interrupted = Thread.interrupted();
        try {
            work.run();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Waits until a time of {@link System#nanoTime}, whatever interrupts come. */
    public static boolean await(TimedWait wait, long deadline) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return wait.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
