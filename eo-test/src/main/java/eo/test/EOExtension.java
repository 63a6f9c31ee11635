package eo.test;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockReport;
import eo.test.internal.HangWatch;
import eo.test.internal.ScratchSchema;
import eo.test.internal.WatchedDatabase;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Gives each test a fresh stack on an in-memory H2 database. It fails a test that leaks a lock or a connection, and
 * prints the lock report when a test hangs.
 *
 * <pre>{@code
 * @RegisterExtension
 * final EOExtension eo = EOExtension.forModel(ShopModel.MODEL);
 *
 * @Test
 * void savesAnArtist(EOEditingContext ec) { ... }
 * }</pre>
 *
 * <p>A test, or a before or after method, can take the {@link EOStack}, or an {@link EOEditingContext}. Each such
 * context is new, and is locked while that method runs.
 */
public final class EOExtension
        implements BeforeEachCallback, AfterEachCallback, ParameterResolver, InvocationInterceptor {
    private static final Duration SETTLING = Duration.ofSeconds(1);

    private record Running(WatchedDatabase database, EOStack stack, HangWatch hangWatch, AtomicLong expectedLeaks) {}

    private final EOModelGroup models;
    private final Consumer<EOStack.Builder> settings;
    private final List<Path> scripts;
    private final Supplier<Optional<String>> server;
    private volatile @Nullable Running running;

    private EOExtension(
            EOModelGroup models,
            Consumer<EOStack.Builder> settings,
            List<Path> scripts,
            Supplier<Optional<String>> server) {
        this.server = server;
        this.models = models;
        this.settings = settings;
        this.scripts = scripts;
    }

    /** An extension that creates the schema of this model. */
    public static EOExtension forModel(EOModel model) {
        return forModels(EOModelGroup.of(model));
    }

    /** An extension that creates the schema of these models. */
    public static EOExtension forModels(EOModelGroup models) {
        return new EOExtension(models, builder -> {}, List.of(), Optional::empty);
    }

    /** An extension like this one, with more settings for the stack. */
    public EOExtension withSettings(Consumer<EOStack.Builder> more) {
        return new EOExtension(models, settings.andThen(more), scripts, server);
    }

    /**
     * An extension like this one, on a PostgreSQL or MariaDB server. Each test gets a scratch schema there, which is dropped
     * afterwards. The JDBC URL is asked for before each test; without one, the test runs on H2.
     */
    public EOExtension withServer(Supplier<Optional<String>> jdbcUrl) {
        return new EOExtension(models, settings, scripts, jdbcUrl);
    }

    /** An extension like this one, which runs a SQL file before it creates the tables that are still missing. */
    public EOExtension withScript(Path script) {
        return new EOExtension(
                models,
                settings,
                Stream.concat(scripts.stream(), Stream.of(script)).toList(),
                server);
    }

    /** The running test's stack. */
    public EOStack stack() {
        return running().stack();
    }

    /** The running test's database, for a second stack or for code that takes a data source. */
    public DataSource dataSource() {
        return running().database().dataSource;
    }

    /** The URL of the running test's database, for another pool or process. */
    public String url() {
        return running().database().url;
    }

    /** Runs SQL behind the stack's back, as another process would. Returns the rows, if it is a query. */
    public List<List<@Nullable Object>> sql(String statement, @Nullable Object... arguments) {
        return running().database().run(statement, arguments);
    }

    /** The statements that any thread but the shared context's refresher sends while the work runs. A batch counts as one. */
    public List<String> statementsDuring(Runnable work) {
        Queue<String> statements = running().database().statements;
        int before = statements.size();
        work.run();
        return statements.stream().skip(before).toList();
    }

    /** Fails, listing the SQL, unless the work takes exactly this many statements. */
    public void assertStatementCount(int expected, Runnable work) {
        assertCount(statementsDuring(work), expected, expected);
    }

    /** Fails, listing the SQL, if the work takes more than this many statements. Catches a fault fired in a loop. */
    public void assertAtMostStatements(int limit, Runnable work) {
        assertCount(statementsDuring(work), 0, limit);
    }

    private static void assertCount(List<String> statements, int least, int most) {
        if (statements.size() < least || statements.size() > most) {
            Map<String, Long> counts = statements.stream()
                    .collect(Collectors.groupingBy(sql -> sql, LinkedHashMap::new, Collectors.counting()));
            StringBuilder message = new StringBuilder("Expected " + (least == most ? "" : "at most ") + most
                    + " statements, but there were " + statements.size() + ":");
            counts.forEach((sql, count) ->
                    message.append("\n    ").append(count).append(" x ").append(sql));
            throw new AssertionError(message.toString());
        }
    }

    /** Tells the extension that this test leaves so many holds behind on purpose, for the stack to reclaim. */
    public void expectReclaimedLocks(int count) {
        running().expectedLeaks().set(count);
    }

    /** How many connections the stack, or the test, has borrowed and not given back. */
    public int connectionsInUse() {
        return running().database().lent.size();
    }

    private Running running() {
        Running now = running;
        if (now == null) {
            throw new IllegalStateException("No test is running. Put this extension in a @RegisterExtension field.");
        }
        return now;
    }

    @Override
    public void beforeEach(ExtensionContext context) throws SQLException, IOException {
        if (running != null) {
            throw new IllegalStateException(
                    "Two tests share this extension at once. Make its field an instance field.");
        }
        WatchedDatabase database =
                new WatchedDatabase(new ScratchSchema(server.get().orElse(null)));
        try {
            for (Path script : scripts) {
                database.runScript(script);
            }
            EOStack.Builder builder = EOStack.builder().models(models).dataSource(database.dataSource);
            settings.accept(builder);
            EOStack stack = builder.build();
            running = new Running(
                    database, stack, new HangWatch(context.getDisplayName(), HangWatch.LONG), new AtomicLong());
            stack.createSchema();
        } finally {
            if (running == null) {
                database.close();
            }
        }
    }

    @Override
    public void afterEach(ExtensionContext context) throws SQLException {
        Running ended = running;
        running = null;
        if (ended == null) {
            return;
        }
        try (WatchedDatabase database = ended.database()) {
            ended.hangWatch()
                    .stop(context.getExecutionException()
                            .filter(TimeoutException.class::isInstance)
                            .isPresent());
            ended.stack().close();
            EOLockReport report = settledReport(ended.stack());
            long reclaimed = ended.stack().counters().reclaimedLocks();
            if (!report.locks().isEmpty()) {
                throw new AssertionError("The test leaked locks. Unlock each in a finally block.\n" + report);
            } else if (reclaimed != ended.expectedLeaks().get()) {
                throw new AssertionError("The test leaked " + reclaimed
                        + " locks, in ended threads or dropped contexts, and " + ended.expectedLeaks()
                        + " were expected. The logger eo.control.locks has named them.");
            }
            if (!database.lent.isEmpty()) {
                throw new AssertionError("The test leaked " + database.lent.size()
                        + " connections. End each transaction, and close what you borrow.");
            }
        }
    }

    /** A bound context catches up on its executor unasked, and may still be at it. A leak stays. */
    private static EOLockReport settledReport(EOStack stack) {
        long deadline = System.nanoTime() + SETTLING.toNanos();
        EOLockReport report = stack.lockReport();
        while (!report.locks().isEmpty() && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(SETTLING.toNanos() / 200);
            report = stack.lockReport();
        }
        return report;
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == EOStack.class || type == EOEditingContext.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == EOStack.class ? stack() : stack().newEditingContext();
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        withContextsLocked(call, method);
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        withContextsLocked(call, method);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        withContextsLocked(call, method);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        withContextsLocked(call, method);
    }

    /** Locks here and not when resolving, because a timeout may run the method on another thread. */
    private static void withContextsLocked(Invocation<Void> call, ReflectiveInvocationContext<Method> method)
            throws Throwable {
        List<EOEditingContext> contexts = method.getArguments().stream()
                .filter(EOEditingContext.class::isInstance)
                .map(EOEditingContext.class::cast)
                .toList();
        contexts.forEach(EOEditingContext::lock);
        try {
            call.proceed();
        } finally {
            contexts.stream().filter(EOEditingContext::isLockedByCurrentThread).forEach(EOEditingContext::unlock);
        }
    }
}
