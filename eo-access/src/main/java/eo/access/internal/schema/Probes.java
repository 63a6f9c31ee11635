package eo.access.internal.schema;

import static java.util.Objects.requireNonNull;

import eo.access.EODatabaseException;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.driver.ErrorReader;
import eo.access.internal.driver.Failure;
import eo.access.internal.driver.SqlText;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.keys.KeyTable;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.impl.DSL;

/** Finds tables and sequences by using them, and so exactly where queries will. It changes nothing. */
record Probes(Dialect dialect, BorrowedConnection link) {
    /** Throws if the role may not read it. MariaDB then does not say whether it is there. */
    boolean hasTable(String name) {
        return succeeds(
                dialect.dsl.renderInlined(
                        dialect.dsl.selectOne().from(dialect.tableName(name)).where(DSL.falseCondition())),
                new Object[0]);
    }

    boolean mayRead(String table) {
        try {
            return hasTable(table);
        } catch (EODatabaseException e) {
            if (dialect.is(e, Failure.NO_RIGHT)) {
                return false;
            }
            throw e;
        }
    }

    /** Of a table in the current schema. */
    Optional<String> engineWithoutRollback(String table) {
        return !dialect.hasEngines()
                ? Optional.empty()
                : link.inspect(connection -> {
                    Catalogue catalogue = dialect.catalogue(connection);
                    Catalogue.Scope scope = new Catalogue.Scope(
                            catalogue.searchPath(),
                            List.of(requireNonNull(dialect.tableName(table).last())));
                    return catalogue.tables(scope).values().stream()
                            .flatMap(found -> Stream.ofNullable(found.engineWithoutRollback()))
                            .findFirst();
                });
    }

    /** Asking for no values uses up none. Throws if the role may not use it. */
    boolean hasSequence(String name) {
        try {
            return succeeds(dialect.nextValues(dialect.tableName(name)), new Object[] {0});
        } catch (EODatabaseException e) {
            // MariaDB counts that as a write all the same, and a sequence is also a table there.
            if (dialect.is(e, Failure.READ_ONLY) || dialect.is(e, Failure.STATEMENT_BINLOG)) {
                return hasTable(name);
            }
            throw e;
        }
    }

    private boolean succeeds(String query, Object[] arguments) {
        try {
            link.query(RenderedSql.plain(query, arguments.length), arguments, row -> true);
            return true;
        } catch (EODatabaseException e) {
            // What is missing may be the schema before the dot.
            if (dialect.is(e, Failure.MISSING_TABLE)
                    || ErrorReader.stateOf(e.sqlException()).matches("3F000|90079")) {
                return false;
            }
            throw e;
        }
    }

    boolean mayCreateKeyTable() {
        Dialect.Question question = dialect.mayCreateTables();
        if (question != null) {
            return link.ask(question).isPresent();
        }
        try {
            String create = dialect.dsl.renderInlined(KeyTable.create(dialect));
            return link.inspect(connection -> {
                // Connector/J would not show the server a statement that is no query.
                try (Statement statement = connection.createStatement()) {
                    statement.execute(
                            SqlText.HOUSEKEEPING + "prepare eo_probe from " + dialect.dsl.render(DSL.inline(create)));
                    statement.execute(SqlText.HOUSEKEEPING + "deallocate prepare eo_probe");
                    return true;
                }
            });
        } catch (EODatabaseException e) {
            if (dialect.is(e, Failure.NO_RIGHT) || dialect.is(e, Failure.READ_ONLY)) {
                return false;
            }
            throw e;
        }
    }
}
