package eo.test.async;

import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.compute;
import static eo.test.fixture.Threads.pass;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EOBackgroundSettings;
import eo.control.EOEditingContext;
import eo.control.EOLockReport;
import eo.control.EOObjectStoreCoordinator;
import eo.test.fixture.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code stack.close()} waits for. */
@Tag("locks")
@Timeout(60)
class ClosingTest extends BackgroundCase {
    private static final int SAVES = 20;
    private static final EOBackgroundSettings PATIENT =
            EOBackgroundSettings.defaults().withCloseTimeout(Duration.ofSeconds(50));

    private final CountDownLatch mayWrite = new CountDownLatch(1);
    private final List<CompletableFuture<Void>> saves = new ArrayList<>();

    private EOStack stackWithSavesHeldBack() {
        EOStack stack = stackWith(PATIENT);
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("commit")) {
                pass(mayWrite);
            }
        });
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            for (int i = 0; i < SAVES; i++) {
                increment(find(ec, "Counter", 1));
                saves.add(ec.saveChangesAsync());
            }
        });
        return stack;
    }

    /** A closer that does not wait ends, and the test's assertions then say what it left behind. */
    private static void awaitWaitingOrEnded(Thread closer) {
        await().until(() ->
                !closer.isAlive() || (closer.getState() == Thread.State.TIMED_WAITING && !closer.isInterrupted()));
    }

    private void assertAllSaved() {
        assertThat(saves).allMatch(save -> save.isDone() && !save.isCompletedExceptionally());
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(SAVES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptLosesNoSaveAndStaysPending(boolean beforeClosing) {
        EOStack stack = stackWithSavesHeldBack();
        Threads.Job<Boolean> closer = compute("closer", () -> {
            if (beforeClosing) {
                Thread.currentThread().interrupt();
            }
            stack.close();
            return Thread.interrupted();
        });
        awaitWaitingOrEnded(closer.thread());
        if (!beforeClosing) {
            closer.thread().interrupt();
            awaitWaitingOrEnded(closer.thread());
        }
        mayWrite.countDown();
        assertThat(closer.join()).as("the interrupt is pending").isTrue();
        assertAllSaved();
    }

    @Test
    void blocksThatAnInterruptedCloserRunsItselfDoNotSeeTheInterrupt() throws Exception {
        EOStack stack = stackWith(PATIENT);
        EOEditingContext ec = stack.newEditingContext();
        ec.setExecutor(single);
        List<Boolean> interrupted = single.submit(() -> {
                    CompletableFuture<Boolean> inBlock =
                            ec.perform(() -> Thread.currentThread().isInterrupted());
                    Thread.currentThread().interrupt();
                    stack.close();
                    return List.of(inBlock.getNow(true), Thread.interrupted());
                })
                .get();
        assertThat(interrupted).containsExactly(false, true);
    }

    @Test
    void aSecondCloserDoesNotCloseTheDatabaseUnderTheFirst() {
        EOStack stack = stackWithSavesHeldBack();
        List<Threads.Job<Void>> closers = new ArrayList<>();
        for (String name : List.of("first", "second")) {
            Threads.Job<Void> closer = start(name, stack::close);
            awaitWaitingOrEnded(closer.thread());
            closers.add(closer);
        }
        mayWrite.countDown();
        closers.forEach(Threads.Job::join);
        assertAllSaved();
    }

    @Test
    void noQueueStillWantsALockAfterAWaiterHasRunItsBlocks() throws Exception {
        Thread worker = single.submit(Thread::currentThread).get();
        EOStack stack = stackWith(PATIENT.withExecutor(single));
        EOObjectStoreCoordinator coordinator = stack.newCoordinator();
        EOEditingContext ec = new EOEditingContext(coordinator);
        Threads.Job<EOLockReport> closer = coordinator.withLock(() -> {
            CompletableFuture<Thread> ranOn = ec.perform(Thread::currentThread);
            await().until(isWaitingFor(worker, coordinator));
            assertThat(ranOn.join()).isSameAs(Thread.currentThread());
            Threads.Job<EOLockReport> closing = compute("closer", () -> {
                stack.close();
                return stack.lockReport();
            });
            awaitWaitingOrEnded(closing.thread());
            return closing;
        });
        assertThat(closer.join().locks()).isEmpty();
    }
}
