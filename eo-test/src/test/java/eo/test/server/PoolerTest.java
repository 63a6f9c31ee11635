package eo.test.server;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.slf4j.event.Level.WARN;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.OwnServer;
import eo.test.fixture.TcpProxy;
import eo.test.fixture.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** A PgBouncer of the test's own, which has three sessions and does not keep track of prepared statements. */
@EnabledIf("eo.test.fixture.Database#hasDirectPostgreSQL")
class PoolerTest extends LibraryCase {
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

    @Override
    public Database database() {
        return Database.POSTGRESQL;
    }

    private <T extends AutoCloseable> T closing(T resource) {
        open.push(resource);
        return resource;
    }

    @AfterEach
    void closeResources() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }

    private String pooler(String mode, String setUp) throws IOException {
        return "jdbc:postgresql://127.0.0.1:" + closing(OwnServer.pgBouncer(eo.url(), mode, setUp)).port
                + "/shop?user=any";
    }

    private String pooler() throws IOException {
        return pooler("transaction", "");
    }

    private static EOStack.Builder at(String url) {
        return EOStack.builder().model(MODEL).url(url).poolSize(3).snapshotMaxAge(Duration.ofHours(1));
    }

    private EOStack.Builder onPoolAt(String url, int size) {
        HikariDataSource pool = closing(new HikariDataSource());
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(size);
        return EOStack.builder().model(MODEL).dataSource(pool);
    }

    /** What each of the three sessions has that a new one lacks. */
    private static List<String> stateBehind(String url) throws SQLException {
        List<String> state = new ArrayList<>();
        String plain = url + "&prepareThreshold=0";
        try (Connection a = DriverManager.getConnection(plain);
                Connection b = DriverManager.getConnection(plain);
                Connection c = DriverManager.getConnection(plain)) {
            for (Connection each : List.of(a, b, c)) {
                each.setAutoCommit(false);
                try (Statement statement = each.createStatement();
                        ResultSet row = statement.executeQuery(
                                "select statement from pg_prepared_statements union all select pg_listening_channels()"
                                        + " union all select name || ' = ' || setting from pg_settings where source = 'session' and name not in ('search_path', 'application_name', 'TimeZone', 'DateStyle', 'transaction_isolation')")) {
                    while (row.next()) {
                        state.add(row.getString(1));
                    }
                }
            }
        }
        return state;
    }

    private void saveAtOnce(List<EOStack> stacks) {
        Threads.together(
                stacks.size(),
                thread -> IntStream.range(0, 100).forEach(i -> {
                    EOEditingContext ec = stacks.get(thread).newEditingContext();
                    ec.saveWithRetries(1000, () -> {
                        increment(find(ec, "Counter", 1));
                        newBook(ec, "many", newAuthor(ec, "one"));
                        newBook(ec, "many", null);
                    });
                }));
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(100 * stacks.size());
        assertThat(stored("select count(*) from book where title = 'many'")).isEqualTo(200L * stacks.size());
    }

    @Test
    void fourStacksLoseNothingThroughThreeSessionsAndLeaveNothingThere() throws Exception {
        String url = pooler();
        List<EOStack> stacks = Stream.generate(
                        () -> closing(at(url).checkSchema(true).build()))
                .limit(4)
                .toList();
        saveAtOnce(stacks);
        EOStack counted = closing(EOStack.builder()
                .model(EOModel.builder("Own")
                        .entity("Made", e -> {
                            e.primaryKey("id", Long.class).identity();
                            e.attribute("name", String.class);
                        })
                        .build())
                .url(url)
                .build());
        counted.createSchema();
        IntStream.range(0, 7)
                .forEach(round -> Library.asPeer(
                        counted, ec -> IntStream.range(0, 300).forEach(i -> ec.createAndInsertInstance("Made"))));
        Library.asPeer(stacks.get(0), ec -> ec.lockObject(book(ec, 1)));

        assertThat(stateBehind(url)).isEmpty();
    }

    @Test
    void openTransactionsThatHaveAllTheSessionsStillGetKeys() throws IOException {
        EOStack stack = closing(at(pooler()).poolSize(10).build());
        stack.prepareKeyTable();
        CountDownLatch allOpen = new CountDownLatch(3);
        Threads.together(
                3,
                thread -> Library.asPeer(stack, ec -> {
                    ec.lockObject(book(ec, thread + 1));
                    Threads.meet(allOpen);
                    IntStream.range(0, 150).forEach(i -> newAuthor(ec, "new"));
                }));

        assertThat(stored("select count(*) from author where name = 'new'")).isEqualTo(450L);
    }

    @Test
    void aStricterDefaultStaysInTheSessionsAndOutOfOurTransactions() throws Exception {
        String url = pooler("transaction", "set default_transaction_isolation = serializable");
        Library.asPeer(
                closing(at(url).build()),
                ec -> assertThat(ServerCase.dsl(ec).fetchValue("show transaction_isolation"))
                        .isEqualTo("read committed"));

        assertThat(stateBehind(url)).hasSize(3).containsOnly("default_transaction_isolation = serializable");
    }

    @Test
    void aDirectConnectionKeepsItsPreparedStatements() {
        Library.asPeer(closing(at(eo.url()).poolSize(1).build()), ec -> {
            IntStream.range(0, 10).forEach(i -> ec.objectsWithFetchSpecification(BOOKS));
            assertThat(ServerCase.dsl(ec).fetchValues("select statement from pg_prepared_statements"))
                    .anyMatch(sql -> sql.toString().contains("\"book\""));
        });
    }

    @Test
    void aDataSourceThatPreparesIsRefusedByNameAndOneThatDoesNotWorks() throws Exception {
        String url = pooler();
        assertThatThrownBy(onPoolAt(url, 3)::build).hasMessageContainingAll("PgBouncer", "prepareThreshold=0");
        assertThatThrownBy(at(url + "&prepareThreshold=3")::build)
                .hasMessageContainingAll("PgBouncer", "prepareThreshold=0");

        saveAtOnce(List.of(closing(onPoolAt(url + "&prepareThreshold=0", 3).build()), closing(at(url).build())));
        assertThat(stateBehind(url)).isEmpty();
    }

    @Test
    void soIsOneThatLendsItsConnectionsInsideTheirSetup() throws IOException {
        HikariDataSource pool = closing(new HikariDataSource());
        pool.setJdbcUrl(pooler());
        pool.setMinimumIdle(0);
        pool.setAutoCommit(false);
        pool.setConnectionInitSql("select 1");

        assertThatThrownBy(EOStack.builder().model(MODEL).dataSource(pool)::build)
                .hasMessageContainingAll("PgBouncer", "prepareThreshold=0");
    }

    @Test
    void wherePoolsOfOneCannotTellTheFirstErrorDoes() throws IOException {
        String url = pooler();
        try (EOLogCapture log = EOLogCapture.of("eo.access", WARN)) {
            List<EOStack> stacks = Stream.generate(
                            () -> closing(onPoolAt(url, 1).build()))
                    .limit(2)
                    .toList();
            assertThat(log.messages()).hasSize(2).allMatch(line -> line.contains("prepareThreshold=0"));

            assertThatThrownBy(() -> stacks.forEach(stack -> Library.asPeer(
                            stack, ec -> IntStream.range(0, 10).forEach(i -> ec.objectsWithFetchSpecification(BOOKS)))))
                    .hasMessageContainingAll("PgBouncer", "prepareThreshold=0");
        }
    }

    private void assertHears(EOStack.Builder builder, String title) {
        EOStack here = closing(builder.build());
        EOEditingContext ec = here.newEditingContext();
        Book book = ec.withLock(() -> book(ec, 1));
        Library.asPeer(closing(builder.build()), peer -> book(peer, 1).setTitle(title));
        await().until(() -> ec.withLock(book::title).equals(title));
    }

    @Test
    void listeningThroughItIsRefusedAndADirectUrlServes() throws Exception {
        String url = pooler();
        assertThatThrownBy(at(url).synchronizeProcesses(true)::build)
                .isInstanceOf(EOUsageException.class)
                .hasMessageContainingAll("PgBouncer", "direct URL");
        assertThatThrownBy(at(url).synchronizeProcesses(URI.create(url))::build).hasMessageContaining("PgBouncer");

        assertHears(at(url).synchronizeProcesses(URI.create(eo.url())), "as JDBC spells it");
        assertHears(
                at(url).synchronizeProcesses(
                                URI.create(eo.url().replaceFirst("jdbc:(.*//)(.*)user=([^&]*)&", "$1$3@$2"))),
                "as libpq does");
        assertThat(stateBehind(url)).isEmpty();
    }

    @Test
    void aDirectUrlOfAnotherDatabaseHearsNothingAndSaysSo() {
        URI elsewhere = URI.create(eo.url().replaceFirst("(//[^/]*/)[^?]*", "$1template1"));
        assertThatThrownBy(at(eo.url()).synchronizeProcesses(elsewhere)::build)
                .hasMessageContainingAll("did not arrive", "another server or database");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgresql://me:s3cret@127.0.0.1:1",
                "postgresql://me:s3cret/x@127.0.0.1:1/shop",
                "jdbc:postgresql://127.0.0.1:1?password=s3cret",
                "jdbc:mysql://127.0.0.1:1/shop?password=s3cret"
            })
    void aMalformedDirectUrlNeverReachesTheDriver(URI direct) {
        assertThatThrownBy(at(eo.url()).synchronizeProcesses(direct)::build)
                .hasMessageContaining("A direct URL for synchronizeProcesses is")
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void aDirectUrlTakesTheLoginOfTheStacksAndReconnectsWhileThePoolIsFull() throws IOException {
        try (TcpProxy proxy = new TcpProxy(eo.url())) {
            EOStack here = closing(at(eo.url())
                    .poolSize(1)
                    .synchronizeProcesses(URI.create(proxy.url.replaceFirst("\\?.*", "")))
                    .build());
            Library.asPeer(here, ec -> {
                ec.lockObject(book(ec, 2));
                try (EOLogCapture log = EOLogCapture.of("eo.access.processes", Level.INFO)) {
                    proxy.cut();
                    await().until(() ->
                            log.messages().stream().anyMatch(line -> line.contains("hears other processes again")));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
    }

    @Test
    void inSessionModeADataSourceMayPrepareAndListen() throws IOException {
        assertHears(onPoolAt(pooler("session", ""), 5).synchronizeProcesses(true), "heard");
    }
}
