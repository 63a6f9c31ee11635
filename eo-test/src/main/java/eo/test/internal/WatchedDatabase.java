package eo.test.internal;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A scratch schema behind a data source that records statements and counts the connections that are out. */
public final class WatchedDatabase implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 32;

    /** Starts the stack's questions about tables and sessions. */
    private static final String HOUSEKEEPING = "/* eo */";

    /** Starts the stack's other statements behind a pooler. */
    private static final Pattern MARK = Pattern.compile("^/\\* eo \\d+ \\*/ ");

    private static final Hook NO_HOOK = (method, sql) -> {};

    /**
     * Sees each JDBC call before it is made, and may block or fail it. The methods of a result set and of its description
     * come with their type, as in {@code ResultSet.next}.
     */
    public interface Hook {
        void before(String method, @Nullable String sql) throws Exception;
    }

    public final String url;
    private final Queue<String> statements = new ConcurrentLinkedQueue<>();
    public final Set<Object> lent = ConcurrentHashMap.newKeySet();
    public final DataSource dataSource;
    public volatile Hook hook = NO_HOOK;

    private final ScratchSchema schema;
    private final HikariDataSource pool = new HikariDataSource();

    public WatchedDatabase(ScratchSchema schema) {
        this.schema = schema;
        this.url = schema.url;
        pool.setJdbcUrl(url);
        pool.setMinimumIdle(0);
        pool.setMaximumPoolSize(MAX_CONNECTIONS);
        this.dataSource = watched(DataSource.class, pool, null);
    }

    /** The database behind one of this class's data sources. */
    public static WatchedDatabase behind(DataSource dataSource) {
        return ((Watcher) Proxy.getInvocationHandler(dataSource)).database();
    }

    private <T> T watched(Class<T> type, Object target, @Nullable String preparedSql) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, new Watcher(type, target, preparedSql)));
    }

    /** Stands before one JDBC object, and puts a watcher before each that it gives out. */
    private final class Watcher implements InvocationHandler {
        private final Class<?> type;
        private final Object target;
        private final @Nullable String preparedSql;
        private final String prefix;

        Watcher(Class<?> type, Object target, @Nullable String preparedSql) {
            this.type = type;
            this.target = target;
            this.preparedSql = preparedSql;
            this.prefix = isResult(type) ? type.getSimpleName() + "." : "";
        }

        WatchedDatabase database() {
            return WatchedDatabase.this;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
            // The watch's helpers come and go with the timing, and no test is to depend on that.
            if (Thread.currentThread().getName().startsWith("eo-database-")) {
                return pass(method, arguments);
            }
            String name = prefix + method.getName();
            boolean takesSql = name.startsWith("execute") || name.startsWith("prepare");
            String sql = (takesSql && arguments != null && arguments[0] instanceof String text)
                    ? MARK.matcher(text).replaceFirst("")
                    : preparedSql;
            hook.before(name, sql);
            if (name.startsWith("execute")
                    && !String.valueOf(sql).startsWith(HOUSEKEEPING)
                    && !Thread.currentThread().getName().equals("eo-shared-refresher")) {
                statements.add(sql != null ? sql : "a batch");
            } else if (name.equals("close")) {
                lent.remove(target);
            }
            Object result = pass(method, arguments);
            if (type == DataSource.class && result instanceof Connection) {
                lent.add(result);
                return watched(Connection.class, result, null);
            } else if (result != null && isResult(method.getReturnType()) && hook != NO_HOOK) {
                // Only then, since a proxy slows every value that is read.
                return watched(method.getReturnType(), result, sql);
            }
            return (type == Connection.class
                            && result instanceof Statement
                            && method.getReturnType().isInterface())
                    ? watched(method.getReturnType(), result, sql)
                    : result;
        }

        private @Nullable Object pass(Method method, Object @Nullable [] arguments) throws Throwable {
            try {
                return method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
            }
        }
    }

    private static boolean isResult(Class<?> type) {
        return type == ResultSet.class || type == ResultSetMetaData.class;
    }

    public List<String> statementsDuring(Runnable work) {
        int before = statements.size();
        work.run();
        return statements.stream().skip(before).toList();
    }

    void runScript(Path script) throws SQLException, IOException {
        String text = Files.readString(script);
        try (Connection connection = DriverManager.getConnection(ScratchSchema.forScripts(url));
                Statement statement = connection.createStatement()) {
            statement.execute(text.startsWith("\uFEFF") ? text.substring(1) : text);
        }
    }

    /** Runs SQL on a connection of its own, unrecorded, and returns the rows if there are any. */
    public List<List<@Nullable Object>> run(String sql, @Nullable Object[] arguments) {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < arguments.length; i++) {
                statement.setObject(i + 1, arguments[i]);
            }
            List<List<@Nullable Object>> rows = new ArrayList<>();
            if (statement.execute()) {
                ResultSet results = statement.getResultSet();
                while (results.next()) {
                    List<@Nullable Object> row = new ArrayList<>();
                    for (int i = 1; i <= results.getMetaData().getColumnCount(); i++) {
                        row.add(results.getObject(i));
                    }
                    rows.add(row);
                }
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError("The test's SQL failed: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws SQLException {
        try (schema) {
            pool.close();
        }
    }
}
