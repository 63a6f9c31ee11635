package eo.test;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.internal.ContextArguments;
import eo.test.internal.RunningTest;
import eo.test.internal.StatementCount;
import eo.test.internal.TestSetup;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
    private final TestSetup setup;
    private volatile @Nullable RunningTest running;

    private EOExtension(TestSetup setup) {
        this.setup = setup;
    }

    /** An extension that creates the schema of this model. */
    public static EOExtension forModel(EOModel model) {
        return forModels(EOModelGroup.of(model));
    }

    /** An extension that creates the schema of these models. */
    public static EOExtension forModels(EOModelGroup models) {
        return new EOExtension(TestSetup.of(models));
    }

    /** An extension like this one, with more settings for the stack. */
    public EOExtension withSettings(Consumer<EOStack.Builder> more) {
        return new EOExtension(setup.withSettings(more));
    }

    /**
     * An extension like this one, on a PostgreSQL, MariaDB or MySQL server. Each test gets a scratch schema there, which is dropped
     * afterwards. The JDBC URL is asked for before each test; without one, the test runs on H2.
     */
    public EOExtension withServer(Supplier<Optional<String>> jdbcUrl) {
        return new EOExtension(setup.withServer(jdbcUrl));
    }

    /** An extension like this one, which runs a SQL file before it creates the tables that are still missing. */
    public EOExtension withScript(Path script) {
        return new EOExtension(setup.withScript(script));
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
        return running().database().statementsDuring(work);
    }

    /** Fails, listing the SQL, unless the work takes exactly this many statements. */
    public void assertStatementCount(int expected, Runnable work) {
        StatementCount.assertBetween(statementsDuring(work), expected, expected);
    }

    /** Fails, listing the SQL, if the work takes more than this many statements. Catches a fault fired in a loop. */
    public void assertAtMostStatements(int limit, Runnable work) {
        StatementCount.assertBetween(statementsDuring(work), 0, limit);
    }

    /** Tells the extension that this test leaves so many holds behind on purpose, for the stack to reclaim. */
    public void expectReclaimedLocks(int count) {
        running().expectReclaimedLocks(count);
    }

    /** How many connections the stack, or the test, has borrowed and not given back. */
    public int connectionsInUse() {
        return running().database().lent.size();
    }

    private RunningTest running() {
        RunningTest now = running;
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
        running = RunningTest.start(context.getDisplayName(), setup);
        // Only now, so that afterEach cleans up if this fails.
        stack().createSchema();
    }

    @Override
    public void afterEach(ExtensionContext context) throws SQLException {
        RunningTest ended = running;
        running = null;
        if (ended != null) {
            ended.end(context.getExecutionException().orElse(null) instanceof TimeoutException);
        }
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
        ContextArguments.lockedDuring(call, method);
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        ContextArguments.lockedDuring(call, method);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        ContextArguments.lockedDuring(call, method);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        ContextArguments.lockedDuring(call, method);
    }
}
