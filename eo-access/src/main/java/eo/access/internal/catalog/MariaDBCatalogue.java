package eo.access.internal.catalog;

import eo.access.internal.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** MariaDB's information schema, where it differs from MySQL's. */
public final class MariaDBCatalogue extends MySQLFamilyCatalogue {
    public MariaDBCatalogue(Connection connection, boolean hasEscapes) {
        super(connection, hasEscapes);
    }

    @Override
    @Nullable
    String defaultIn(Row row, SqlType type) {
        return row.text(7).matches("(NULL)?") ? null : withQuotesDoubled(row.text(7));
    }

    /** A column's check has the name that the column had at first. */
    @Override
    public String otherClausesOf(Table table, String column) throws SQLException {
        return rows(
                        "select constraint_name, check_clause from information_schema.check_constraints"
                                + " where constraint_schema = ? and table_name = ? and level = 'Column'",
                        List.of(table.name().schema(), table.name().name()))
                .stream()
                .filter(row -> row.text(0).equals(column)
                        || (table.column(row.text(0)) == null
                                && row.text(1).contains("`" + column.replace("`", "``") + "`")))
                .map(row -> "(" + row.text(1) + ")")
                .reduce((a, b) -> a + " and " + b)
                .map(all -> " check (" + all + ")")
                .orElse("");
    }
}
