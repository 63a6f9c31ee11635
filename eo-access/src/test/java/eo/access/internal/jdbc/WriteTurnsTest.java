package eo.access.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WriteTurnsTest {
    private final WriteTurns turns = WriteTurns.oneAtATime();

    @Test
    void theNextSaveWaitsThroughAnInterrupt() throws Exception {
        assertThat(turns.take()).isTrue();
        FutureTask<List<Boolean>> next = new FutureTask<>(() -> {
            Thread.currentThread().interrupt();
            return List.of(turns.take(), Thread.interrupted());
        });
        new Thread(next).start();
        assertThatThrownBy(() -> next.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        turns.giveBack();
        assertThat(next.get()).containsExactly(true, true);
    }

    @Test
    @Timeout(5)
    void besideAnOpenTransactionItSoonGoesAhead() {
        turns.countOpenTransactions(1);
        assertThat(List.of(turns.take(), turns.take())).containsExactly(true, false);
    }

    @Tag("long")
    @Test
    void noWaitIsForEver() {
        long start = System.nanoTime();
        assertThat(List.of(turns.take(), turns.take())).containsExactly(true, false);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofSeconds(10));
    }
}
