package eo.test.faults;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EODatabaseException;
import eo.access.EORowLockException;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interrupt leaves no lock or connection held, and the database usable. The extension looks for leaks. */
@Tag("faults")
class InterruptTest extends OnEveryDatabase {
    /** Interrupts work once it is blocked, and returns what it threw. */
    private static Throwable interrupt(Runnable work, Predicate<Thread> isBlocked, Runnable thenRelease) {
        Threads.Job<Throwable> job = Threads.compute("victim", () -> catchThrowable(work::run));
        await().until(() -> isBlocked.test(job.thread()));
        job.thread().interrupt();
        thenRelease.run();
        return job.join();
    }

    private static boolean isIn(Thread thread, String method) {
        return Stream.of(thread.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals(method));
    }

    @Test
    void inALockWait(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        // The waiter has the coordinator by then.
        Runnable release =
                Threads.hold(ec.rootObjectStore().cooperatingObjectStores().get(0));
        assertThat(interrupt(ec::lock, thread -> isIn(thread, "park"), () -> {}))
                .isInstanceOf(EOLockException.class);
        assertThat(stack.lockReport().locks()).hasSize(1);
        release.run();
        assertThat(ec.withLock(() -> book(ec, 1).title())).isEqualTo("Emma");
    }

    @Test
    void inAWaitForAConnection() {
        EOStack stack = closedLater(EOStack.builder().model(MODEL).url(eo.url()).poolSize(1));
        Library.asPeer(stack, holder -> {
            holder.lockObject(book(holder, 1));
            assertThat(interrupt(
                            () -> Library.asPeer(stack, ec -> book(ec, 2)),
                            thread -> isIn(thread, "parkNanos"),
                            () -> {}))
                    .isInstanceOf(EODatabaseException.class)
                    .hasMessageContaining("Interrupted");
        });
        Library.asPeer(stack, ec -> book(ec, 2).setTitle("after"));
        assertThat(stack.lockReport().locks()).isEmpty();
        assertThat(column("select title from book where id = 2")).containsExactly("after");
    }

    /** A driver may or may not give up. Either way the outcome is as reported. */
    @Test
    void inASaveThatWaitsForARow(EOEditingContext holder) {
        holder.lockObject(find(holder, "Counter", 1));
        Throwable failure = interrupt(
                () -> asPeer(ec -> increment(find(ec, "Counter", 1))),
                thread -> isIn(thread, "executeUpdate"),
                holder::revert);
        assertThat(eo.connectionsInUse()).isZero();
        asPeer(ec -> increment(find(ec, "Counter", 1)));
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(failure == null ? 2 : 1);
    }

    @Test
    void inAQueryThatWaitsForARow(EOEditingContext holder) {
        holder.lockObject(book(holder, 1));
        Throwable failure = interrupt(
                () -> asPeer(ec -> ec.objectsWithFetchSpecification(BOOKS.lockingRows(Duration.ofSeconds(30)))),
                thread -> isIn(thread, "executeQuery"),
                holder::revert);
        assertThat(failure == null || failure instanceof EORowLockException)
                .as("%s", failure)
                .isTrue();
        assertThat(eo.connectionsInUse()).isZero();
        asPeer(ec -> ec.lockObject(book(ec, 1), Duration.ofSeconds(1)));
    }

    @Test
    void atEachCallOfAQueryAndASave() {
        int saved = 0;
        AtomicInteger calls = new AtomicInteger();
        for (int strike = 1; strike == 1 || calls.get() >= strike - 1; strike++) {
            int at = strike;
            calls.set(0);
            onJdbcCall(eo, (method, sql) -> {
                if (calls.incrementAndGet() == at) {
                    Thread.currentThread().interrupt();
                }
            });
            Throwable failure = catchThrowable(
                    () -> asPeer(ec -> increment(all(ec, "VersionedCounter").get(0))));
            assertThat(Thread.interrupted())
                    .as("the interrupt at call %d stays pending", at)
                    .isEqualTo(calls.get() >= at);
            saved += failure == null ? 1 : 0;
            assertThat(eo.connectionsInUse()).isZero();
            assertThat(stored("select hits from versioned_counter")).isEqualTo(saved);
        }
        assertThat(saved).isGreaterThan(15);
    }

    @Test
    void atAnyMomentOnAFileH2(@TempDir Path folder) {
        assumeTrue(database == Database.H2);
        try (EOStack stack = EOStack.builder()
                .model(MODEL)
                .url("jdbc:h2:" + folder.resolve("db") + ";CACHE_SIZE=0")
                .build()) {
            stack.createSchema();
            Threads.Job<Void> saver = Threads.start("saver", () -> {
                for (int saved = 0; saved < 100; ) {
                    try {
                        Library.asPeer(
                                stack,
                                ec -> newAuthor(
                                        ec, "author " + all(ec, "Author").size()));
                        saved++;
                    } catch (EODatabaseException e) {
                        assertThat(e).hasMessageContaining("Interrupted during connection acquisition");
                    }
                    Thread.interrupted();
                }
            });
            await().atMost(Duration.ofSeconds(50))
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> {
                        saver.thread().interrupt();
                        return saver.task().isDone();
                    });
            saver.join();
            Library.asPeer(stack, ec -> assertThat(all(ec, "Author")).hasSize(100));
        }
    }
}
