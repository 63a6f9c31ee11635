package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import eo.control.EOEditingContext;
import eo.spring.internal.LockEndpoint;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.test.util.ReflectionTestUtils;

class ActuatorTest {
    /** The two Boots have two types for it. */
    private static String health(App app) {
        Object health = ReflectionTestUtils.invokeMethod(app.beans.getBean("eoHealthIndicator"), "health");
        return health.toString();
    }

    @Test
    void metersCountAndTheEndpointIsNotExposed() {
        try (App app = App.ofBank()) {
            app.inTransaction(() -> app.account(1).add(1));
            MeterRegistry meters = app.get(MeterRegistry.class);
            assertThat(List.of("eo.fetches", "eo.saves", "eo.conflicts", "eo.cache.hits", "eo.lock.waits"))
                    .map(name -> meters.get(name).functionCounter().count())
                    .containsExactly(1.0, 1.0, 0.0, 0.0, 0.0);
            assertThat(app.beans.getBeanNamesForType(LockEndpoint.class)).isEmpty();
            assertThat(health(app)).startsWith("UP").contains("Bank");
            app.get(HikariDataSource.class).close();
            assertThat(health(app)).startsWith("DOWN").contains("Could not get a connection");
        }
    }

    @Test
    @Timeout(30)
    void aDeadlockShowsInTheHealthAndTheEndpoint() throws InterruptedException {
        try (App app =
                App.ofBank("eo.locks.deadlock-detection=false", "management.endpoints.web.exposure.include=eolocks")) {
            EOEditingContext a = app.stack().newEditingContext();
            EOEditingContext b = app.stack().newEditingContext();
            CountDownLatch bothHold = new CountDownLatch(2);
            List<Thread> threads = List.of(cross(a, b, bothHold), cross(b, a, bothHold));
            await().untilAsserted(
                            () -> assertThat(health(app)).startsWith("DOWN").contains("deadlocks=1"));
            assertThat(app.get(LockEndpoint.class).report())
                    .containsEntry("deadlocked", true)
                    .hasEntrySatisfying(
                            "report",
                            lines -> assertThat(lines.toString())
                                    .contains(threads.get(0).getName()));
            threads.get(0).interrupt();
            for (Thread thread : threads) {
                thread.join();
            }
            assertThat(health(app)).startsWith("UP");
        }
    }

    private static Thread cross(EOEditingContext first, EOEditingContext second, CountDownLatch bothHold) {
        Thread thread = new Thread(() -> first.withLock(() -> {
            bothHold.countDown();
            await().until(() -> bothHold.getCount() == 0);
            second.withLock(() -> {});
        }));
        thread.setUncaughtExceptionHandler((interrupted, error) -> {});
        thread.start();
        return thread;
    }
}
