package eo.test.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockReport;
import eo.test.fixture.LibraryCase;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

/** The kit waits a second before it calls a held lock a leak. */
class LeaksTest extends LibraryCase {
    @Test
    void aHoldThatEndsMeanwhileIsNoLeak(EOStack stack) {
        EOLockReport held = stack.newEditingContext().withLock(stack::lockReport);
        assertThat(held.locks()).isNotEmpty();
        Queue<EOLockReport> reports = new ArrayDeque<>(List.of(held, held, stack.lockReport()));

        Leaks.assertNoLockStaysHeld(reports::remove);

        assertThat(reports).isEmpty();
    }

    @Test
    void aHoldThatStaysIsReportedAfterASecond(EOStack stack, EOEditingContext ec) {
        assertThat(ec.isLockedByCurrentThread()).isTrue();
        long start = System.nanoTime();

        assertThatThrownBy(() -> Leaks.assertNoLockStaysHeld(stack::lockReport))
                .hasMessageContainingAll(
                        "leaked locks", "held by '" + Thread.currentThread().getName());

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }
}
