package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MySQL's own errors, through Connector/J or MariaDB's driver. */
public final class MySQLErrors extends MySQLFamilyErrors {
    private static final int BROKEN_CHECK = 3819;

    private static final int PING_SECONDS = 2;
    private static final Pattern CHECK = Pattern.compile("'([^']+)'");
    private static final Pattern COLUMN = Pattern.compile("for column '([^']+)' at row \\d+$");

    @Override
    Failure byCode(SQLException error) {
        return switch (error.getErrorCode()) {
            case 1049 -> Failure.MISSING_TABLE;
            case 1216, 1217 -> Failure.FOREIGN_KEY;
            case 3572 -> Failure.LOCK_TIMEOUT;
            case 3024 -> Failure.STATEMENT_TIMEOUT;
            // The commit has lost against another member of a replication group.
            case 3101 -> Failure.SERIALIZATION;
            case 1053, 3169, 4031 -> Failure.CONNECTION;
            default -> byConnectorJ(error);
        };
    }

    /** Its own errors have no code. */
    private Failure byConnectorJ(SQLException error) {
        return wasCancelled(error)
                ? Failure.STATEMENT_TIMEOUT
                : error.getErrorCode() == 0 && textOf(error).startsWith("Connection is read-only")
                        ? Failure.READ_ONLY
                        : super.byCode(error);
    }

    private static boolean wasCancelled(SQLException error) {
        return error.getClass().getSimpleName().matches("MySQL(StatementCancelled|Timeout)Exception");
    }

    /** Once it has been told to cancel, Connector/J reports any failure as that. The statement may then have run. */
    @Override
    public boolean hidesBreak(SQLException error, Connection connection) {
        try {
            return wasCancelled(error) && !connection.isValid(PING_SECONDS);
        } catch (SQLException e) {
            return true;
        }
    }

    @Override
    public boolean isZeroDate(SQLException error) {
        return "Zero date value prohibited".equals(error.getMessage());
    }

    @Override
    public boolean breaksConstraint(SQLException error) {
        return error.getErrorCode() == BROKEN_CHECK || super.breaksConstraint(error);
    }

    @Override
    boolean isInTransaction(Connection connection) throws SQLException {
        return MySQLSessions.hasTransaction(connection);
    }

    /** A unique key's name comes with its table before it. */
    @Override
    public @Nullable String constraintIn(SQLException error) {
        if (error.getErrorCode() == BROKEN_CHECK) {
            return firstGroup(CHECK, textOf(error));
        }
        String name = super.constraintIn(error);
        return name != null && byCode(error) == Failure.UNIQUE ? name.substring(name.indexOf('.') + 1) : name;
    }

    @Override
    public @Nullable String columnIn(SQLException error) {
        return firstGroup(COLUMN, textOf(error));
    }

    @Override
    boolean quotesOnlyNames(SQLException error) {
        return error.getErrorCode() == BROKEN_CHECK || super.quotesOnlyNames(error);
    }

    @Override
    List<String> namesIn(SQLException error) {
        return Stream.of(columnIn(error), super.constraintIn(error))
                .filter(Objects::nonNull)
                .toList();
    }
}
