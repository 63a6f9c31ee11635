package eo.test.server;

import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.compute;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.slf4j.event.Level.WARN;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.control.EOObjectStoreCoordinator;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.TcpProxy;
import eo.test.fixture.Threads.Job;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaitReportTest extends ServerCase {
    private static void checkOut(EOEditingContext ec, RowUse use) {
        ec.setName("cart");
        use.on(ec, 1);
    }

    private String sessionOf(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(
                        "select " + database.pick("session_id()", "pg_backend_pid()", "connection_id()"))) {
            row.next();
            return database.pick("session ", "process ", "connection ") + row.getString(1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAVE", "OWN_SQL"})
    void theWarningAndTheReportShowTheTableTheSqlTheBlockerAndTheUsersLine(RowUse use) throws SQLException {
        EOStack stack = ownStack(locks(settings -> settings.withLongWaitThreshold(Duration.ofMillis(300))));
        Connection other = otherProgram("update counter set note = 'private' where id = 1");
        String blocker = sessionOf(other);
        try (EOLogCapture log = EOLogCapture.of("eo.control.locks", WARN)) {
            Job<Void> request = start("request", () -> Library.asPeer(stack, ec -> checkOut(ec, use)));
            await().until(() -> !log.messages().isEmpty());
            assertThat(List.of(log.messages().get(0), stack.lockReport().toString()))
                    .allSatisfy(text -> assertThat(text)
                            .containsPattern(
                                    "(?i)'request' has waited \\d+ ms for a (row of|statement on) counter, for editing context #\\d+ \\(cart\\)\n +update ")
                            .containsPattern("In the way: .*" + blocker + "\\b")
                            .contains("WaitReportTest.checkOut")
                            .doesNotContain("private"));
            assertThat(eo.stack().lockReport().toString()).doesNotContain("Database:");
            other.rollback();
            request.join();
            assertThat(log.messages()).hasSize(1);
        }
        assertThat(stack.lockReport().toString()).isEqualTo("No EO lock is held.");
    }

    /** Behind an address of its own, a stack asks by itself, as one in another process does. */
    @Test
    void severalProcessesThatAskAtOnceAreAllAnswered() throws IOException, SQLException {
        assumeTrue(database != Database.H2);
        Connection other = otherProgram("update counter set note = 'theirs' where id = 1");
        List<EOStack> stacks = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            stacks.add(stackAt(closing(new TcpProxy(eo.url())).url, builder -> builder.poolSize(1)));
        }
        List<Job<Void>> requests = stacks.stream()
                .map(stack -> start("request", () -> Library.asPeer(stack, ec -> checkOut(ec, RowUse.OWN_SQL))))
                .toList();
        try {
            List<Job<List<String>>> reports = stacks.stream()
                    .map(stack -> compute("operator", () -> {
                        await().until(() -> stack.lockReport().toString().contains("for a row of counter"));
                        return Stream.generate(() -> stack.lockReport().toString())
                                .limit(4)
                                .toList();
                    }))
                    .toList();
            assertThat(reports.stream().flatMap(job -> job.join().stream()))
                    .hasSize(24)
                    .allSatisfy(text -> assertThat(text).contains("In the way: the server's"));
        } finally {
            other.rollback();
            requests.forEach(Job::join);
        }
    }

    @Test
    void aQuestionLeavesNoNamedLockOnALentConnection() throws SQLException {
        assumeTrue(database.isMySQLFamily());
        HikariDataSource pool = pool(eo.url(), 2);
        EOStack stack = stackOn(pool);
        Connection other = otherProgram("update counter set note = 'theirs' where id = 1");
        Job<Void> request = start("request", () -> Library.asPeer(stack, ec -> count(ec, 1)));
        await().until(() -> stack.lockReport().toString().contains("In the way"));
        other.rollback();
        request.join();
        try (Connection first = pool.getConnection();
                Connection second = pool.getConnection()) {
            assertThat(List.of(first, second))
                    .allSatisfy(connection -> assertThat(DSL.using(connection).fetchValue("select release_all_locks()"))
                            .hasToString("0"));
        }
    }

    @Test
    void aRoleThatMayNotAskIsToldWhatItLacks() throws SQLException {
        assumeTrue(database.isMySQLFamily());
        EOStack stack = stackAt(roleFor("counter"), builder -> builder);
        Connection other = otherProgram("update counter set note = 'theirs' where id = 1");
        Job<Void> request = start("request", () -> Library.asPeer(stack, ec -> count(ec, 1)));
        await().until(() -> stack.lockReport().toString().contains("PROCESS privilege"));
        other.rollback();
        request.join();
    }

    @Test
    void aWaitForTheCoordinatorShowsTheUsersLineToo(EOStack stack) {
        EOObjectStoreCoordinator coordinator = stack.newCoordinator(EOLockScope.PER_OPERATION);
        EOEditingContext ec = new EOEditingContext(coordinator);
        Runnable release = hold(coordinator);
        Job<Void> request = start("request", () -> ec.withLock(() -> checkOut(ec, RowUse.CHILD_SAVE)));
        await().until(isWaitingFor(request.thread(), coordinator));
        assertThat(stack.lockReport().toString()).contains("WaitReportTest.checkOut");
        release.run();
        request.join();
    }

    @Test
    void theQuestionsShareOneConnection() throws IOException, SQLException {
        assumeTrue(database != Database.H2);
        try (TcpProxy proxy = new TcpProxy(eo.url())) {
            EOStack stack = stackAt(
                    proxy.url,
                    builder -> locks(settings -> settings.withTimeout(Duration.ofSeconds(1)))
                            .apply(builder.poolSize(1)));
            otherProgram("update counter set note = 'theirs' where id = 1");
            int before = proxy.connections();
            assertThat(failureOf(stack, ec -> count(ec, 1))).hasMessageContaining("In the way");
            // Beside the cancels, which have one each.
            assertThat(proxy.connections() - before).isBetween(2, 4);
        }
    }

    /** The counts are those of a stack without the watch. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noneOfItCostsARoundTrip(boolean ownPool) throws IOException {
        assumeTrue(database != Database.H2);
        try (TcpProxy proxy = new TcpProxy(eo.url())) {
            HikariDataSource pool = pool(proxy.url, 1);
            pool.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
            EOStack.Builder builder = EOStack.builder()
                    .model(MODEL)
                    .lockSettings(EOLockSettings.defaults().withTimeout(Duration.ofSeconds(5)));
            EOStack stack = closing((ownPool ? builder.url(proxy.url).poolSize(1) : builder.dataSource(pool)).build());
            // The least of several, since a pool tests a connection that has been idle.
            int least = IntStream.range(0, 12)
                    .map(i -> {
                        int before = proxy.roundTrips();
                        Library.asPeer(
                                stack,
                                ec -> increment(ec.objectsWithFetchSpecification(
                                                counters("id = 1").timeout(Duration.ofMinutes(1)))
                                        .get(0)));
                        return proxy.roundTrips() - before;
                    })
                    .min()
                    .orElseThrow();
            assertThat(least).isEqualTo(database == Database.POSTGRESQL ? 3 : 5);
        }
    }
}
