package eo.test.server;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.meet;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EODeadlockException;
import eo.control.EOEditingContext;
import eo.control.EOMergePolicy;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Rings of threads, in which each holds a context, a row or a connection, and then asks for what the next one holds. */
class CycleSoakTest extends ServerCase {
    private static final int LONGEST_RING = 4;
    private static final int ROUND = 5_000;

    private enum Held {
        CONTEXT,
        ROW,
        CONNECTION
    }

    /** One of several that play at once, each on rows of its own. */
    private final class Lane {
        private final EOStack stack = ownStack(builder -> builder.poolSize(LONGEST_RING * 2));
        private final EOStack poolOfOne = ownStack(builder -> builder.poolSize(1));
        private final Random random;
        private final int firstRow;

        Lane(int number) {
            this.random = new Random(number);
            this.firstRow = 100 + number * LONGEST_RING;
        }

        /** Returns how long the cycle stood. */
        Duration playRing() {
            int size = 1 + random.nextInt(LONGEST_RING);
            List<Held> kinds = new ArrayList<>(List.of(random.nextBoolean() ? Held.ROW : Held.CONNECTION));
            while (kinds.size() < size) {
                kinds.add(List.of(Held.values()).get(random.nextInt(kinds.contains(Held.CONNECTION) ? 2 : 3)));
            }
            List<RowUse> uses = Stream.generate(
                            () -> List.of(RowUse.SAVE, RowUse.BULK_UPDATE, RowUse.LOCK_OBJECT, RowUse.LOCKING_FETCH)
                                    .get(random.nextInt(4)))
                    .limit(size)
                    .toList();
            List<EOEditingContext> holders = IntStream.range(0, size)
                    .mapToObj(i -> named(kinds.get(i) == Held.CONNECTION ? poolOfOne : stack, "holder " + i))
                    .toList();
            CountDownLatch allHold = new CountDownLatch(size);
            AtomicLong closed = new AtomicLong();
            Queue<Throwable> errors = new ConcurrentLinkedQueue<>();
            AtomicLong ended = new AtomicLong();
            together(
                    size,
                    i -> holders.get(i).withLock(() -> {
                        EOEditingContext mine = holders.get(i);
                        if (kinds.get(i) != Held.CONTEXT) {
                            mine.lockObject(find(mine, "Counter", firstRow + i));
                        }
                        closed.set(System.nanoTime());
                        meet(allHold);
                        int next = (i + 1) % size;
                        try {
                            switch (kinds.get(next)) {
                                case CONTEXT -> holders.get(next).withLock(() -> {});
                                case CONNECTION ->
                                    Library.asPeer(poolOfOne, ec -> ec.countWithFetchSpecification(BOOKS));
                                case ROW ->
                                    Library.asPeer(stack, ec -> {
                                        ec.setMergePolicy(EOMergePolicy.OVERWRITE);
                                        ec.refreshObject(find(ec, "Counter", firstRow + next));
                                        uses.get(i).on(ec, firstRow + next);
                                    });
                            }
                        } catch (RuntimeException e) {
                            ended.set(System.nanoTime());
                            errors.add(e);
                        }
                    }));
            assertThat(errors)
                    .as("%s %s", kinds, uses)
                    .singleElement()
                    .satisfies(error -> assertThat(error)
                            .isInstanceOf(EODeadlockException.class)
                            .hasMessageContainingAll(IntStream.range(0, size)
                                    .mapToObj(i -> "(holder " + i + ")")
                                    .toArray(String[]::new)));
            return Duration.ofNanos(ended.get() - closed.get());
        }
    }

    private Duration longestOfRings(int lanes, int ringsInEach) {
        eo.sql("insert into counter(id, hits) select x, 0 from " + database.series(100, 100 + lanes * LONGEST_RING));
        List<Lane> all = IntStream.range(0, lanes).mapToObj(Lane::new).toList();
        Queue<Duration> times = new ConcurrentLinkedQueue<>();
        // In rounds, since a helper of the tests waits for less than a minute.
        for (int done = 0; done < ringsInEach; done += 25) {
            int rings = Math.min(25, ringsInEach - done);
            together(
                    lanes,
                    lane -> IntStream.range(0, rings)
                            .forEach(ring -> times.add(all.get(lane).playRing())));
        }
        assertThat(times).hasSize(lanes * ringsInEach);
        List<Duration> sorted = times.stream().sorted().toList();
        System.out.printf(
                "%s: %d cycles ended after a median of %d ms, and at most %d ms.%n",
                database,
                sorted.size(),
                sorted.get(sorted.size() / 2).toMillis(),
                sorted.get(sorted.size() - 1).toMillis());
        return sorted.get(sorted.size() - 1);
    }

    @Test
    void eachRingEndsByName() {
        assertThat(longestOfRings(4, 6)).isPositive();
    }

    @Test
    @Tag("long")
    @Timeout(300)
    void eachOfAThousandEndsWithinTwoSeconds() {
        assertThat(longestOfRings(8, 125)).isLessThan(Duration.ofSeconds(2));
    }

    /**
     * All keep to one order: a shared context, the first pool, row 1, the second pool, row 2. An operation is one request.
     * Now and then a holder stays until the others' waits are old enough to be looked at.
     */
    private void contend(int operations) {
        int threads = 8;
        EOStack stack = ownStack(builder -> builder.poolSize(4).snapshotMaxAge(Duration.ZERO));
        EOStack secondPool = ownStack(builder -> builder.poolSize(1));
        EOEditingContext cart = named(stack, "cart");
        AtomicInteger counted = new AtomicInteger();
        // In rounds, as above.
        for (int done = 0; done < operations; done += ROUND) {
            int share = Math.min(ROUND, operations - done) / threads;
            int seed = done;
            together(threads, thread -> {
                Random random = new Random(seed + thread);
                for (int i = 0; i < share; i++) {
                    boolean lingers = i == share * thread / threads && (seed / ROUND + thread) % 4 == 0;
                    int id = 1 + random.nextInt(2);
                    switch (lingers ? random.nextInt(2) : random.nextInt(4)) {
                        case 0 -> Library.asPeer(stack, ec -> countLocked(ec, id, lingers, counted));
                        case 1 ->
                            cart.withLock(() -> Library.asPeer(stack, ec -> {
                                countLocked(ec, 1, lingers, counted);
                                Library.asPeer(secondPool, second -> RowUse.BULK_UPDATE.on(second, 2));
                            }));
                        case 2 -> cart.withLock(() -> RowUse.BULK_UPDATE.on(cart, id));
                        default -> Library.asPeer(id == 2 ? secondPool : stack, ec -> RowUse.BULK_UPDATE.on(ec, id));
                    }
                }
            });
        }
        assertThat(((Number) stored("select sum(hits) from counter")).intValue())
                .isPositive()
                .isEqualTo(counted.get());
    }

    private static void countLocked(EOEditingContext ec, int id, boolean lingers, AtomicInteger counted) {
        increment(ec.objectsWithFetchSpecification(counters("id = %@", id).lockingRows(Duration.ofSeconds(30)))
                .get(0));
        counted.incrementAndGet();
        if (lingers) {
            await().pollDelay(Duration.ofMillis(400)).until(() -> true);
        }
    }

    @Test
    void contentionWithoutACycleRaisesNoAlarm() {
        contend(2_000);
    }

    @Test
    @Tag("long")
    @Tag("faults")
    @Timeout(3_600)
    void norDoManyOperations() {
        int operations = database == Database.H2 ? 100_000 : 10_000;
        contend(Integer.getInteger("eo.operations", Boolean.getBoolean("eo.soak") ? 10 * operations : operations));
    }
}
