package eo.test.shared;

import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.isFree;
import static eo.test.fixture.Threads.readLock;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EOLockException;
import eo.control.EONotLockedException;
import eo.control.EOSharedEditingContext;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.Threads.Job;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("locks")
class SharedLockTest extends LibraryCase {
    private EOSharedEditingContext shared;

    @BeforeEach
    void getSharedContext(EOStack stack) {
        shared = stack.sharedEditingContext();
    }

    @Test
    void readersRunTogetherAndExcludeAWriter() {
        Runnable release = hold(readLock(shared));
        assertThat(isFree(readLock(shared))).isTrue();
        assertThat(shared.tryLock(Duration.ofMillis(10))).isFalse();
        assertThat(isFree(readLock(shared))).isTrue();
        release.run();
    }

    @Test
    void aWaitingWriterStopsNewReadersButNotReentry() {
        List<String> order = new CopyOnWriteArrayList<>();
        shared.lockForReading();
        Job<Void> writer = start("writer", () -> shared.withLock(() -> order.add("writer")));
        await().until(isWaitingFor(writer.thread(), shared));
        Job<Void> late = start("late", () -> readLock(shared).withLock(() -> order.add("late reader")));
        await().until(isWaitingFor(late.thread(), shared));

        readLock(shared).withLock(() -> order.add("re-entry"));
        shared.unlockForReading();

        List.of(writer, late).forEach(Job::join);
        assertThat(order).containsExactly("re-entry", "writer", "late reader");
    }

    @Test
    void aWriterMayReadAndThenKeepOnlyThat() {
        shared.lock();
        shared.lockForReading();
        shared.withLock(() -> assertThat(isFree(readLock(shared))).isFalse());
        shared.unlock();
        assertThat(isFree(readLock(shared))).isTrue();
        assertThat(isFree(shared)).isFalse();
        shared.unlockForReading();
    }

    @Test
    void anUpgradeFailsAtOnceAndKeepsTheReadLock() {
        shared.lockForReading();
        for (Runnable write : List.<Runnable>of(
                shared::lock,
                shared::awaitRefresh,
                () -> shared.bindObjectsWithFetchSpecification(Library.BOOKS, "all"))) {
            assertThatThrownBy(write::run).isInstanceOf(EOLockException.class).hasMessageContaining("unlockForReading");
        }
        assertThat(shared.isLockedForReadingByCurrentThread()).isTrue();
        shared.unlockForReading();
        assertThatThrownBy(shared::unlockForReading)
                .isInstanceOf(EONotLockedException.class)
                .hasMessageContaining("shared.lockForReading();");
    }
}
