package eo.control;

import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that a thread locks before using it. Locks are re-entrant, and belong to the thread that took them.
 *
 * <pre>{@code
 * ec.lock();
 * try {
 *     ec.saveChanges();
 * } finally {
 *     ec.unlock();
 * }
 * }</pre>
 */
public interface EOLocking {
    /**
     * Waits for the lock and takes it. A call that throws holds nothing new.
     *
     * @throws EODeadlockException if waiting would close a cycle of threads
     * @throws EOLockTimeoutException if the stack has a lock timeout, and it runs out
     * @throws EOAbandonedLockException once, if the last thread to hold this context ended without unlocking it
     * @throws EOLockException if the thread is interrupted while it waits; its interrupt flag stays set
     */
    void lock();

    /**
     * Gives back one hold.
     *
     * @throws EONotLockedException if the current thread has not locked this; the lock stays as it was
     */
    void unlock();

    /** Takes the lock if that needs no waiting. On false, holds nothing new. */
    default boolean tryLock() {
        return tryLock(Duration.ZERO);
    }

    /** Takes the lock if it can be had within the time. On false, holds nothing new. Such a wait is never a deadlock. */
    boolean tryLock(Duration timeout);

    /** Whether the current thread holds the lock, itself or through a context or coordinator. */
    boolean isLockedByCurrentThread();

    /** Runs the work between {@code lock()} and {@code unlock()}. */
    default void withLock(Runnable work) {
        lock();
        try {
            work.run();
        } finally {
            unlock();
        }
    }

    /** Computes a value between {@code lock()} and {@code unlock()}. */
    default <T extends @Nullable Object> T withLock(Supplier<T> work) {
        lock();
        try {
            return work.get();
        } finally {
            unlock();
        }
    }
}
