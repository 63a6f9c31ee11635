package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** MariaDB's own errors. */
public final class MariaDBErrors extends MySQLFamilyErrors {
    private static final int BROKEN_CHECK = 4025;
    private static final Pattern CHECK = Pattern.compile("[`\"]([^`\"]+)[`\"]");
    private static final Pattern COLUMN = Pattern.compile("`([^`]+)`\\.`([^`]+)`\\.`([^`]+)`[^`]*$");

    @Override
    Failure byCode(SQLException error) {
        return switch (error.getErrorCode()) {
            case 4091 -> Failure.MISSING_TABLE;
            case 1969 -> Failure.STATEMENT_TIMEOUT;
            case 1927 -> Failure.CONNECTION;
            default -> super.byCode(error);
        };
    }

    @Override
    boolean isInTransaction(Connection connection) throws SQLException {
        return MariaDBSessions.hasTransaction(connection);
    }

    @Override
    public @Nullable String constraintIn(SQLException error) {
        return error.getErrorCode() == BROKEN_CHECK ? firstGroup(CHECK, textOf(error)) : super.constraintIn(error);
    }

    @Override
    boolean quotesOnlyNames(SQLException error) {
        return error.getErrorCode() == BROKEN_CHECK || super.quotesOnlyNames(error);
    }

    /** Some languages put a stray quote before it. */
    @Override
    public @Nullable String columnIn(SQLException error) {
        List<String> names = namesIn(error);
        return names.isEmpty() ? null : names.get(2);
    }

    @Override
    List<String> namesIn(SQLException error) {
        Matcher column = COLUMN.matcher(textOf(error));
        return stateOf(error).startsWith("22") && column.find()
                ? List.of(column.group(1), column.group(2), column.group(3))
                : List.of();
    }
}
