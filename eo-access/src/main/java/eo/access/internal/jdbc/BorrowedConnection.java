package eo.access.internal.jdbc;

import static eo.access.internal.model.Mappings.storedFormOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOConnectionException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.control.EOException;
import eo.control.internal.Text;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Types;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jooq.Query;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One borrowed connection, used by one thread at a time. Closing it undoes what is not committed, and never fails. */
public final class BorrowedConnection implements AutoCloseable {
    public static final Logger LOG = LoggerFactory.getLogger("eo.access.sql");

    /** A function that may fail as JDBC does. */
    public interface Call<A, R> {
        R on(A argument) throws SQLException;
    }

    public final Connection connection;
    private final Dialect dialect;
    private final InterruptShield shield;
    private final WriteTurns turns;
    private final boolean lentWithAutoCommit;
    private final int lentIsolation;
    private final boolean logsValues;
    private boolean hasTurn;
    private boolean staysOpen;
    private boolean began;
    private boolean inTransaction;

    /** Whether the database has dropped the transaction, with what was done before the last savepoint. */
    private boolean lost;

    BorrowedConnection(
            Connection connection,
            Dialect dialect,
            InterruptShield shield,
            WriteTurns turns,
            int lentIsolation,
            boolean logsValues)
            throws SQLException {
        this.shield = shield;
        this.turns = turns;
        this.connection = connection;
        this.dialect = dialect;
        this.lentIsolation = lentIsolation;
        this.logsValues = logsValues;
        this.lentWithAutoCommit = connection.getAutoCommit();
        if (!lentWithAutoCommit) {
            // Or this would commit what an earlier borrower failed to roll back.
            connection.rollback();
            connection.setAutoCommit(true);
        }
        if (lentIsolation != Connection.TRANSACTION_READ_COMMITTED) {
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
        }
    }

    public <T> List<T> query(RenderedSql sql, @Nullable Object[] arguments, Call<ResultSet, T> reader) {
        return prepared(sql, statement -> {
            bind(statement, sql, arguments);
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

    /** Looks at the columns of a query without running it. */
    public <T> T describe(String select, Call<ResultSetMetaData, T> reader) {
        return call(select, unused -> {
            try (PreparedStatement statement = connection.prepareStatement(select)) {
                return reader.on(statement.getMetaData());
            }
        });
    }

    public int update(RenderedSql sql, @Nullable Object[] arguments) {
        return batch(sql, Collections.singletonList(arguments))[0];
    }

    public int[] batch(RenderedSql sql, List<@Nullable Object[]> rows) {
        return prepared(sql, statement -> executeAll(statement, sql, rows));
    }

    /** The count of each row of an insert, and the keys of those that were stored. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Reported<K>(int[] counts, List<K> keys) {}

    public <K> Reported<K> insert(
            RenderedSql sql, List<@Nullable Object[]> rows, List<EOAttribute> key, Call<ResultSet, K> reader) {
        log(sql.text());
        String[] columns =
                key.stream().map(part -> dialect.column(part).getName()).toArray(String[]::new);
        return call(sql.text(), unused -> {
            try (PreparedStatement statement = connection.prepareStatement(sql.text(), columns)) {
                int[] counts = executeAll(statement, sql, rows);
                return new Reported<>(counts, readAll(statement.getGeneratedKeys(), reader));
            }
        });
    }

    /** Asks the driver about the database's tables. */
    public <T> T inspect(Call<Connection, T> question) {
        return call("a look at the tables", question);
    }

    private int[] executeAll(PreparedStatement statement, RenderedSql sql, List<@Nullable Object[]> rows)
            throws SQLException {
        if (rows.size() == 1) {
            bind(statement, sql, rows.get(0));
            return new int[] {statement.executeUpdate()};
        }
        for (@Nullable Object[] arguments : rows) {
            bind(statement, sql, arguments);
            statement.addBatch();
        }
        LOG.debug("-- for a batch of {} rows", rows.size());
        return statement.executeBatch();
    }

    /** Runs a statement that has no values of users', such as DDL. */
    public void execute(Query query) {
        prepared(RenderedSql.plain(dialect.dsl.renderInlined(query), 0), PreparedStatement::execute);
    }

    public static void log(String sql) {
        if (LOG.isDebugEnabled()) {
            LOG.debug("{}", Text.printable(sql));
        }
    }

    private <T> T prepared(RenderedSql sql, Call<PreparedStatement, T> work) {
        log(sql.text());
        return call(sql.text(), unused -> {
            try (PreparedStatement statement = connection.prepareStatement(sql.text())) {
                return work.on(statement);
            }
        });
    }

    private <T> T call(String sql, Call<Connection, T> work) {
        try {
            return shield.call(connection, work);
        } catch (SQLException e) {
            throw failure(sql, e);
        }
    }

    public EOException failure(String sql, SQLException error) {
        EOException failure = SqlErrors.inStatement(dialect, sql, error);
        lost |= failure instanceof EOConnectionException || dialect.classify(error) == Dialect.Failure.DEADLOCK;
        return failure;
    }

    private void bind(PreparedStatement statement, RenderedSql sql, @Nullable Object[] arguments) throws SQLException {
        int position = 1;
        for (RenderedSql.Parameter parameter : sql.parameters()) {
            Object value = parameter.valueIn(arguments);
            EOAttribute attribute = parameter.attribute();
            if (value == null) {
                statement.setNull(position++, attribute == null ? Types.NULL : dialect.nullType(typeOf(attribute)));
            } else if (value instanceof RenderedSql.ArrayArgument array) {
                dialect.bindArray(statement, position++, array);
            } else {
                dialect.bind(statement, position++, attribute == null ? value : boundForm(attribute, value));
            }
        }
        if (logsValues && LOG.isDebugEnabled()) {
            Object[] bound = sql.parameters().stream()
                    .map(parameter -> parameter.valueIn(arguments))
                    .toArray();
            LOG.debug("-- with {}", Text.printable(Arrays.deepToString(bound)));
        }
    }

    /** A global ID holds a floating-point key as a decimal, which the column may not find equal to its value. */
    private static Object boundForm(EOAttribute attribute, Object value) {
        if (value instanceof BigDecimal number && attribute.valueClass() == Float.class) {
            return storedFormOf(attribute, number.floatValue());
        } else if (value instanceof BigDecimal number && attribute.valueClass() == Double.class) {
            return storedFormOf(attribute, number.doubleValue());
        }
        return storedFormOf(attribute, value);
    }

    /** For a transaction that lasts as long as a user likes. */
    void beginOpen() {
        staysOpen = true;
        turns.countOpenTransactions(1);
        begin();
    }

    /** For one that only writes and commits. */
    public void beginWriting() {
        takeTurn();
        begin();
    }

    private void begin() {
        began = true;
        inTransaction = call("begin", unused -> {
            connection.setAutoCommit(false);
            return true;
        });
    }

    /** For writes that end without waiting for a user. The turn lasts until {@link #endTurn} or the close. */
    public void takeTurn() {
        hasTurn = hasTurn || turns.take();
    }

    public void endTurn() {
        if (hasTurn) {
            hasTurn = false;
            turns.giveBack();
        }
    }

    public Savepoint savepoint() {
        return call("savepoint", Connection::setSavepoint);
    }

    public void rollBackTo(Savepoint savepoint) {
        try {
            LOG.debug("rollback to savepoint");
            shield.call(connection, unused -> {
                connection.rollback(savepoint);
                connection.releaseSavepoint(savepoint);
                return true;
            });
        } catch (SQLException e) {
            lost = true;
        }
    }

    /** Runs work whose failure must not spoil the transaction, as any does on PostgreSQL. */
    public <T> T withSavepoint(Supplier<T> work) {
        Savepoint savepoint = savepoint();
        try {
            T result = work.get();
            release(savepoint);
            return result;
        } catch (RuntimeException e) {
            rollBackTo(savepoint);
            throw e;
        }
    }

    /** Runs a locking SELECT. After a failure the caller rolls back to a savepoint, which takes the setting back too. */
    public <T> T withLockTimeout(Duration timeout, Supplier<T> select) {
        Dialect.Setting setting = dialect.lockTimeoutSetting(timeout);
        if (setting == null) {
            return select.get();
        }
        Object[] before = query(setting.swap(), new Object[] {setting.value()}, row -> row.getString(1))
                .toArray();
        T result = select.get();
        query(setting.swap(), before, row -> row.getString(1));
        return result;
    }

    /** On PostgreSQL each open savepoint keeps a lock, from a table that all sessions share. */
    public void release(Savepoint savepoint) {
        call("release savepoint", unused -> {
            connection.releaseSavepoint(savepoint);
            return true;
        });
    }

    public boolean isLost() {
        return lost;
    }

    public void commit() {
        LOG.debug("commit");
        try {
            shield.call(connection, unused -> {
                connection.commit();
                return true;
            });
            inTransaction = false;
        } catch (SQLException e) {
            throw SqlErrors.inCommit(dialect, e);
        }
    }

    /** Gives the connection back as it was lent. If the rollback fails, auto-commit stays off, or it would commit. */
    private boolean giveBack(Connection lent) throws SQLException {
        try (lent) {
            if (inTransaction) {
                LOG.debug("rollback");
                lent.rollback();
            }
            if (lentIsolation != Connection.TRANSACTION_READ_COMMITTED) {
                lent.setTransactionIsolation(lentIsolation);
            }
            if (began || !lentWithAutoCommit) {
                lent.setAutoCommit(lentWithAutoCommit);
            }
            return true;
        }
    }

    @Override
    public void close() {
        try {
            shield.call(connection, this::giveBack);
        } catch (SQLException | RuntimeException e) {
            LOG.warn(
                    "A connection could not be given back cleanly: {}",
                    e.getClass().getName());
        } finally {
            endTurn();
            if (staysOpen) {
                staysOpen = false;
                turns.countOpenTransactions(-1);
            }
        }
    }
}
