package eo.test.server;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOConnectionException;
import eo.access.EODatabaseException;
import eo.access.EOStack;
import eo.control.EOEnterpriseObject;
import eo.control.EOLockSettings;
import eo.control.EOUnknownOutcomeException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.TcpProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("faults")
class SilentServerTest extends ServerCase {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private TcpProxy proxy() throws IOException {
        assumeTrue(database != Database.H2);
        return new TcpProxy(eo.url());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Timeout(30)
    void aServerThatFallsSilentEndsInAnErrorAndIsUsedAgainLater(boolean ownPool) throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack.Builder builder = EOStack.builder().model(MODEL).statementTimeout(SECOND);
            EOStack stack = closing(
                    (ownPool ? builder.url(proxy.url).poolSize(1) : builder.dataSource(pool(proxy.url, 1))).build());
            assertThat(failureOf(stack, ec -> {
                        increment(find(ec, "Counter", 1));
                        proxy.silence();
                    }))
                    .isInstanceOf(EOConnectionException.class)
                    .hasMessageContaining("statementTimeout");
            Library.asPeer(stack, ec -> count(ec, 1));
        }
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(1);
    }

    @Test
    @Timeout(25)
    void aRowLocksTimeoutHoldsThoughNothingIsAnswered() throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack stack = stackOn(pool(proxy.url, 1));
            assertThat(failureOf(stack, ec -> {
                        EOEnterpriseObject counter = find(ec, "Counter", 1);
                        proxy.ignoreNewConnections(true);
                        proxy.silence();
                        ec.lockObject(counter, SECOND);
                    }))
                    .isInstanceOf(EODatabaseException.class)
                    .hasMessageContaining("did not answer");
        }
    }

    /** No network timeout is short enough to end this, and the cancel gets no answer either. */
    @Test
    @Timeout(9)
    void soDoesTheStacksLockTimeout() throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack stack = closing(EOStack.builder()
                    .model(MODEL)
                    .dataSource(pool(proxy.url, 1))
                    .lockSettings(EOLockSettings.defaults().withTimeout(SECOND))
                    .build());
            assertThat(failureOf(stack, ec -> {
                        dsl(ec).execute("update counter set hits = 1");
                        proxy.ignoreNewConnections(true);
                        proxy.silence();
                        dsl(ec).execute("update counter set hits = 2");
                    }))
                    .hasMessageContaining("the connection was cut");
        }
    }

    @Test
    @Timeout(12)
    void aFetchDoesNotWaitForTheTestOfEachIdleConnection() throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack stack = stackAt(proxy.url, builder -> builder.loginTimeout(SECOND));
            // The pool tests those that have been idle for half a second.
            await().until(() -> proxy.connections() > 10);
            await().pollDelay(Duration.ofMillis(700)).until(() -> true);
            proxy.ignoreNewConnections(true);
            proxy.silence();
            assertThat(failureOf(stack, ec -> ec.objectsWithFetchSpecification(BOOKS.timeout(Duration.ofMillis(300)))))
                    .hasMessageContaining("its timeout of 300 ms");
        }
    }

    @Test
    void aLoneStatementThatIsNotConfirmedHasAnUnknownOutcome() throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack stack = stackAt(proxy.url, builder -> builder.poolSize(1).statementTimeout(SECOND));
            assertThat(failureOf(stack, ec -> {
                        book(ec, 1);
                        proxy.silence();
                        channel(ec).executeStatement("update counter set hits = hits + 1");
                    }))
                    .isInstanceOf(EOUnknownOutcomeException.class);
        }
    }

    @Test
    @Timeout(20)
    void aLoginThatIsNeverAnsweredEndsInAnError() throws IOException {
        try (ServerSocket deaf = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
            String url = (database == Database.H2 ? "jdbc:h2:tcp:" : eo.url().replaceFirst("//.*", "")) + "//127.0.0.1:"
                    + deaf.getLocalPort() + "/db";
            assertThatThrownBy(() -> stackAt(url, builder -> builder.loginTimeout(SECOND)))
                    .isInstanceOf(EOConnectionException.class)
                    .hasMessageContaining("loginTimeout");
        }
    }

    @Test
    void ourPoolRecoversFromLoginsThatWereNeverAnswered() throws IOException {
        try (TcpProxy proxy = proxy()) {
            EOStack stack = stackAt(
                    proxy.url,
                    builder -> builder.poolSize(1).loginTimeout(SECOND).poolTimeout(SECOND.multipliedBy(2)));
            proxy.ignoreNewConnections(true);
            proxy.cut();
            await().atMost(Duration.ofSeconds(20))
                    .until(() ->
                            String.valueOf(failureOf(stack, ec -> count(ec, 1))).contains("The last login failed"));
            proxy.ignoreNewConnections(false);
            await().atMost(Duration.ofSeconds(20)).until(() -> failureOf(stack, ec -> count(ec, 1)) == null);
        }
    }
}
