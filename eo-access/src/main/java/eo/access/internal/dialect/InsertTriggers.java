package eo.access.internal.dialect;

import eo.access.internal.model.SqlNames;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The triggers that ran before, or instead of, the insert of a row when we connected. Immutable. */
final class InsertTriggers {
    /** By the table's folded name, without its schema: a namesake elsewhere only makes us ask for keys in vain. */
    private final Map<String, String> bodies = new HashMap<>();

    /** The query gives a table and, if it is known, a body for each trigger. */
    InsertTriggers(@Nullable DatabaseMetaData database, String query) throws SQLException {
        if (database == null) {
            return;
        }
        try (Statement statement = database.getConnection().createStatement();
                ResultSet row = statement.executeQuery(query)) {
            while (row.next()) {
                String body = row.getString(2);
                bodies.merge(
                        SqlNames.folded(row.getString(1)),
                        body == null ? "" : body.toLowerCase(Locale.ROOT),
                        (a, b) -> a.isEmpty() || b.isEmpty() ? "" : a + "\n" + b);
            }
        }
    }

    boolean maySet(String table, String column) {
        String body = bodies.get(SqlNames.folded(table));
        return body != null
                && (body.isEmpty()
                        || Pattern.compile("\\bnew\\W+" + Pattern.quote(SqlNames.folded(column)) + "(?!\\w)")
                                .matcher(body)
                                .find());
    }
}
