package eo.test.locking;

import static eo.test.EOConditions.isWaiting;
import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.compute;
import static eo.test.fixture.Threads.readLock;
import static eo.test.fixture.Threads.start;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EODatabaseContext;
import eo.access.EOStack;
import eo.control.EOAbandonedLockException;
import eo.control.EODeadlockException;
import eo.control.EOEditingContext;
import eo.control.EOLockScope;
import eo.control.EOLocking;
import eo.control.EOSharedEditingContext;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.Threads.Job;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("locks")
class DeadlockTest extends LibraryCase {
    private EOEditingContext named(String name) {
        EOEditingContext ec = eo.stack().newEditingContext();
        ec.setName(name);
        return ec;
    }

    /** Each thread takes its own lock and then its neighbour's. Returns what the victims were told. */
    private static List<String> ring(List<? extends EOLocking> locks, ThreadFactory factory) {
        Phaser allHold = new Phaser(locks.size());
        List<Job<String>> jobs = IntStream.range(0, locks.size())
                .mapToObj(i -> compute(
                        factory,
                        () -> locks.get(i).withLock(() -> {
                            allHold.arriveAndAwaitAdvance();
                            try {
                                locks.get((i + 1) % locks.size()).withLock(() -> {});
                                return null;
                            } catch (EODeadlockException e) {
                                return e.getMessage();
                            }
                        })))
                .toList();
        return jobs.stream().map(Job::join).filter(Objects::nonNull).toList();
    }

    @Test
    void aThousandDeadlocksEachHaveOneVictim(EOStack stack) {
        Random random = new Random(3);
        List<Supplier<EOLocking>> kinds = List.of(
                stack::newEditingContext,
                stack::newCoordinator,
                () -> new EOEditingContext(stack.newCoordinator(EOLockScope.PER_OPERATION)),
                () -> stack.newCoordinator().cooperatingObjectStores().get(0));
        for (int round = 0; round < 1000; round++) {
            List<EOLocking> locks = random.ints(2 + round % 3, 0, kinds.size())
                    .mapToObj(kind -> kinds.get(kind).get())
                    .toList();
            assertThat(ring(locks, Thread::new)).hasSize(1);
        }
    }

    @Test
    @SuppressWarnings("ThreadPriorityCheck") // Yielding only adds contention.
    void aMillionOrderedAcquisitionsReportNone(EOStack stack) {
        EOSharedEditingContext shared = stack.sharedEditingContext();
        List<EOLocking> ordered = List.of(stack.newEditingContext(), stack.newCoordinator(), stack.newEditingContext());
        int[] counts = new int[ordered.size()];
        LongAdder contended = new LongAdder();
        together(4, thread -> {
            Random random = new Random(thread);
            for (int i = 0; i < 125_000; i++) {
                int outer = random.nextInt(2);
                boolean writes = i % 1000 == 0;
                if (!ordered.get(outer).tryLock()) {
                    contended.increment();
                    ordered.get(outer).lock();
                }
                counts[outer]++;
                if (i % 16 == 0) {
                    // Makes the others pile up, also on a machine with one core.
                    Thread.yield();
                }
                (writes ? shared : readLock(shared))
                        .withLock(() -> ordered.get(2).withLock(() -> counts[2]++));
                ordered.get(outer).unlock();
            }
        });
        assertThat(Arrays.stream(counts).sum()).isEqualTo(1_000_000);
        assertThat(contended.sum()).isGreaterThan(1000);
    }

    @Test
    void theMessageNamesEachThreadItsLocksAndItsStack() {
        EOEditingContext orders = named("orders");
        EOEditingContext stock = named("stock");
        Job<Void> packer = orders.withLock(() -> {
            Job<Void> job = start("packer", () -> stock.withLock(() -> orders.withLock(() -> {})));
            await().until(isWaitingFor(job.thread(), orders));
            assertThat(stock.tryLock(Duration.ofMillis(10))).isFalse();

            String message = catchThrowableOfType(EODeadlockException.class, stock::lock)
                    .getMessage()
                    .replaceAll(" #\\d+", "");

            assertThat(message)
                    .contains(
                            "'" + Thread.currentThread().getName()
                                    + "' holds coordinator of editing context (orders) and wants coordinator of editing context (stock)",
                            "'packer' holds coordinator of editing context (stock) and wants coordinator of editing context (orders)");
            assertThat(message.split("Thread 'packer'", -1))
                    .hasSize(2)
                    .allMatch(part -> part.contains("DeadlockTest.java") && !part.contains("eo.control.internal"));
            return job;
        });
        packer.join();
    }

    @Test
    void aCycleMayRunThroughTwoStacksAndAChannel(EOStack stack) {
        try (EOStack other = EOStack.builder().model(MODEL).build()) {
            EOEditingContext ec = stack.newEditingContext();
            EOLocking channel = ec.withLock(() -> EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                    .availableChannel());
            assertThat(ring(List.of(ec, other.newEditingContext(), channel), Thread::new))
                    .singleElement()
                    .asString()
                    .contains("channel #");
        }
    }

    @Test
    void aCycleMayRunThroughAReadHold(EOStack stack) {
        EOSharedEditingContext shared = stack.sharedEditingContext();
        EOEditingContext ec = named("report");
        Job<Void> reader = ec.withLock(() -> {
            Job<Void> job = start("reader", () -> readLock(shared).withLock(() -> ec.withLock(() -> {})));
            await().until(isWaiting(job.thread()));
            assertThatThrownBy(shared::lock)
                    .isInstanceOf(EODeadlockException.class)
                    .hasMessageContainingAll(
                            "wants to write to shared editing context", "'reader' holds the read lock");
            return job;
        });
        reader.join();
    }

    @Test
    void aCycleMayRunThroughAWriterThatStillWaits(EOStack stack) {
        EOSharedEditingContext shared = stack.sharedEditingContext();
        EOEditingContext ec = named("report");
        List<Job<Void>> others = ec.withLock(() -> {
            Job<Void> reader = start("reader", () -> readLock(shared).withLock(() -> ec.withLock(() -> {})));
            await().until(isWaiting(reader.thread()));
            Job<Void> writer = start("writer", () -> shared.withLock(() -> {}));
            await().until(isWaitingFor(writer.thread(), shared));
            assertThatThrownBy(shared::lockForReading)
                    .isInstanceOf(EODeadlockException.class)
                    .hasMessageContainingAll("'reader'", "'writer'");
            return List.of(reader, writer);
        });
        others.forEach(Job::join);
    }

    @Test
    void virtualThreadsAreCoveredToo(EOStack stack) throws Exception {
        assumeTrue(Runtime.version().feature() >= 21, "this JDK has no virtual threads");
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory virtual = (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        for (int round = 0; round < 100; round++) {
            assertThat(ring(List.of(named("a"), named("b"), named("c")), virtual))
                    .singleElement()
                    .asString()
                    .containsPattern("Thread #\\d+ holds");
        }

        EOEditingContext ec = named("crowded");
        IntStream.range(0, 5000)
                .mapToObj(i -> compute(
                        virtual, Executors.callable(() -> ec.withLock(() -> increment(find(ec, "Counter", 1))))))
                .toList()
                .forEach(Job::join);
        assertThat(ec.withLock(() -> find(ec, "Counter", 1).valueForKey("hits")))
                .isEqualTo(5000);

        eo.expectReclaimedLocks(1);
        compute(virtual, Executors.callable(ec::lock)).join();
        assertThatThrownBy(ec::lock).isInstanceOf(EOAbandonedLockException.class);
    }
}
