package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Tests that share an application for each database. None may leave a lock, a connection or a binding behind. */
@ParameterizedClass(name = "{0}")
@MethodSource("eo.spring.App#databases")
abstract class BankCase {
    static App app;

    @Parameter
    String database;

    @BeforeParameterizedClassInvocation
    static void start(String database) {
        app = App.ofBank(database, beans -> {}, "eo.snapshot-max-age=1h");
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @AfterEach
    final void leavesNothingBehind() {
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
        assertThat(app.stack().lockReport().locks())
                .noneMatch(lock -> lock.owner().isPresent());
        // After a wait for a row, the stack's watch may still be asking the server who was in the way. A leak stays.
        HikariPoolMXBean pool = app.get(HikariDataSource.class).getHikariPoolMXBean();
        await().pollDelay(Duration.ZERO).until(pool::getActiveConnections, active -> active == 0);
        app.refill();
    }
}
