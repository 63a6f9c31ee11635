package eo.access.internal.sync;

import eo.control.internal.Daemons;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends this server's frames, on a thread of its own, so that no save waits for the broker. What it cannot hold or send
 * it drops, and the next frame that gets through says that everything has changed. Thread-safe.
 */
final class Outbox {
    /** How often a server with nothing to say gives a sign of life. */
    static final Duration BEAT = Duration.ofSeconds(1);

    private static final int MAX_CHARACTERS = 4_000_000;
    /** Each server's frame goes to each server. With so long a pause for each pair, a broker delivers at most 50,000 a second. */
    private static final long PAUSE_NANOS = 20_000;

    private static final long LEAST_PAUSE_NANOS = 1_000_000;

    /** How long a closed stack waits for a transaction that it does not own. */
    private static final Duration LINGER = Duration.ofMinutes(1);

    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long CLOSE_MILLIS = 3_000;
    private static final String NOTHING = "";

    /** Where the frames go. */
    interface Wire {
        void send(String text) throws IOException;

        /** Whether a transaction is under way, whose messages a closed stack still has to send. */
        boolean mayGetMore();

        /** After the last frame. */
        void close();
    }

    final String sender = UUID.randomUUID().toString();
    /** How many servers are heard, this one included. The listener sets it. */
    volatile int servers = 1;

    private final String database;
    private final Wire wire;
    private final int room;
    private final Supplier<String> everything;
    private final BlockingQueue<String> waiting = new LinkedBlockingQueue<>();
    private final AtomicInteger characters = new AtomicInteger();
    private final AtomicBoolean hasLostSome = new AtomicBoolean();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread = Daemons.named("eo-process-sender", this::run);

    private volatile long closedAt;

    // Confined to the thread.
    private long number;
    private boolean isFailing;

    Outbox(String database, Wire wire, int maxLength, Supplier<String> everything) {
        this.database = database;
        this.wire = wire;
        this.room = maxLength - Frame.HEADER;
        this.everything = everything;
    }

    void start() {
        thread.start();
    }

    void add(String message) {
        if (characters.addAndGet(message.length()) <= MAX_CHARACTERS) {
            waiting.add(message);
        } else {
            characters.addAndGet(-message.length());
            sendEverything();
        }
    }

    void sendEverything() {
        hasLostSome.set(true);
        beatNow();
    }

    void beatNow() {
        if (waiting.isEmpty()) {
            waiting.add(NOTHING);
        }
    }

    private void run() {
        for (boolean isOver = false; !isOver; ) {
            try {
                isOver = sendNext();
            } catch (InterruptedException e) {
                // Only closing the stack ends this thread.
            }
        }
        wire.close();
    }

    /** Returns whether that was the end. If that comes without a last frame, the others take this server for dead. */
    private boolean sendNext() throws InterruptedException {
        String first = waiting.poll(BEAT.toNanos(), TimeUnit.NANOSECONDS);
        boolean isClosed = closed.getCount() == 0;
        boolean isDone = isClosed && !wire.mayGetMore();
        List<String> messages = take(Objects.requireNonNullElse(first, NOTHING));
        boolean isLast = isDone && waiting.isEmpty();
        boolean wasSent = send(new Frame(sender, ++number, isLast, messages));
        if (isLast || (isClosed && (!wasSent || System.nanoTime() - closedAt > LINGER.toNanos()))) {
            return true;
        }
        if (!isClosed
                && (closed.await(wasSent ? pauseAfter(messages) : RETRY_NANOS, TimeUnit.NANOSECONDS) || !wasSent)) {
            beatNow();
        }
        return false;
    }

    /** In which the next frame fills up. After a full one, more are waiting already. */
    private long pauseAfter(List<String> messages) {
        return messages.stream().mapToInt(String::length).sum() > room / 2
                ? 0
                : Math.min(BEAT.toNanos(), Math.max(LEAST_PAUSE_NANOS, PAUSE_NANOS * servers * servers));
    }

    /** As many as fit in a frame. */
    private List<String> take(String first) {
        List<String> messages = new ArrayList<>();
        boolean isEverything = hasLostSome.getAndSet(false);
        int used = 0;
        for (String next = first;
                next != null;
                next = pollIfAtMost(isEverything ? Integer.MAX_VALUE : room - used - 1)) {
            characters.addAndGet(-next.length());
            if (!next.isEmpty() && !isEverything) {
                messages.add(next);
                used += next.length() + 1;
            }
        }
        return isEverything ? List.of(everything.get()) : messages;
    }

    private @Nullable String pollIfAtMost(int length) {
        String next = waiting.peek();
        return next == null || next.length() > length ? null : waiting.poll();
    }

    private boolean send(Frame frame) {
        try {
            wire.send(frame.text());
            if (isFailing) {
                OtherProcesses.LOG.info("The {} reaches other processes again.", database);
            }
            isFailing = false;
        } catch (IOException | RuntimeException | Error e) {
            if (!isFailing) {
                OtherProcesses.LOG.warn(
                        "The {} cannot tell other processes of its commits, and will try again. Saves go on. {}",
                        database,
                        OtherProcesses.describe(e));
            }
            isFailing = true;
            hasLostSome.compareAndSet(false, !frame.messages().isEmpty());
        }
        return !isFailing;
    }

    /** Sends what is waiting, if the broker takes it promptly. It does not wait for a transaction that is under way. */
    void close() {
        closedAt = System.nanoTime();
        closed.countDown();
        beatNow();
        if (thread.getState() == Thread.State.NEW) {
            wire.close();
        }
        if (wire.mayGetMore()) {
            return;
        }
        try {
            thread.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
