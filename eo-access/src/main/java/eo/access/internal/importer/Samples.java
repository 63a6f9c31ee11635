package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Table;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.SqlText;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.model.SqlNames;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.impl.DSL;

/** Looks at stored rows, where the catalogue does not say enough. Rows that it cannot read count as absent. */
final class Samples {
    private static final int ROWS = 100_000;
    private static final int SECONDS = 5;

    private final Dialect dialect;
    private final Connection connection;

    Samples(Dialect dialect, Connection connection) {
        this.dialect = dialect;
        this.connection = connection;
    }

    /** Whether one of the first rows meets a condition, in which <code>{0}</code> stands for the column. */
    boolean any(Source source, Column column, String condition) throws SQLException {
        Field<Object> value = DSL.field(DSL.name("eo_value"));
        return !firstValues(dialect.dsl
                        .selectOne()
                        .from(dialect.dsl
                                .select(DSL.field(DSL.name(column.name())).as(value))
                                .from(nameOf(source.table))
                                .limit(ROWS)
                                .asTable("eo_sample"))
                        .where(DSL.condition(condition, value))
                        .limit(1))
                .isEmpty();
    }

    /** The tables that a key table has rows for, in lower case. */
    Set<String> namesIn(Table keyTable) throws SQLException {
        Column name = keyTable.column("name");
        return name == null
                ? Set.of()
                : firstValues(dialect.dsl
                                .select(DSL.field(DSL.name(name.name())))
                                .from(nameOf(keyTable)))
                        .stream()
                        .map(text -> SqlNames.folded(text.strip()))
                        .collect(Collectors.toSet());
    }

    private static Name nameOf(Table table) {
        return DSL.name(table.name().schema(), table.name().name());
    }

    private List<String> firstValues(Query query) throws SQLException {
        // On PostgreSQL a failure would end the transaction of whoever lent the connection.
        Savepoint before = connection.getAutoCommit() ? null : connection.setSavepoint();
        try (Statement statement = connection.createStatement()) {
            // H2 would keep the timeout for its session, and is asked about tables alone.
            if (dialect.hasEngines()) {
                statement.setQueryTimeout(SECONDS);
            }
            return BorrowedConnection.readAll(
                    statement.executeQuery(SqlText.HOUSEKEEPING + dialect.dsl.renderInlined(query)),
                    row -> String.valueOf(row.getString(1)));
        } catch (SQLException refused) {
            if (!connection.isValid(SECONDS)) {
                throw refused;
            } else if (before != null) {
                connection.rollback(before);
            }
            return List.of();
        }
    }
}
