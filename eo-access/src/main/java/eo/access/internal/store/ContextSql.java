package eo.access.internal.store;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.ModelNames;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.JdbcTransaction;
import eo.access.internal.jdbc.OwnStatement;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.SqlNames;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jooq.ConnectionProvider;
import org.jooq.DSLContext;
import org.jooq.ExecuteContext;
import org.jooq.ExecuteListener;
import org.jooq.ExecuteType;
import org.jooq.ResultQuery;
import org.jooq.TransactionContext;
import org.jooq.TransactionProvider;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.jooq.impl.DefaultConfiguration;

/** jOOQ on an editing context's own transaction, which the first statement opens. */
public final class ContextSql implements ConnectionProvider, ExecuteListener, TransactionProvider {
    private final transient Supplier<StoreTransaction> transaction;
    private final transient Dialect dialect;

    private record Nested(JdbcTransaction.Mark start, int savesBefore) {}

    private final transient Deque<Nested> nested = new ArrayDeque<>();

    public ContextSql(Supplier<StoreTransaction> transaction, Database database) {
        this.transaction = transaction;
        this.dialect = database.connections.dialect;
    }

    public DSLContext dsl() {
        // jOOQ's own log would show values.
        Settings settings = new Settings().withExecuteLogging(false);
        return DSL.using(ModelNames.spelledBy(
                dialect,
                new DefaultConfiguration()
                        .set(dialect.dsl.dialect())
                        .set(settings)
                        .set((ConnectionProvider) this)
                        .set((ExecuteListener) this)
                        .set((TransactionProvider) this)));
    }

    /** A transaction of jOOQ's nests in the context's, which it must not commit. */
    @Override
    public void begin(TransactionContext unused) {
        StoreTransaction current = transaction.get();
        nested.push(new Nested(current.link().transaction.savepoint(), current.keptSaves()));
    }

    @Override
    public void commit(TransactionContext unused) {
        transaction.get().link().transaction.release(nested.pop().start());
    }

    @Override
    public void rollback(TransactionContext unused) {
        if (!nested.isEmpty()) {
            Nested undone = nested.pop();
            StoreTransaction current = transaction.get();
            current.link().transaction.rollBackTo(undone.start());
            current.noteReturnTo(undone.savesBefore());
        }
    }

    private static boolean isSelect(String sql) {
        return sql.stripLeading().regionMatches(true, 0, "select", 0, "select".length());
    }

    @Override
    public Connection acquire() {
        return transaction.get().link().connection;
    }

    /** The transaction keeps the connection. */
    @Override
    public void release(Connection connection) {}

    @Override
    public void executeStart(ExecuteContext statement) {
        String sql = sqlOf(statement);
        boolean writes = statement.type() != ExecuteType.READ || !isSelect(sql);
        StoreTransaction current = transaction.get();
        try {
            if (writes) {
                current.announceOwnWrite();
            }
            statement.data(OwnStatement.class, current.link().startOwn(sql, statement.statement()));
        } catch (EOException e) {
            throw current.translated(e);
        }
        if (writes) {
            current.noteOwnWrite();
        }
    }

    private static String sqlOf(ExecuteContext statement) {
        return statement.batchSQL().length > 1
                ? String.join("; ", statement.batchSQL())
                : String.valueOf(statement.sql());
    }

    @Override
    public void executeEnd(ExecuteContext statement) {
        end(statement);
        ResultSet rows = statement.resultSet();
        if (rows != null && statement.data(OwnStatement.class) instanceof OwnStatement running) {
            statement.resultSet(running.watching(rows));
        }
    }

    @Override
    public void end(ExecuteContext statement) {
        if (statement.data(OwnStatement.class) instanceof OwnStatement running) {
            running.end();
        }
    }

    @Override
    public void exception(ExecuteContext statement) {
        end(statement);
        SQLException error = statement.sqlException();
        if (error != null) {
            List<Object> values = Stream.of(statement.batchQueries())
                    .filter(Objects::nonNull)
                    .flatMap(query -> query.getBindValues().stream())
                    .toList();
            EOException failure = statement.data(OwnStatement.class) instanceof OwnStatement running
                    ? running.failure(sqlOf(statement), values, error)
                    : transaction.get().link().failureOfOwn(sqlOf(statement), values, error);
            statement.exception(transaction.get().translated(failure));
        }
    }

    public List<EOEnterpriseObject> objects(EOEditingContext ec, EOEntity entity, ResultQuery<?> query) {
        StoreTransaction current = transaction.get();
        try {
            return withLinks(entity, rows(entity, query)).stream()
                    .map(ec::objectForSnapshot)
                    .toList();
        } catch (EOException e) {
            throw current.translated(e);
        }
    }

    /** Where a to-one joins on another key, only our own query knows what it leads to. */
    private List<EOSnapshot> withLinks(EOEntity entity, List<EOSnapshot> rows) {
        if (mappingOf(entity).links().isEmpty() || rows.isEmpty()) {
            return rows;
        }
        Map<EOGlobalID, EOSnapshot> whole = new HashMap<>();
        transaction
                .get()
                .opened()
                .reader
                .rows(entity, rows.stream().map(EOSnapshot::globalID).distinct().toList(), false)
                .forEach(row -> whole.put(row.globalID(), row));
        return rows.stream()
                .flatMap(row -> Stream.ofNullable(whole.get(row.globalID())))
                .toList();
    }

    /** Finds each attribute's column by its label. */
    private List<EOSnapshot> rows(EOEntity entity, ResultQuery<?> query) {
        if (lineageOf(entity).isMapped() || !entity.hasPrimaryKey()) {
            throw new EOUsageException(
                    entity
                            + " is part of a hierarchy, is restricted or has no key, so a row alone does not say what its object is. Query the keys, and fetch by those.");
        }
        String sql = dialect.dsl.render(query);
        Object[] values = query.getBindValues().toArray();
        BorrowedConnection link = transaction.get().link();
        return link.runOwn(sql, () -> {
            if (!isSelect(sql)) {
                transaction.get().noteOwnWrite();
                transaction.get().announceOwnWrite();
            }
            return link.query(RenderedSql.plain(sql, values.length), values, snapshotsOf(entity));
        });
    }

    private BorrowedConnection.Call<ResultSet, EOSnapshot> snapshotsOf(EOEntity entity) {
        return new BorrowedConnection.Call<>() {
            private final List<Integer> positions = new ArrayList<>();

            @Override
            public EOSnapshot on(ResultSet row) throws SQLException {
                for (int i = positions.size(); i < entity.attributes().size(); i++) {
                    positions.add(positionOf(entity, entity.attributes().get(i), row.getMetaData()));
                }
                return EOSnapshot.of(
                        entity,
                        attribute -> mappingOf((EOAttribute) attribute).origin == AttributeMapping.Origin.LINK
                                ? null
                                : dialect.valueOf((EOAttribute) attribute, row, positions.get(attribute.index())));
            }
        };
    }

    private static int positionOf(EOEntity entity, EOAttribute attribute, ResultSetMetaData columns)
            throws SQLException {
        List<Integer> found = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            if (columns.getColumnLabel(i).equalsIgnoreCase(SqlNames.unquoted(attribute.columnName()))) {
                found.add(i);
            }
        }
        if (found.size() != 1) {
            throw new EOUsageException(
                    "The query has " + found.size() + " columns labelled " + Text.quote(attribute.columnName())
                            + ". An object of " + entity + " needs each column of its table once.");
        }
        return found.get(0);
    }
}
