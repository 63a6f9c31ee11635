package eo.access.internal.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOChangeTransport;
import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The test is the listener, and moves the clock. */
class BrokerRouteTest {
    private final EOStack stack = EOStack.builder()
            .model(EOModel.builder("Notes")
                    .entity("Note", e -> e.primaryKey("id", Long.class))
                    .build())
            .build();
    private final EOEditingContext watcher = stack.newEditingContext();
    private final AtomicInteger staleness = new AtomicInteger();
    private final AtomicLong clock = new AtomicLong();
    private final AtomicReference<String> channel = new AtomicReference<>("first");
    private final Wire wire = new Wire();
    private final BrokerRoute route = new BrokerRoute(
            "database",
            wire,
            "first",
            () -> Optional.of(channel.get()),
            () -> false,
            new EODatabaseContext(stack.database("Notes")),
            clock::get);
    private Route.Listening listening;

    /** Gives the route's frames back to it, until it is cut. */
    private static final class Wire implements EOChangeTransport, EOChangeTransport.Subscription {
        final BlockingQueue<String> arriving = new LinkedBlockingQueue<>();
        final BlockingQueue<String> sent = new LinkedBlockingQueue<>();
        final Semaphore isOpen = new Semaphore(1);
        volatile boolean isCut;
        volatile String subscribed;

        @Override
        public int maxLength() {
            return 1_000;
        }

        @Override
        public void send(String channel, String message) {
            isOpen.acquireUninterruptibly();
            isOpen.release();
            if (!isCut) {
                arriving.add(message);
            }
            sent.add(message);
        }

        @Override
        public Subscription subscribe(String channel) {
            subscribed = channel;
            return this;
        }

        @Override
        public List<String> receive() {
            List<String> messages = new ArrayList<>();
            arriving.drainTo(messages);
            return messages;
        }

        @Override
        public void close() {}
    }

    @BeforeEach
    void listen() throws IOException {
        watcher.withLock(() -> watcher.addListener(new EOEditingContextListener() {
            @Override
            public void changedElsewhere(EOEditingContext ec, Set<String> entityNames) {
                staleness.incrementAndGet();
            }
        }));
        listening = route.listen();
    }

    @AfterEach
    void close() {
        route.close();
        watcher.close();
        stack.close();
    }

    /** Whether anything has become stale once this time has passed, at whose end our own frame and these arrive. */
    private boolean isStaleAfter(Duration time, String... frames) throws Exception {
        clock.addAndGet(time.toNanos());
        if (!wire.isCut) {
            wire.sent.clear();
            route.sendAfterCommit(List.of(route.relay().messageForEverything()), false);
            awaitSent(" A");
        }
        wire.arriving.addAll(List.of(frames));
        listening.hear();
        return isStale();
    }

    private void awaitSent(String end) throws InterruptedException {
        for (String frame = ""; !frame.endsWith(end); ) {
            frame = wire.sent.take();
        }
    }

    private boolean isStale() {
        watcher.withLock(() -> {});
        return staleness.getAndSet(0) > 0;
    }

    @Test
    void aServerThatFallsSilentCountsAfterFiveSecondsAndOneThatClosesNever() throws Exception {
        assertThat(isStaleAfter(Duration.ZERO, "eof1 closes 7", "eof1 closes 8 last"))
                .isFalse();
        assertThat(isStaleAfter(Duration.ofSeconds(10), "eof1 dies 3")).isFalse();
        assertThat(isStaleAfter(Duration.ofMillis(4_900))).isFalse();
        assertThat(isStaleAfter(Duration.ofMillis(100))).isTrue();
        assertThat(isStaleAfter(Duration.ofSeconds(10))).isFalse();
    }

    @Test
    void aGapAndALaterVersionCountAtOnce() throws Exception {
        assertThat(isStaleAfter(Duration.ZERO, "eof1 a 1", "eof1 b 9", "eof1 a 2", "not ours"))
                .isFalse();
        assertThat(isStaleAfter(Duration.ZERO, "eof1 a 4")).isTrue();
        assertThat(isStaleAfter(Duration.ZERO, "eof2 whatever")).isTrue();
    }

    @Test
    void eachMinuteCountsWhateverIsHeardAndFollowsAFailover() throws Exception {
        assertThat(isStaleAfter(Duration.ofSeconds(59))).isFalse();
        assertThat(isStaleAfter(Duration.ofSeconds(1))).isTrue();
        channel.set("second");
        assertThatThrownBy(() -> isStaleAfter(Duration.ofMinutes(1))).hasMessageContaining("another server");
        listening = route.listen();
        assertThat(wire.subscribed).isEqualTo("second");
    }

    @Test
    void aListenerThatMissesItsOwnFramesGivesUpAndCountsWhileItIsDeaf() throws Exception {
        wire.isOpen.acquire();
        wire.isCut = true;
        wire.isOpen.release();
        wire.sent.clear();
        route.sendAfterCommit(List.of("eo1 x E:Lost"), false);
        awaitSent("E:Lost");
        listening.hear();
        assertThatThrownBy(() -> isStaleAfter(Duration.ofSeconds(5))).hasMessageContaining("did not arrive");

        route.noteDeafness();
        assertThat(isStale()).isTrue();
        route.noteDeafness();
        assertThat(isStale()).isFalse();
        clock.addAndGet(Senders.SILENCE.toNanos());
        route.noteDeafness();
        assertThat(isStale()).isTrue();
    }

    @Test
    void aCommitInDoubtCountsAgainOnceItHasHadTimeToTakeEffect() throws Exception {
        route.sendAfterCommit(List.of(), true);
        assertThat(isStaleAfter(Duration.ofSeconds(4))).isFalse();
        assertThat(isStaleAfter(Duration.ofSeconds(1))).isTrue();
        awaitSent(" A");
    }

    @Test
    void whatOverflowsTheOutboxGoesOutAsEverything() throws Exception {
        wire.isOpen.acquire();
        route.sendAfterCommit(Collections.nCopies(10_000, "x".repeat(900)), false);
        wire.isOpen.release();

        List<String> frames = new ArrayList<>();
        while (frames.isEmpty() || !frames.get(frames.size() - 1).endsWith(" A")) {
            frames.add(wire.sent.take());
        }
        assertThat(frames).hasSizeLessThan(10);
    }
}
