package eo.test.kit;

import static eo.test.fixture.Library.book;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.onAnotherThread;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import eo.control.EOEditingContext;
import eo.test.fixture.LibraryCase;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

class ExtensionTest {
    /** Tests that must fail. Only those below run them. */
    static class Faulty extends LibraryCase {
        @Test
        void leakLock() {
            eo.stack().newCoordinator().lock();
        }

        @Test
        void leakLockInAThread() {
            start("careless", eo.stack().newCoordinator()::lock).join();
            await().until(() -> eo.stack().counters().reclaimedLocks() == 1);
        }

        @Test
        void leakConnection() throws SQLException {
            assertThat(eo.dataSource().getConnection().isClosed()).isFalse();
        }

        @Test
        void faultInALoop() {
            eo.assertAtMostStatements(2, () -> asPeer(ec -> List.of(1, 2, 3).forEach(id -> book(ec, id))));
        }

        @Test
        @Timeout(2)
        void hang() {
            EOEditingContext ec = eo.stack().newEditingContext();
            Runnable release = hold(ec);
            try {
                ec.lock();
            } finally {
                Thread.interrupted();
                release.run();
            }
        }
    }

    private static Throwable failureOf(String test) {
        return onAnotherThread(
                () -> EngineTestKit.engine("junit-jupiter")
                        .selectors(selectMethod(Faulty.class, test))
                        .execute()
                        .testEvents()
                        .failed()
                        .stream()
                        .map(event -> event.getRequiredPayload(TestExecutionResult.class)
                                .getThrowable()
                                .orElseThrow())
                        .findFirst()
                        .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "leakLock, held by 'other'",
        "leakLockInAThread, leaked 1 locks",
        "leakConnection, leaked 1 connections",
        "faultInALoop, 3 x select"
    })
    void aFaultyTestFails(String test, String message) {
        assertThat(failureOf(test)).hasMessageContaining(message);
    }

    @Test
    void aHangingTestPrintsTheLockReport() {
        PrintStream original = System.err;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            assertThat(failureOf("hang")).isInstanceOf(TimeoutException.class);
        } finally {
            System.setErr(original);
        }
        assertThat(printed.toString(StandardCharsets.UTF_8))
                .contains("hang() timed out", "held by 'holder'", "wanted by 'other'");
    }
}
