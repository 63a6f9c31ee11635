package eo.test.locking;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.isFree;
import static eo.test.fixture.Threads.pass;
import static eo.test.fixture.Threads.start;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import eo.access.EODatabaseContext;
import eo.access.EOStack;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOLockException;
import eo.control.EOLockScope;
import eo.control.EOLocking;
import eo.control.EONotLockedException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOUsageException;
import eo.test.EOConditions;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.MemoryStore;
import eo.test.fixture.Threads;
import eo.test.fixture.Threads.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("locks")
class LockingTest extends LibraryCase {
    private static EOCooperatingObjectStore storeOf(EOEditingContext ec) {
        return ec.rootObjectStore().cooperatingObjectStores().get(0);
    }

    @Test
    void lockingAContextLocksItsCoordinatorAndStores(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        List<EOLocking> chain = List.of(ec, ec.rootObjectStore(), storeOf(ec));
        ec.lock();
        ec.lock();
        ec.unlock();
        assertThat(chain).allMatch(EOLocking::isLockedByCurrentThread).noneMatch(Threads::isFree);
        ec.unlock();
        assertThat(chain).noneMatch(EOLocking::isLockedByCurrentThread).allMatch(Threads::isFree);
    }

    @Test
    void aFailedAttemptHoldsNothing(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        MemoryStore last = new MemoryStore();
        ec.rootObjectStore().addCooperatingObjectStore(last);
        Runnable release = hold(last);

        assertThat(ec.tryLock()).isFalse();
        assertThat(ec.tryLock(Duration.ofMillis(20))).isFalse();
        Thread.currentThread().interrupt();
        assertThatThrownBy(ec::lock).isInstanceOf(EOLockException.class).hasMessageContaining("Interrupted");

        assertThat(Thread.interrupted()).isTrue();
        assertThat(List.of(ec, ec.rootObjectStore(), storeOf(ec))).noneMatch(EOLocking::isLockedByCurrentThread);
        release.run();
        assertThat(isFree(ec)).isTrue();
    }

    @Test
    void contextsOnOneCoordinatorTakeTurns(EOStack stack) {
        EOObjectStoreCoordinator shared = stack.newCoordinator();
        EOEditingContext second = new EOEditingContext(shared);
        new EOEditingContext(shared).withLock(() -> assertThat(isFree(second)).isFalse());
        assertThat(isFree(second)).isTrue();
    }

    @Test
    void perOperationHoldsTheCoordinatorOnlyWhileItReads(EOStack stack) {
        EOObjectStoreCoordinator shared = stack.newCoordinator(EOLockScope.PER_OPERATION);
        EOEditingContext ec = new EOEditingContext(shared);
        List<Boolean> heldInQuery = new ArrayList<>();
        onJdbcCall(eo, (method, sql) -> {
            if (method.startsWith("execute")) {
                heldInQuery.add(shared.isLockedByCurrentThread());
            }
        });
        ec.withLock(() -> {
            book(ec, 1).setTitle("x");
            ec.saveChanges();
            assertThat(isFree(shared)).isTrue();
            assertThat(isFree(new EOEditingContext(shared))).isTrue();
        });
        assertThat(heldInQuery).hasSizeGreaterThan(1).containsOnly(true);
    }

    @Test
    void childrenShareTheLockAtAnyDepth(EOStack stack) {
        EOEditingContext root = stack.newEditingContext();
        EOEditingContext grandchild = new EOEditingContext(new EOEditingContext(root));
        grandchild.lock();
        assertThat(book(root, 1).title()).isEqualTo("Emma");
        root.unlock();
        assertThat(isFree(grandchild)).isTrue();
    }

    @Test
    void storesJoinAndLeaveALockedCoordinatorInBalance(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        EOCooperatingObjectStore leaving = storeOf(ec);
        EODatabaseContext joining = new EODatabaseContext(stack.database("Library"));
        ec.lock();
        ec.rootObjectStore().lock();
        ec.rootObjectStore().addCooperatingObjectStore(joining);
        ec.rootObjectStore().removeCooperatingObjectStore(leaving);

        assertThat(joining.isLockedByCurrentThread()).isTrue();
        assertThat(isFree(leaving)).isTrue();
        assertThat(book(ec, 1).title()).isEqualTo("Emma");
        ec.rootObjectStore().unlock();
        assertThat(isFree(joining)).isFalse();
        ec.unlock();
        assertThat(isFree(joining)).isTrue();
    }

    @Test
    void useWithoutTheLockFailsAndShowsTheFix(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        Author austen = ec.withLock(() -> author(ec, 1));
        List<Book> books = ec.withLock(austen::books);
        List<Runnable> uses = List.of(
                () -> austen.valueForKey("name"),
                () -> austen.takeValueForKey("x", "name"),
                () -> austen.valueForKeyPath("mentor.name"),
                () -> assertThat(books.size()).isNotNegative(),
                () -> ec.objectsWithFetchSpecification(BOOKS),
                () -> ec.deleteObject(austen),
                () -> ec.createAndInsertInstance("Tag"),
                ec::hasChanges,
                ec::saveChanges,
                ec::revert,
                ec::unlock);
        for (Runnable use : uses) {
            assertThatThrownBy(use::run)
                    .isInstanceOf(EONotLockedException.class)
                    .hasMessageContainingAll("ec.lock();", "try {", "} finally {", "ec.unlock();");
        }
    }

    @Test
    void identityNeedsNoLockAndFiresNoFault(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        EOEnterpriseObject fault = ec.withLock(() -> ec.faultForGlobalID(EOGlobalID.of("Book", 1)));
        eo.assertStatementCount(0, () -> {
            assertThat(fault).hasToString("Book[1]").isIn(new HashSet<>(List.of(fault)));
            assertThat(fault.entityName()).isEqualTo("Book");
            assertThat(fault.editingContext()).isSameAs(ec);
        });
    }

    @Test
    void anotherThreadCannotUnlock(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        Runnable release = hold(ec);
        assertThatThrownBy(ec::unlock)
                .isInstanceOf(EONotLockedException.class)
                .hasMessageContainingAll("'holder' holds it", "finally");
        assertThat(ec.tryLock()).isFalse();
        release.run();
        assertThat(isFree(ec)).isTrue();
    }

    @Test
    void aStrayUnlockCannotBreakTheChain(EOEditingContext ec) {
        assertThatThrownBy(ec.rootObjectStore()::unlock).isInstanceOf(EONotLockedException.class);
        assertThatThrownBy(storeOf(ec)::unlock).isInstanceOf(EONotLockedException.class);
        assertThat(storeOf(ec).isLockedByCurrentThread()).isTrue();
    }

    @Test
    void closingALockedContextFreesItsWaiters(EOStack stack) {
        EOObjectStoreCoordinator shared = stack.newCoordinator();
        EOEditingContext ec = new EOEditingContext(shared);
        ec.lock();
        Book emma = book(ec, 1);
        Job<Void> sameContext = start("same", ec::lock);
        Job<Void> neighbour = start("neighbour", () -> new EOEditingContext(shared).withLock(() -> {}));
        await().until(EOConditions.isWaiting(sameContext.thread()));
        await().until(EOConditions.isWaiting(neighbour.thread()));

        ec.close();

        neighbour.join();
        assertThatThrownBy(sameContext::join)
                .isInstanceOf(EOUsageException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(emma::title).hasMessageContaining("closed");
        ec.unlock();
        assertThatThrownBy(ec::unlock).isInstanceOf(EONotLockedException.class);
        assertThat(isFree(shared)).isTrue();
    }

    @Test
    void closingFromAnotherThreadLetsTheHolderFinish(EOEditingContext ec) {
        book(ec, 1).setTitle("finished");
        start("closer", ec::close).join();
        ec.saveChanges();
        ec.unlock();
        assertThat(stored("select title from book where id = 1")).isEqualTo("finished");
        assertThatThrownBy(ec::lock).hasMessageContaining("closed");
    }

    @Test
    void closingAChildKeepsTheParentsHold(EOEditingContext ec) {
        EOEditingContext child = new EOEditingContext(ec);
        child.lock();
        child.close();
        child.unlock();
        assertThatThrownBy(child::hasChanges).hasMessageContaining("closed");
        assertThat(ec.hasChanges()).isFalse();
        ec.unlock();
        assertThat(isFree(ec)).isTrue();
    }

    @Test
    void workersCopyObjectsOfAContextThatWaitsForThem(EOEditingContext held, EOStack stack) {
        List<Book> books = held.objectsWithFetchSpecification(BOOKS);
        Set<String> seen = ConcurrentHashMap.newKeySet();
        together(books.size(), i -> {
            EOEditingContext own = stack.newEditingContext();
            seen.add(own.withLock(() -> own.localInstanceOfObject(books.get(i)).title()));
        });
        assertThat(seen).containsExactlyInAnyOrderElementsOf(titles(books));
    }

    @Test
    void aBlockedQueryHoldsUpNoOtherCoordinator(EOStack stack) {
        CountDownLatch inQuery = new CountDownLatch(1);
        CountDownLatch go = new CountDownLatch(1);
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("executeQuery")
                    && Thread.currentThread().getName().equals("slow")) {
                inQuery.countDown();
                pass(go);
            }
        });
        Job<Void> slow = start("slow", () -> asPeer(ec -> book(ec, 1)));
        pass(inQuery);

        asPeer(ec -> newBook(ec, book(ec, 1).title() + " II", null));

        assertThat(slow.task()).isNotDone();
        assertThat(stored("select count(*) from book where title = 'Emma II'")).isEqualTo(1L);
        go.countDown();
        slow.join();
    }
}
