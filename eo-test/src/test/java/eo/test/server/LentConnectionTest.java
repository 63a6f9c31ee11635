package eo.test.server;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EODatabaseException;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import eo.test.fixture.Author;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.internal.RunningTest;
import eo.test.internal.ScratchSchema;
import eo.test.internal.TestSetup;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LentConnectionTest extends ServerCase {
    private volatile Connection current;
    private final List<String> endings = new CopyOnWriteArrayList<>();

    /** Lends the current transaction's connection while there is one, as a framework's proxy does. */
    private EOStack stackOnProxy(boolean usuallyAutoCommits) {
        DataSource source = sourceOf(() -> {
            Connection bound = current;
            if (bound == null) {
                Connection plain = DriverManager.getConnection(eo.url());
                plain.setAutoCommit(usuallyAutoCommits);
                return plain;
            }
            return (Connection) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                        if (method.getName().matches("setAutoCommit|abort")
                                || (method.getName().matches("commit|rollback") && arguments == null)) {
                            endings.add(method.getName());
                        }
                        try {
                            return method.getName().equals("close") ? null : method.invoke(bound, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
        });
        return closing(EOStack.builder()
                .model(MODEL)
                .dataSource(source)
                .snapshotMaxAge(Duration.ofHours(1))
                .build());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallersTransactionServesForReadsAndIsNeverEnded(boolean usuallyAutoCommits) throws SQLException {
        EOStack stack = stackOnProxy(usuallyAutoCommits);
        Connection callers = otherProgram("update book set title = 'uncommitted' where id = 1");
        current = callers;
        Library.asPeer(stack, ec -> assertThat(book(ec, 1).title()).isEqualTo("uncommitted"));
        assertThat(failureOf(stack, ec -> channel(ec).rawRowsForSQL("select nothing from book")))
                .isInstanceOf(EODatabaseException.class);
        assertThat(RowUse.values())
                .allSatisfy(use -> assertThat(failureOf(stack, ec -> use.on(ec, 1)))
                        .isInstanceOf(EOUsageException.class)
                        .hasMessageContaining("inside a transaction"));
        assertThat(failureOf(stack, ec -> newAuthor(ec, "needs a key"))).hasMessageContaining("inside a transaction");
        assertThat(List.of("select id from book for update", "select 1; commit"))
                .allSatisfy(sql -> assertThat(failureOf(stack, ec -> channel(ec).rawRowsForSQL(sql)))
                        .hasMessageContaining("inside a transaction"));
        assertThat(stack.schemaDifferences()).isEmpty();
        stackOnProxy(usuallyAutoCommits).close();
        assertThat(endings).isEmpty();

        current = null;
        Library.asPeer(
                stack,
                ec -> assertThat(book(ec, 1).title()).as("what the cache has").isEqualTo("Emma"));
        callers.commit();
        assertThat(stored("select title from book where id = 1")).isEqualTo("uncommitted");
    }

    @Test
    void oneThatHasOnlyReadOrWasBegunInSqlIsTheCallersToo() throws SQLException {
        assumeTrue(database != Database.H2, "H2 shows no transaction before its first change");
        EOStack stack = stackOnProxy(true);
        current = otherProgram("select * from book");
        assertThat(failureOf(stack, ec -> count(ec, 1))).hasMessageContaining("inside a transaction");
        current.setAutoCommit(true);
        run(current, "begin");
        assertThat(failureOf(stack, ec -> count(ec, 1))).hasMessageContaining("inside a transaction");
        assertThat(endings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"select pg_advisory_xact_lock(4711)", "lock table book in share mode", "select * from book"})
    void soIsOneThatOnlyHoldsALockThoughTheSourceNeverAutoCommits(String sql) throws SQLException {
        assumeTrue(database == Database.POSTGRESQL);
        EOStack stack = stackOnProxy(false);
        current = otherProgram(sql);
        assertThat(failureOf(stack, ec -> count(ec, 1))).hasMessageContaining("inside a transaction");
        assertThat(endings).isEmpty();
    }

    @Test
    void aPoolsSchemaSurvivesReadsAndFailedSavesWithAutoCommitOff() {
        assumeFalse(database.isPooled(), "the schema is a setting of the session");
        assumeTrue(database == Database.POSTGRESQL);
        HikariDataSource pool = pool(database.url().orElseThrow(), 2);
        pool.setAutoCommit(false);
        pool.setSchema((String) stored("select current_schema()"));
        EOStack stack = stackOn(pool);
        Library.asPeer(stack, outer -> {
            outer.lockObject(find(outer, "Counter", 2));
            assertThat(failureOf(stack, ec -> insert(ec, "Tag", "code", "poem")))
                    .isInstanceOf(EOConstraintException.class);
            Library.asPeer(stack, ec -> count(ec, 1));
            outer.revert();
        });
        Library.asPeer(stack, ec -> count(ec, 1));
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(2);
    }

    @Test
    void whatASourceSetsForOneTransactionHoldsForOurWork() {
        assumeFalse(database.isPooled(), "the URL names no schema");
        assumeTrue(database == Database.POSTGRESQL);
        HikariDataSource pool = pool(database.url().orElseThrow(), 1);
        pool.setAutoCommit(false);
        String schema = (String) stored("select current_schema()");
        EOStack stack = stackOn(sourceOf(() -> {
            Connection connection = pool.getConnection();
            run(connection, "set local search_path = " + schema);
            return connection;
        }));
        Library.asPeer(stack, ec -> {
            newAuthor(ec, "new");
            count(ec, 1);
            channel(ec).executeStatement("update counter set hits = 5 where id = 2");
        });
        assertThat(failureOf(stack, ec -> {
                    increment(find(ec, "Counter", 1));
                    insert(ec, "Tag", "code", "poem");
                }))
                .isInstanceOf(EOConstraintException.class);
        assertThat(column("select hits from counter order by id")).containsExactly("1", "5");
    }

    @Test
    void eachConnectionIsUsedAtReadCommittedAndGoesBackAsItCame() throws SQLException {
        EOStack stack = stackOnProxy(true);
        current = otherProgram();
        current.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        Library.asPeer(stack, ec -> count(ec, 2));
        current.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        int timeout = current.getNetworkTimeout();
        Library.asPeer(stack, ec -> {
            ec.lockObject(find(ec, "Counter", 1));
            int isolation = dsl(ec).connectionResult(Connection::getTransactionIsolation);
            assertThat(isolation).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
        });
        assertThat(List.of(current.getAutoCommit(), current.getNetworkTimeout(), current.getTransactionIsolation()))
                .containsExactly(false, timeout, Connection.TRANSACTION_SERIALIZABLE);
    }

    @Test
    void aReadOnlyPoolOrUrlStoresNothingAndSaysWhy() {
        assumeTrue(database != Database.H2, "H2 ignores the flag");
        HikariDataSource pool = pool(eo.url(), 1);
        pool.setReadOnly(true);
        pool.setAutoCommit(false);
        List<EOStack> stacks = new ArrayList<>(List.of(stackOn(pool)));
        if (database == Database.POSTGRESQL) {
            stacks.add(stackAt(eo.url() + "&readOnly=true", builder -> builder));
            eo.sql("create function bump() returns void language sql as 'update counter set hits = 1'");
            assertThat(stacks)
                    .allSatisfy(stack -> assertThat(
                                    failureOf(stack, ec -> channel(ec).rawRowsForSQL("select bump()")))
                            .hasMessageContaining("is read-only"));
        }
        for (EOStack stack : stacks) {
            assertThat(RowUse.values())
                    .allSatisfy(use ->
                            assertThat(failureOf(stack, ec -> use.on(ec, 1))).hasMessageContaining("is read-only"));
        }
        assertThat(column("select hits from counter where note is null")).containsExactly("0", "0");
    }

    @Test
    void tenantsOfOneStackShareNeitherRowsNorKeys() throws SQLException {
        ScratchSchema south = closing(new ScratchSchema(database.url().orElse(null)));
        stackAt(south.url, builder -> builder.poolSize(1)).createSchema();
        AtomicReference<String> tenant = new AtomicReference<>(eo.url());
        EOStack stack = stackOn(sourceOf(() -> DriverManager.getConnection(tenant.get())));
        Function<String, Object> newKey = url -> {
            tenant.set(url);
            EOEditingContext ec = stack.newEditingContext();
            return ec.withLock(() -> {
                Author author = newAuthor(ec, url.equals(south.url) ? "southern" : "northern");
                ec.saveChanges();
                return ((Number) author.globalID().keyValues().get(0)).intValue();
            });
        };
        assertThat(Stream.of(eo.url(), south.url, eo.url(), south.url).map(newKey))
                .containsExactly(4, 1, 5, 2);
        Library.asPeer(
                stack, ec -> assertThat(author(ec, 1).valueForKey("name")).isEqualTo("southern"));
        tenant.set(eo.url());
        Library.asPeer(
                stack, ec -> assertThat(author(ec, 1).valueForKey("name")).isEqualTo("Austen"));
        assertThat(stack.counters().cacheHits()).isZero();
    }

    @Test
    void theCacheIsOnWithAUrlAndInTheTestKit() throws SQLException, IOException {
        RunningTest kit = RunningTest.start("kit", TestSetup.of(EOModelGroup.of(MODEL)));
        closing(() -> kit.end(false));
        kit.stack().createSchema();
        for (EOStack stack : List.of(kit.stack(), ownStack(builder -> builder))) {
            Library.asPeer(stack, ec -> insert(ec, "Counter", "id", 9, "hits", 0));
            await().until(() -> {
                Library.asPeer(stack, ec -> find(ec, "Counter", 9));
                return stack.counters().cacheHits() > 0;
            });
        }
    }
}
