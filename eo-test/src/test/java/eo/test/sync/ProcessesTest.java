package eo.test.sync;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.slf4j.event.Level.WARN;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EODatabaseContext;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOOptimisticLockException;
import eo.control.EOSharedEditingContext;
import eo.control.EOUnknownOutcomeException;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.TcpProxy;
import eo.test.fixture.Threads;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;

/** Two stacks that share nothing but a PostgreSQL schema. {@code HardFaultsTest} has them in two JVMs. */
@EnabledIf("eo.test.fixture.Database#hasDirectPostgreSQL")
class ProcessesTest extends LibraryCase {
    private final List<EOStack> stacks = new ArrayList<>();
    private EOStack here;
    private EOStack there;
    private Connection tap;

    @Override
    public Database database() {
        return Database.POSTGRESQL;
    }

    private EOStack server(EOModel model, String url) {
        stacks.add(EOStack.builder()
                .model(model)
                .url(url)
                .poolSize(1)
                .snapshotMaxAge(Duration.ofHours(1))
                .synchronizeProcesses(true)
                .build());
        return stacks.get(stacks.size() - 1);
    }

    @BeforeEach
    void start() throws SQLException {
        here = server(MODEL, eo.url());
        there = server(MODEL, eo.url());
        tap = DriverManager.getConnection(eo.url());
        try (Statement statement = tap.createStatement()) {
            statement.execute("listen eo_" + tap.getSchema());
        }
    }

    @AfterEach
    void stop() throws SQLException {
        stacks.forEach(EOStack::close);
        tap.close();
    }

    private void send(String message) {
        eo.sql("select pg_notify('eo_' || current_schema(), ?)", message);
    }

    /** What has been sent since the last call, each without its version and sender. */
    private List<String> sent() {
        send("end");
        List<String> messages = new ArrayList<>();
        await().pollInSameThread().pollDelay(Duration.ZERO).until(() -> {
            Stream.ofNullable(tap.unwrap(PGConnection.class).getNotifications(1000))
                    .flatMap(Stream::of)
                    .forEach(each -> messages.add(each.getParameter()));
            return messages.contains("end");
        });
        messages.remove("end");
        return messages.stream()
                .map(message -> message.replaceFirst("^eo1 [-0-9a-f]{36} ", ""))
                .toList();
    }

    private static <T> void awaitValue(EOEditingContext ec, Supplier<T> read, T expected) {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(5))
                .untilAsserted(() -> assertThat(ec.withLock(read)).isEqualTo(expected));
    }

    /** Returns once all earlier messages have arrived. */
    private void awaitDelivery() {
        EOEditingContext ec = here.newEditingContext();
        EOEnterpriseObject marker = ec.withLock(() -> find(ec, "Counter", 2));
        int next = ec.withLock(() -> (Integer) marker.valueForKey("hits")) + 1;
        Library.asPeer(there, peer -> increment(find(peer, "Counter", 2)));
        awaitValue(ec, () -> marker.valueForKey("hits"), next);
    }

    @Test
    void objectsListsAndTheCacheFollowAndOnlyIDsTravel() {
        EOEditingContext ec = here.newEditingContext();
        List<Book> shelf = ec.withLock(() -> author(ec, 1).valueForKey(Author.BOOKS));
        Book untouched = ec.withLock(() -> book(ec, 2));
        assertThat(ec.withLock(() -> titles(shelf))).containsExactly("Emma", "Persuasion");
        Library.asPeer(there, peer -> {
            book(peer, 1).setTitle("secret");
            book(peer, 3).takeValueForKey(author(peer, 1), Book.AUTHOR);
        });
        assertThat(sent()).containsExactly("R:Book:1 R:Book:3 L:Book:author:2 L:Book:author:1");
        awaitValue(ec, () -> titles(shelf), List.of("secret", "Persuasion", "Villette"));
        assertThat(untouched.fetches).isEqualTo(1);
        Library.asPeer(here, fresh -> assertThat(book(fresh, 1).title()).isEqualTo("secret"));
    }

    @Test
    void theSharedContextFollows() {
        EOSharedEditingContext shared = here.sharedEditingContext();
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Tag"), "all");
        Library.asPeer(there, peer -> peer.createAndInsertInstance("Tag").takeValueForKey("ünï: a,b %", "code"));
        await().until(() -> shared.objectsByEntityName().get("Tag").size() == 3);
    }

    @Test
    void aStackDoesNotActOnItsOwnMessages() {
        EOEditingContext ec = here.newEditingContext();
        Book book = ec.withLock(() -> book(ec, 1));
        ec.saveWithRetries(1, () -> book.setTitle("ours"));
        awaitDelivery();
        assertThat(ec.withLock(book::title)).isEqualTo("ours");
        assertThat(book.fetches).isEqualTo(1);
    }

    @Test
    void aRollbackSendsNothing() {
        eo.sql("alter table counter add unique (note) deferrable initially deferred");
        assertThatThrownBy(() -> Library.asPeer(
                        there,
                        peer -> Stream.of(1, 2)
                                .forEach(id -> find(peer, "Counter", id).takeValueForKey("same", "note"))))
                .isInstanceOf(EOConstraintException.class)
                .hasMessageContaining("commit");
        Library.asPeer(there, peer -> {
            peer.lockObject(book(peer, 1));
            peer.bulkChanges().update(BOOKS, Map.of("pages", 1));
            peer.revert();
        });
        Library.asPeer(there, peer -> peer.lockObject(book(peer, 1)));
        assertThat(sent()).isEmpty();
    }

    @Test
    void bulkChangesNameEntitiesAndOwnSqlNamesEverything() {
        EOEditingContext ec = here.newEditingContext();
        Book book = ec.withLock(() -> book(ec, 4));
        Library.asPeer(there, peer -> peer.bulkChanges().update(BOOKS, Map.of("title", "bulk")));
        awaitValue(ec, book::title, "bulk");
        Library.asPeer(
                there,
                peer -> EODatabaseContext.registeredDatabaseContextForModel("Library", peer)
                        .dsl(peer)
                        .execute("update book set title = 'sql'"));
        awaitValue(ec, book::title, "sql");
        Library.asPeer(
                there,
                peer -> peer.bulkChanges().delete(BOOKS.where(EOKey.of("id").eq(4))));
        assertThat(sent()).containsExactly("E:Book", "A", "E:Book E:BookTag");
    }

    @Test
    void theLongestMessageHas7999Bytes() {
        EOModel model = EOModel.builder("Words")
                .entity("Word", e -> e.primaryKey("text", String.class))
                .build();
        EOStack words = server(model, eo.url());
        words.createSchema();
        String longest = "a".repeat(7999 - "eo1 ".length() - 37 - "R:Word:".length());
        for (String text : List.of(longest, longest + "a")) {
            Library.asPeer(words, ec -> ec.createAndInsertInstance("Word").takeValueForKey(text, "text"));
        }
        assertThat(sent()).containsExactly("R:Word:" + longest, "E:Word");
    }

    @ParameterizedTest
    @ValueSource(ints = {1_000, 8_000})
    void aLargeSaveNamesItsEntities(int rows) {
        EOEditingContext ec = here.newEditingContext();
        List<Book> shelf = ec.withLock(() -> author(ec, 3).valueForKey(Author.BOOKS));
        assertThat(ec.withLock(shelf::size)).isZero();
        Library.asPeer(there, peer -> IntStream.range(0, rows).forEach(i -> newBook(peer, "many", author(peer, 3))));
        assertThat(sent()).containsExactly("E:Book");
        awaitValue(ec, shelf::size, rows);
    }

    @Test
    void keysOfEveryKindTravelOrGiveWayToTheirEntity() {
        EOModel model = EOModel.builder("Keys")
                .entity("Odd", e -> {
                    e.primaryKey("day", LocalDate.class);
                    e.primaryKey("raw", byte[].class);
                    e.primaryKey("rate", BigDecimal.class);
                })
                .entity("Season", e -> e.primaryKey("year", Year.class))
                .entity("Made", e -> e.primaryKey("id", Integer.class).identity())
                .entity(
                        "Narrow",
                        e -> e.table("made").primaryKey("id", Integer.class).identity())
                .build();
        EOStack keys = server(model, eo.url());
        keys.createSchema();
        Library.asPeer(keys, ec -> {
            OnEveryDatabase.insert(
                    ec,
                    "Odd",
                    "day",
                    LocalDate.of(1962, 2, 18),
                    "raw",
                    new byte[] {1, -1},
                    "rate",
                    new BigDecimal("1.50"));
            OnEveryDatabase.insert(ec, "Season", "year", Year.of(2040));
            OnEveryDatabase.insert(ec, "Made");
        });
        assertThat(sent()).containsExactly("R:Odd:1962-02-18,01ff,1.5 E:Season R:Made:1 R:Narrow:1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
''                         | is not EO's     | Emma
drop table book            | is not EO's     | Emma
eo1 x R:Stranger:1         | Stranger        | Emma
eo1 x R:Stranger:1 R:Book:1| no entity here  | changed
eo2 x anything             | version eo2     | changed
eo1                        | malformed       | changed
eo1 x R:Book               | malformed       | changed
eo1 x R:Book:one           | malformed       | changed
eo1 x R:Book:1e999999999   | malformed       | changed
eo1 x R:Book:%zz           | malformed       | changed
eo1 x L:Book:author:1,2    | malformed       | changed
""")
    void aStrangeMessageIsLoggedAndHarmsNothing(String message, String logged, String title) {
        EOEditingContext ec = here.newEditingContext();
        Book book = ec.withLock(() -> book(ec, 1));
        eo.sql("update book set title = 'changed'");
        try (EOLogCapture log = EOLogCapture.of("eo.control", WARN)) {
            send(message);
            send(message);
            awaitDelivery();
            await().until(() -> log.messages().size() >= 2);
            assertThat(log.messages()).as("once for each stack").hasSize(2).allMatch(line -> line.contains(logged));
        }
        assertThat(ec.withLock(book::title)).isEqualTo(title);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterALostConnectionEverythingIsStaleAndMeanwhileTheCheckHolds(boolean silently) throws IOException {
        try (EOLogCapture log = EOLogCapture.of("eo.access.processes", WARN);
                TcpProxy proxy = new TcpProxy(eo.url());
                EOStack cutOff = EOStack.builder()
                        .model(MODEL)
                        .dataSource(routed(proxy, true))
                        .snapshotMaxAge(Duration.ofHours(1))
                        .synchronizeProcesses(true)
                        .build()) {
            EOEditingContext ec = cutOff.newEditingContext();
            Book book = ec.withLock(() -> book(ec, 1));
            EOEnterpriseObject counter = ec.withLock(() -> find(ec, "Counter", 1));
            proxy.refuseNewConnections(true);
            if (silently) {
                proxy.silence();
            } else {
                proxy.cut();
            }
            Library.asPeer(there, peer -> {
                book(peer, 1).setTitle("missed");
                increment(find(peer, "Counter", 1));
            });
            assertThatThrownBy(() -> ec.saveWithRetries(1, () -> increment(counter)))
                    .isInstanceOf(EOOptimisticLockException.class);
            assertThat(ec.withLock(book::title)).isEqualTo("Emma");
            proxy.refuseNewConnections(false);
            awaitValue(ec, book::title, "missed");
            assertThat(log.messages()).singleElement().asString().contains("no longer hears");
            Library.asPeer(there, peer -> book(peer, 1).setTitle("heard"));
            awaitValue(ec, book::title, "heard");
        }
    }

    /** Sends the listener's connections through the proxy, or else all the others. */
    private DataSource routed(TcpProxy proxy, boolean listener) {
        return (DataSource) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DataSource.class},
                (source, method, arguments) -> listener
                                == StackWalker.getInstance()
                                        .walk(frames -> frames.anyMatch(
                                                frame -> frame.getMethodName().equals("openToKeep")))
                        ? DriverManager.getConnection(proxy.url)
                        : eo.dataSource().getConnection());
    }

    @Test
    void aHierarchyAndAnAsynchronousSaveTravelThroughAPoolWithoutAutoCommit() {
        EOModel model = EOModel.builder("Zoo")
                .entity("Animal", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                })
                .entity("Dog", e -> e.inherits("Animal", EOInheritance.VERTICAL).toOne("keeper", "Keeper"))
                .entity("Keeper", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toMany("dogs", "Dog", "keeper");
                })
                .build();
        EOStack saver = server(model, eo.url());
        saver.createSchema();
        Library.asPeer(
                saver,
                ec -> OnEveryDatabase.insert(ec, "Dog", "name", "Rex", "keeper", ec.createAndInsertInstance("Keeper")));
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(eo.url());
        pool.setAutoCommit(false);
        pool.setMaximumPoolSize(2);
        try (pool;
                EOStack reader = EOStack.builder()
                        .model(model)
                        .dataSource(pool)
                        .snapshotMaxAge(Duration.ofHours(1))
                        .synchronizeProcesses(true)
                        .build()) {
            EOEditingContext ec = reader.newEditingContext();
            EOEnterpriseObject keeper = ec.withLock(() -> find(ec, "Keeper", 1));
            awaitValue(ec, () -> keeper.valueForKeyPath("dogs.name"), List.of("Rex"));
            Library.asPeer(saver, peer -> {
                find(peer, "Dog", 1).takeValueForKey("Max", "name");
                OnEveryDatabase.insert(peer, "Dog", "name", "Pip", "keeper", find(peer, "Keeper", 1));
                peer.saveChangesAsync().join();
            });
            awaitValue(ec, () -> keeper.valueForKeyPath("dogs.name"), List.of("Max", "Pip"));
        }
    }

    @Test
    void aCommitThatTakesEffectAfterItsConnectionBrokeReachesItsOwnSender() throws Exception {
        // The trigger holds the commit up for as long as the tap has the lock.
        eo.sql(
                "create function hold_up() returns trigger language plpgsql as $$ begin perform pg_advisory_xact_lock(hashtext(current_schema())); return null; end $$");
        eo.sql(
                "create constraint trigger slow after update on book initially deferred for each row execute function hold_up()");
        try (Statement statement = tap.createStatement();
                TcpProxy proxy = new TcpProxy(eo.url());
                EOStack stack = EOStack.builder()
                        .model(MODEL)
                        .dataSource(routed(proxy, false))
                        .synchronizeProcesses(true)
                        .build()) {
            statement.execute("select pg_advisory_lock(hashtext(current_schema()))");
            Threads.Job<Void> save = Threads.start(
                    "saver", () -> Library.asPeer(stack, ec -> book(ec, 1).setTitle("late")));
            await().until(() -> !eo.sql("select 1 from pg_locks where locktype = 'advisory' and not granted")
                    .isEmpty());
            proxy.cut();
            assertThatThrownBy(save::join).isInstanceOf(EOUnknownOutcomeException.class);
            EOEditingContext ec = stack.newEditingContext();
            Book book = ec.withLock(() -> book(ec, 1));
            assertThat(ec.withLock(book::title)).isEqualTo("Emma");
            statement.execute("select pg_advisory_unlock_all()");
            awaitValue(ec, book::title, "late");
        }
    }

    @Test
    void closingGivesAUsersConnectionBackDeaf() {
        EOStack stack = EOStack.builder()
                .model(MODEL)
                .dataSource(eo.dataSource())
                .synchronizeProcesses(true)
                .build();
        assertThat(eo.connectionsInUse()).isEqualTo(1);
        assertThat(eo.statementsDuring(stack::close)).last().asString().startsWith("unlisten");
        assertThat(eo.connectionsInUse()).isZero();
    }
}
