package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.dao.ConcurrencyFailureException;

/** On Boot's own executor, whose threads are virtual where the JVM has those. */
class ContentionTest {
    @ParameterizedTest
    @MethodSource("eo.spring.App#databases")
    @Timeout(50)
    void eightThreadsOnAPoolOfTwoLoseNothing(String database) throws Exception {
        try (App app = App.ofBank(
                database,
                beans -> {},
                "spring.datasource.hikari.maximum-pool-size=2",
                "spring.threads.virtual.enabled=true")) {
            AsyncTaskExecutor executor = app.beans.getBean("applicationTaskExecutor", AsyncTaskExecutor.class);
            List<Future<String>> threads = IntStream.range(0, 8)
                    .mapToObj(thread -> executor.submit(() -> work(app)))
                    .toList();
            for (Future<String> thread : threads) {
                assertThat(thread.get().startsWith("VirtualThread"))
                        .isEqualTo(Runtime.version().feature() >= 21);
            }
            assertThat(app.balance(1)).isEqualTo(100 + 8 * 20);
            assertThat(app.jdbc().queryForObject("select count(*) from account", Integer.class))
                    .isEqualTo(2 + 8 * 20);
        }
    }

    private static String work(App app) {
        for (int done = 0; done < 20; ) {
            try {
                app.inTransaction(() -> {
                    app.account(1).add(1);
                    app.current().createAndInsertInstance("Account");
                });
                done++;
            } catch (ConcurrencyFailureException lost) {
                // Then it is done again.
            }
        }
        return Thread.currentThread().toString();
    }
}
