package eo.test.locking;

import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Threads.collect;
import static eo.test.fixture.Threads.isFree;
import static eo.test.fixture.Threads.pass;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.slf4j.event.Level.WARN;

import eo.access.EOAdaptorChannel;
import eo.access.EODatabaseContext;
import eo.access.EOStack;
import eo.control.EOAbandonedLockException;
import eo.control.EOEditingContext;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EORequestScope;
import eo.control.EOSharedEditingContext;
import eo.control.EOUsageException;
import eo.test.EOConditions;
import eo.test.EOLogCapture;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.Threads;
import eo.test.fixture.Threads.Job;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("locks")
class LeakTest extends LibraryCase {
    private final EOLogCapture log = EOLogCapture.of("eo.control.locks", WARN);

    @AfterEach
    void stopCapturing() {
        log.close();
    }

    private static void inScope(Runnable handler) {
        EORequestScope scope = EORequestScope.open("GET /");
        try (scope) {
            handler.run();
        }
    }

    @Test
    void aScopeReleasesWhatAFailedHandlerLeftAndNoMore(EOEditingContext callers, EOStack stack) {
        EOEditingContext handlers = stack.newEditingContext();
        EOSharedEditingContext shared = stack.sharedEditingContext();

        assertThatThrownBy(() -> inScope(() -> {
                    handlers.lock();
                    new EOEditingContext(callers).lock();
                    shared.lockForReading();
                    stack.newEditingContext().withLock(() -> {});
                    throw new IllegalStateException("before unlock");
                }))
                .hasMessage("before unlock");

        assertThat(List.of(handlers, shared)).allMatch(Threads::isFree);
        assertThat(log.messages())
                .hasSize(3)
                .allMatch(line -> line.startsWith("Request 'GET /' left"))
                .anyMatch(line -> line.contains(handlers.toString()));
        assertThat(callers.hasChanges()).isFalse();
        callers.unlock();
        assertThat(isFree(callers)).isTrue();
    }

    @Test
    void aLeakedContextCatchesUpAtItsNextLock(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        inScope(() -> {
            inScope(() -> {
                ec.lock();
                book(ec, 1);
            });
            assertThat(isFree(ec)).isTrue();
        });
        asPeer(peer -> book(peer, 1).setTitle("newer"));
        assertThat(ec.withLock(() -> book(ec, 1).title())).isEqualTo("newer");
    }

    @Test
    void aScopeKeepsACallersLockThatWasRetaken(EOEditingContext ec) {
        inScope(() -> relock(ec));
        assertThat(ec.isLockedByCurrentThread()).isTrue();
        assertThat(log.messages()).isEmpty();
        EORequestScope scope = EORequestScope.open();
        assertThatThrownBy(() -> start("other", scope::close).join()).isInstanceOf(EOUsageException.class);
    }

    private static WeakReference<EOEditingContext> lockAndDrop(EOObjectStoreCoordinator coordinator) {
        EOEditingContext ec = new EOEditingContext(coordinator);
        ec.lock();
        ec.lock();
        ec.lockObject(book(ec, 1));
        EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                .availableChannel()
                .selectObjectsWithFetchSpecification(Library.BOOKS, ec);
        return new WeakReference<>(ec);
    }

    @Test
    void aDroppedContextIsCollectedAndFreesItsCoordinator(EOStack stack) {
        eo.expectReclaimedLocks(2);
        EOObjectStoreCoordinator shared = stack.newCoordinator();
        WeakReference<EOEditingContext> dropped = lockAndDrop(shared);
        Job<Void> next = start("next", () -> new EOEditingContext(shared).withLock(() -> {}));

        collect(dropped);

        next.join();
        assertThat(shared.isLockedByCurrentThread()).isFalse();
        await().until(() -> log.messages().stream().anyMatch(line -> line.contains("never unlocked")));
    }

    private static WeakReference<Thread> useOnAThreadThatEnds(EOEditingContext ec) throws InterruptedException {
        Thread user = new Thread(() -> ec.withLock(() -> {}));
        user.start();
        user.join();
        return new WeakReference<>(user);
    }

    @Test
    void anIdleContextDoesNotKeepItsLastThread(EOStack stack) throws InterruptedException {
        EOEditingContext ec = stack.newEditingContext();
        WeakReference<Thread> ended = useOnAThreadThatEnds(ec);
        // Counting sweeps the threads that have ended.
        assertThat(stack.counters().reclaimedLocks()).isZero();
        collect(ended);
        assertThat(ec.withLock(ec::hasChanges)).isFalse();
    }

    @Test
    void theLeakingThreadsOtherHoldsStay(EOStack stack) {
        eo.expectReclaimedLocks(2);
        EOObjectStoreCoordinator shared = stack.newCoordinator();
        new EOEditingContext(shared).withLock(() -> {
            collect(lockAndDrop(shared));
            await().until(() -> stack.counters().reclaimedLocks() == 2);
            assertThat(isFree(shared)).isFalse();
        });
        await().until(EOConditions.isFree(shared));
    }

    @Test
    void anEndedThreadsTransactionIsRolledBackAndItsWaiterIsTold(EOStack stack) {
        eo.expectReclaimedLocks(1);
        EOEditingContext ec = stack.newEditingContext();
        CountDownLatch inTransaction = new CountDownLatch(1);
        CountDownLatch end = new CountDownLatch(1);
        start("careless", () -> {
            ec.lock();
            EOAdaptorChannel channel = EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                    .availableChannel()
                    .adaptorChannel();
            channel.beginTransaction();
            channel.executeStatement("update book set title = 'half done'");
            inTransaction.countDown();
            pass(end);
        });
        pass(inTransaction);
        Job<Void> waiter = start("waiter", ec::lock);
        await().until(isWaitingFor(waiter.thread(), ec));

        end.countDown();

        assertThatThrownBy(waiter::join)
                .isInstanceOf(EOAbandonedLockException.class)
                .hasMessageContaining("'careless' ended");
        ec.withLock(() -> {
            book(ec, 1).takeValueForKey(1, "pages");
            ec.saveChanges();
        });
        assertThat(stored("select title from book where id = 1")).isEqualTo("Emma");
    }

    @Test
    void aLockLeakedInTheCommonPoolStaysKnown(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        // A pool thread wipes its thread-locals as it goes idle.
        CompletableFuture<Thread> leaker = new CompletableFuture<>();
        java.util.concurrent.ForkJoinPool.commonPool().execute(() -> {
            ec.lock();
            leaker.complete(Thread.currentThread());
        });
        await().until(() -> leaker.join().getState().name().contains("WAITING"));
        await().until(() -> {
            java.util.concurrent.ForkJoinPool.commonPool().execute(() -> {
                if (ec.isLockedByCurrentThread()) {
                    ec.unlock();
                }
            });
            return isFree(ec);
        });
    }

    @Test
    void onlyTheAbandonedContextItselfIsFlagged(EOStack stack) {
        eo.expectReclaimedLocks(3);
        EOObjectStoreCoordinator coordinator = stack.newCoordinator();
        EOEditingContext abandoned = new EOEditingContext(coordinator);
        EOSharedEditingContext shared = stack.sharedEditingContext();
        start("careless", () -> {
                    abandoned.lock();
                    shared.lock();
                    shared.lockForReading();
                })
                .join();

        new EOEditingContext(coordinator).withLock(() -> shared.withLock(() -> {}));

        assertThatThrownBy(abandoned::tryLock).isInstanceOf(EOAbandonedLockException.class);
        assertThat(isFree(abandoned)).isTrue();
    }
}
