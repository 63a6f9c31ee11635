package eo.access.internal.jdbc;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.dialect.SessionSetting;
import eo.access.internal.driver.SqlText;
import eo.access.internal.watch.DatabaseCall;
import eo.access.internal.watch.Loan;
import eo.access.internal.watch.RowClaim;
import eo.control.EOException;
import eo.control.internal.Text;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jooq.Query;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs statements on one borrowed connection, used by one thread at a time. Closing it undoes what is not committed, and never fails. */
public final class BorrowedConnection implements AutoCloseable {
    public static final Logger LOG = LoggerFactory.getLogger("eo.access.sql");

    /** A function that may fail as JDBC does. */
    public interface Call<A, R> {
        R on(A argument) throws SQLException;
    }

    /** The count of each row of an insert, and the keys of those that were stored. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Reported<K>(int[] counts, List<K> keys) {}

    public final Connection connection;
    public final JdbcTransaction transaction;
    private final Connections connections;
    private final Dialect dialect;
    private final Lending lending;
    private final WatchedCalls calls;
    private final @Nullable PooledSession pooled;

    /** The rows that the statements of {@link #claiming} lock. */
    private @Nullable RowClaim wanted;

    BorrowedConnection(Connections connections, Lending lending, Loan loan) {
        this.connections = connections;
        this.connection = lending.connection;
        this.dialect = connections.dialect;
        this.lending = lending;
        this.calls = new WatchedCalls(connections, connection, loan);
        this.transaction = new JdbcTransaction(connections, lending, calls);
        this.pooled = connections.isBehindPooler() ? new PooledSession(connections.sessions, connection, calls) : null;
    }

    public <T> List<T> query(RenderedSql sql, @Nullable Object[] arguments, Call<ResultSet, T> reader) {
        Bindings bindings = Bindings.of(sql, arguments);
        return prepared(bindings, null, statement -> {
            bind(statement, bindings, arguments);
            return readAll(statement.executeQuery(), reader);
        });
    }

    public static <T> List<T> readAll(ResultSet rows, Call<ResultSet, T> reader) throws SQLException {
        try (rows) {
            List<T> results = new ArrayList<>();
            while (rows.next()) {
                results.add(reader.on(rows));
            }
            return results;
        }
    }

    /** The first value that a question finds, if the dialect has that question. The log and the test kit leave it out. */
    public Optional<String> ask(Dialect.@Nullable Question question) {
        if (question == null) {
            return Optional.empty();
        }
        Object[] names = question.names().toArray();
        Bindings bindings =
                Bindings.of(RenderedSql.plain(SqlText.HOUSEKEEPING + question.query(), names.length), names);
        return guarded(bindings, call -> {
            try (PreparedStatement statement =
                    connection.prepareStatement(bindings.sql().text())) {
                call.runs(statement);
                bindings.bind(dialect, statement, names);
                return readAll(statement.executeQuery(), row -> row.getString(1)).stream()
                        .findFirst();
            }
        });
    }

    /** Looks at the columns of a statement. Where the dialect has to run it for that, it must find no rows. */
    public <T> T describe(String sql, Call<ResultSetMetaData, T> reader) {
        return guarded(Bindings.none(sql), call -> {
            try (PreparedStatement statement = connection.prepareStatement(SqlText.HOUSEKEEPING + sql)) {
                call.runs(statement);
                return reader.on(dialect.describe(statement));
            }
        });
    }

    public int update(RenderedSql sql, @Nullable Object[] arguments) {
        return batch(sql, Collections.singletonList(arguments))[0];
    }

    public int[] batch(RenderedSql sql, List<@Nullable Object[]> rows) {
        Bindings bindings = new Bindings(sql, rows);
        return prepared(bindings, null, statement -> executeAll(statement, bindings));
    }

    public <K> Reported<K> insert(
            RenderedSql sql, List<@Nullable Object[]> rows, List<EOAttribute> key, Call<ResultSet, K> reader) {
        Bindings bindings = new Bindings(sql, rows);
        String[] columns =
                key.stream().map(part -> dialect.column(part).getName()).toArray(String[]::new);
        return prepared(
                bindings,
                columns,
                statement ->
                        new Reported<>(executeAll(statement, bindings), readAll(statement.getGeneratedKeys(), reader)));
    }

    /** Runs the call of a procedure. Those of its parameters that come out have their SQL types in the map, by position. */
    <T> T call(
            RenderedSql sql,
            @Nullable Object[] arguments,
            Map<Integer, Integer> comingOut,
            Call<PreparedStatement, T> executeAndRead) {
        Bindings bindings = Bindings.of(sql, arguments);
        log(sql.text());
        transaction.mayHaveWritten = true;
        return guarded(bindings, call -> {
            try (PreparedStatement statement = comingOut.isEmpty()
                    ? connection.prepareStatement(marked(sql.text()))
                    : connection.prepareCall(sql.text())) {
                call.runs(statement);
                bind(statement, bindings, arguments);
                for (Map.Entry<Integer, Integer> out : comingOut.entrySet()) {
                    ((CallableStatement) statement).registerOutParameter(out.getKey(), out.getValue());
                }
                return executeAndRead.on(statement);
            }
        });
    }

    /** Asks the driver about the database's tables. */
    public <T> T inspect(Call<Connection, T> question) {
        return guarded(Bindings.none("a look at the tables"), call -> question.on(connection));
    }

    /** Runs a statement that has no values of users', such as DDL. Outside a transaction it is committed at once. */
    public void execute(Query query) {
        Bindings bindings = Bindings.none(dialect.dsl.renderInlined(query));
        transaction.writeAlone(() -> prepared(bindings, null, PreparedStatement::execute));
    }

    private int[] executeAll(PreparedStatement statement, Bindings bindings) throws SQLException {
        List<@Nullable Object[]> rows = bindings.rows();
        if (rows.size() == 1) {
            bind(statement, bindings, rows.get(0));
            return new int[] {statement.executeUpdate()};
        }
        for (@Nullable Object[] arguments : rows) {
            bind(statement, bindings, arguments);
            statement.addBatch();
        }
        LOG.debug("-- for a batch of {} rows", rows.size());
        return statement.executeBatch();
    }

    private void bind(PreparedStatement statement, Bindings bindings, @Nullable Object[] arguments)
            throws SQLException {
        bindings.bind(dialect, statement, arguments);
        if (connections.logsValues() && LOG.isDebugEnabled()) {
            LOG.debug("-- with {}", bindings.describe(arguments));
        }
    }

    private void log(String sql) {
        if (LOG.isDebugEnabled()) {
            LOG.debug(
                    "{}",
                    Text.printable(
                            connections.logsValues()
                                    ? sql
                                    : connections.sessions.syntax.read(sql).withoutLiterals()));
        }
    }

    private <T> T prepared(Bindings bindings, String @Nullable [] reported, Call<PreparedStatement, T> work) {
        String sql = bindings.sql().text();
        log(sql);
        transaction.mayHaveWritten |= !sql.startsWith("select");
        return guarded(bindings, call -> {
            try (PreparedStatement statement = reported == null
                    ? connection.prepareStatement(marked(sql))
                    : connection.prepareStatement(marked(sql), reported)) {
                call.runs(statement);
                return work.on(statement);
            }
        });
    }

    private String marked(String sql) {
        return pooled == null ? sql : pooled.marked(sql);
    }

    private void identify(String nextSql) {
        if (pooled != null && transaction.staysOpen) {
            pooled.identify(nextSql);
        }
    }

    private <T> T guarded(Bindings bindings, Call<DatabaseCall, T> work) {
        identify(bindings.sql().text());
        return transaction.mustSpareOthers()
                ? transaction.withSavepoint(() -> calls.run(DatabaseCall.Kind.STATEMENT, bindings, wanted, work))
                : calls.run(DatabaseCall.Kind.STATEMENT, bindings, wanted, work);
    }

    /** Tells the watch which rows some statements lock. */
    public <T> T claiming(RowClaim rows, Supplier<T> statements) {
        return claiming(rows, statements, result -> rows);
    }

    /** The same, where only the result shows which rows were found. */
    public <T> T claiming(RowClaim rows, Supplier<T> statements, Function<T, RowClaim> locked) {
        wanted = rows;
        try {
            T result = statements.get();
            calls.loan.hold(locked.apply(result));
            transaction.hasWork = true;
            return result;
        } finally {
            wanted = null;
        }
    }

    /** Whether what is read here may be the uncommitted work of the caller. */
    boolean isInCallersTransaction() {
        return lending.pending == Lending.Pending.CALLERS;
    }

    /** Runs a statement that a user wrote. Outside a transaction it is committed at once. */
    public <T> T runOwn(String sql, Supplier<T> statement) {
        SqlText text = connections.sessions.syntax.read(sql);
        transaction.admitOwn(text);
        if (calls.inTransaction || !text.takesLocks()) {
            return transaction.readAlone(statement);
        }
        try {
            return transaction.writeAlone(statement);
        } catch (EOException e) {
            boolean wasRefused = e instanceof EODatabaseException failure && !failure.isRetrySafe();
            if (calls.inTransaction || wasRefused || text.onlyReads()) {
                throw e;
            } else if (calls.isBroken) {
                throw SqlErrors.unconfirmed("statement", e);
            }
            throw e.isRetrySafe() && text.hasSteps() ? SqlErrors.inPart(e) : e;
        }
    }

    /** For one that jOOQ runs, in our transaction. */
    public OwnStatement startOwn(String sql, @Nullable Statement statement) {
        transaction.admitOwn(connections.sessions.syntax.read(sql));
        identify(sql);
        log(sql);
        return new OwnStatement(calls, sql, statement);
    }

    /** For a failure that came before the statement could start. */
    public EOException failureOfOwn(String sql, List<?> values, SQLException error) {
        return new OwnStatement(calls, sql, null).failure(sql, values, error);
    }

    /** Runs a locking SELECT. After a failure the caller rolls back to a savepoint, which takes the setting back too. */
    public <T> T withLockTimeout(Duration timeout, Supplier<T> select) {
        Dialect.Setting setting = dialect.lockTimeoutSetting(timeout);
        if (setting == null) {
            SessionSetting ofSession = dialect.lockTimeoutOfSession(timeout);
            return ofSession == null ? select.get() : transaction.withSetting(ofSession, select);
        }
        Object[] before = query(setting.swap(), new Object[] {setting.value()}, row -> row.getString(1))
                .toArray();
        T result = select.get();
        query(setting.swap(), before, row -> row.getString(1));
        return result;
    }

    @Override
    public void close() {
        transaction.end();
    }
}
