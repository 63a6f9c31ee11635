package eo.test.server;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOAdaptorChannel;
import eo.access.EODatabaseContext;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOLockSettings;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.junit.jupiter.api.AfterEach;

/** A test that meets other sessions, roles and pools on each database. */
abstract class ServerCase extends OnEveryDatabase {
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

    /** Closed when the test ends, the newest first. */
    final <T extends AutoCloseable> T closing(T resource) {
        open.push(resource);
        return resource;
    }

    /** H2 would give up on a row after two seconds by itself. */
    final String patientUrl() {
        return eo.url() + database.pick(";LOCK_TIMEOUT=40000", "", "");
    }

    final EOStack ownStack(UnaryOperator<EOStack.Builder> settings) {
        return stackAt(patientUrl(), settings);
    }

    final EOStack stackAt(String url, UnaryOperator<EOStack.Builder> settings) {
        return closing(settings.apply(EOStack.builder().model(MODEL).url(url)).build());
    }

    final EOStack stackOn(DataSource source) {
        return closing(EOStack.builder().model(MODEL).dataSource(source).build());
    }

    final HikariDataSource pool(String url, int size) {
        HikariDataSource pool = closing(new HikariDataSource());
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(size);
        return pool;
    }

    static UnaryOperator<EOStack.Builder> locks(UnaryOperator<EOLockSettings> settings) {
        return builder -> builder.lockSettings(settings.apply(EOLockSettings.defaults()));
    }

    /** Another program, in a transaction that has run these statements. */
    final Connection otherProgram(String... statements) throws SQLException {
        Connection connection = closing(DriverManager.getConnection(eo.url()));
        connection.setAutoCommit(false);
        run(connection, statements);
        return connection;
    }

    static void run(Connection connection, String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** A source that answers only getConnection. */
    static DataSource sourceOf(Callable<Connection> connections) {
        return (DataSource) Proxy.newProxyInstance(
                ServerCase.class.getClassLoader(), new Class<?>[] {DataSource.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("getConnection")) {
                        throw new UnsupportedOperationException(method.getName());
                    }
                    return connections.call();
                });
    }

    /** The URL of a new role that may only read and change the rows of these tables. */
    final String roleFor(String... tables) {
        String role = "eo_" + UUID.randomUUID().toString().substring(0, 8);
        String user = database.isMySQLFamily() ? role + "@'%'" : role;
        eo.sql("create user " + user + database.pick(" password 'pw'", " password 'pw'", " identified by 'pw'"));
        if (database == Database.POSTGRESQL) {
            eo.sql("grant usage on schema " + stored("select current_schema()") + " to " + role);
        }
        Stream.of(tables).forEach(table -> eo.sql("grant select, insert, update, delete on " + table + " to " + user));
        closing(() -> {
            if (database == Database.POSTGRESQL) {
                eo.sql("drop owned by " + role);
            }
            eo.sql("drop user " + user);
        });
        return database == Database.H2
                ? eo.url() + ";USER=" + role + ";PASSWORD=pw"
                : eo.url()
                        .replaceAll("(user|password)=[^&]*&?", "")
                        .replaceFirst("\\?", "?user=" + role + "&password=pw&");
    }

    static EOEditingContext named(EOStack stack, String name) {
        EOEditingContext ec = stack.newEditingContext();
        ec.setName(name);
        return ec;
    }

    static EOFetchSpecification<?> counters(String format, Object... arguments) {
        return EOFetchSpecification.of("Counter").where(qualifierWithQualifierFormat(format, arguments));
    }

    static void count(EOEditingContext ec, int id) {
        increment(find(ec, "Counter", id));
        ec.saveChanges();
    }

    static DSLContext dsl(EOEditingContext ec) {
        return storeOf(ec).dsl(ec);
    }

    static EOAdaptorChannel channel(EOEditingContext ec) {
        return storeOf(ec).availableChannel().adaptorChannel();
    }

    private static EODatabaseContext storeOf(EOEditingContext ec) {
        return (EODatabaseContext)
                ec.rootObjectStore().cooperatingObjectStores().get(0);
    }

    /** What a request throws. */
    static Throwable failureOf(EOStack stack, Consumer<EOEditingContext> request) {
        return catchThrowable(() -> Library.asPeer(stack, request));
    }

    @AfterEach
    final void closeResources() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }
}
