package eo.access.internal.sync;

import eo.access.EOChangeTransport;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOChangeRelay;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOUsageException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Through a transport that knows nothing of commits, and may lose messages. Whenever one may be missing, everything counts
 * as stale. A loss that leaves no sign, as with a server that dies before we have heard of it, ends at the next sweep.
 */
final class BrokerRoute implements Route {
    static final Duration SWEEP = Duration.ofMinutes(1);

    private static final long NEVER = Long.MIN_VALUE;
    private static final int MIN_LENGTH = 1_000;
    /** Beyond this a message names entities, which costs the others less than so many rows. */
    private static final int MAX_MESSAGE = 8_000;
    /** How often we look for silent servers. */
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final String database;
    private final EOChangeTransport transport;
    private final EOChangeRelay relay;
    private final Outbox outbox;
    /** Empty if the database cannot be asked just now. */
    private final Supplier<Optional<String>> channelNow;

    private final LongSupplier clock;
    private volatile String channel;
    /** When a commit was last in doubt, until the others have been told a second time. */
    private final AtomicLong doubtedAt = new AtomicLong(NEVER);

    // Confined to the listener, once the stack is built.
    private boolean hasStarted;
    private long staleAt;
    private long sweptAt;

    BrokerRoute(
            String database,
            EOChangeTransport transport,
            String channel,
            Supplier<Optional<String>> channelNow,
            BooleanSupplier mayCommitYet,
            EOCooperatingObjectStore store,
            LongSupplier clock) {
        if (transport.maxLength() < MIN_LENGTH) {
            throw new EOUsageException("A transport has to carry " + MIN_LENGTH + " characters, and "
                    + transport.getClass().getName() + " carries " + transport.maxLength() + ".");
        }
        this.database = database;
        this.transport = transport;
        this.channel = channel;
        this.channelNow = channelNow;
        this.clock = clock;
        this.sweptAt = clock.getAsLong();
        this.staleAt = sweptAt;
        this.relay = new EOChangeRelay(store, Math.min(MAX_MESSAGE, transport.maxLength() - Frame.HEADER - 1));
        this.outbox = new Outbox(
                database,
                new Outbox.Wire() {
                    @Override
                    public void send(String text) throws IOException {
                        transport.send(BrokerRoute.this.channel, text);
                    }

                    @Override
                    public boolean mayGetMore() {
                        return mayCommitYet.getAsBoolean();
                    }

                    @Override
                    public void close() {
                        transport.close();
                    }
                },
                transport.maxLength(),
                relay::messageForEverything);
    }

    @Override
    public EOChangeRelay relay() {
        return relay;
    }

    @Override
    public boolean sendAtCommit(BorrowedConnection link, String message) {
        return false;
    }

    @Override
    public void sendAfterCommit(List<String> messages, boolean isInDoubt) {
        messages.forEach(outbox::add);
        if (isInDoubt) {
            doubtedAt.set(clock.getAsLong());
        }
    }

    @Override
    public Listening listen() throws IOException {
        Hearing hearing = new Hearing(transport.subscribe(channel));
        try {
            if (!hasStarted) {
                // Here and not on the sender's thread, so that a refusal reaches whoever builds the stack.
                transport.send(channel, new Frame(outbox.sender, 0, false, List.of()).text());
                outbox.start();
                hasStarted = true;
            }
            outbox.beatNow();
            for (long start = clock.getAsLong(); !hearing.senders.has(outbox.sender); hearing.receive()) {
                if (clock.getAsLong() - start >= Senders.SILENCE.toNanos()) {
                    throw unheard();
                }
            }
            return hearing;
        } catch (IOException | RuntimeException | Error e) {
            hearing.close();
            throw e;
        }
    }

    private static IOException unheard() {
        return new IOException("A message of its own did not arrive within " + Senders.SILENCE.toSeconds() + " s.");
    }

    /** For as long as we hear nothing, any commit may be missed. */
    @Override
    public void noteDeafness() {
        if (clock.getAsLong() - staleAt >= Senders.SILENCE.toNanos()) {
            countAllAsStale();
        }
    }

    private void countAllAsStale() {
        staleAt = clock.getAsLong();
        relay.invalidateAllObjects();
    }

    @Override
    public void close() {
        outbox.close();
    }

    private final class Hearing implements Listening {
        private final EOChangeTransport.Subscription subscription;
        private final Senders senders = new Senders();
        private long lookedAt = clock.getAsLong();

        Hearing(EOChangeTransport.Subscription subscription) {
            this.subscription = subscription;
        }

        @Override
        public void hear() throws IOException {
            receive();
            long now = clock.getAsLong();
            if (now - lookedAt >= LOOK_NANOS) {
                lookedAt = now;
                lookForSilence(now);
                repeatDoubt(now);
                sweep(now);
            }
        }

        void receive() throws IOException {
            for (String text : subscription.receive()) {
                Frame frame = Frame.read(text);
                if (frame != null) {
                    take(frame);
                } else if (Frame.mayBeOne(text)) {
                    countAllAsStale();
                } else {
                    relay.receive(text);
                }
            }
        }

        private void take(Frame frame) {
            Senders.News news = senders.note(frame, clock.getAsLong());
            if (news == Senders.News.GAP) {
                OtherProcesses.LOG.info(
                        "The {} has missed a message of another process. All its rows count as stale.", database);
                countAllAsStale();
            } else if (news == Senders.News.NEW_SENDER) {
                // So that it knows of us, should we die.
                outbox.beatNow();
            }
            frame.messages().forEach(relay::receive);
        }

        private void lookForSilence(long now) throws IOException {
            List<String> silent = senders.dropSilent(now);
            outbox.servers = Math.max(1, senders.count());
            if (silent.contains(outbox.sender)) {
                throw unheard();
            } else if (!silent.isEmpty()) {
                OtherProcesses.LOG.warn(
                        "The {} has heard nothing from another process for {} s. All its rows count as stale.",
                        database,
                        Senders.SILENCE.toSeconds());
                countAllAsStale();
            }
        }

        /** Such a commit may take effect after all have read its rows again. */
        private void repeatDoubt(long now) {
            long since = doubtedAt.get();
            if (since != NEVER && now - since >= Senders.SILENCE.toNanos() && doubtedAt.compareAndSet(since, NEVER)) {
                outbox.sendEverything();
                countAllAsStale();
            }
        }

        /** After a failover, servers that start later would name the channel after the new primary. */
        private void sweep(long now) throws IOException {
            if (now - sweptAt < SWEEP.toNanos()) {
                return;
            }
            sweptAt = now;
            countAllAsStale();
            String before = channel;
            channel = channelNow.get().orElse(before);
            if (!channel.equals(before)) {
                throw new IOException(
                        "It is on another server now, and so moves to that one's channel. If it has several that take writes, name a channel in the URI.");
            }
        }

        @Override
        public void close() {
            subscription.close();
        }
    }
}
