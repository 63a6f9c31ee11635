package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** MySQL's sessions, through Connector/J or MariaDB's driver. */
public final class MySQLSessions extends MySQLFamilySessions {
    private static final String CONNECTOR_J = "com.mysql.cj.jdbc.JdbcConnection";
    private static final int TRANSACTION_IN_PROGRESS = 1568;

    private final DriverMethod self = new DriverMethod(CONNECTOR_J);
    private final DriverMethod status =
            new DriverMethod(CONNECTOR_J, "getSession", "getServerSession", "getStatusFlags");
    private final DriverMethod thread = new DriverMethod(CONNECTOR_J, "getId");

    public MySQLSessions() {
        // A named lock is waited for in whole seconds.
        super(new InnoDBWaits.Source(
                "performance_schema.data_lock_waits",
                "requesting_engine_transaction_id",
                "blocking_engine_transaction_id",
                1));
    }

    /** No variable says so. This statement changes nothing, and only a transaction refuses it. */
    static boolean hasTransaction(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(SqlText.HOUSEKEEPING + "set @@transaction_read_only = @@session.transaction_read_only");
            return false;
        } catch (SQLException e) {
            if (e.getErrorCode() != TRANSACTION_IN_PROGRESS) {
                throw e;
            }
            return true;
        }
    }

    @Override
    boolean isInTransaction(Connection connection) throws SQLException {
        return hasTransaction(connection);
    }

    @Override
    @Nullable
    Object statusOf(Connection connection) throws SQLException {
        return status.onDriverOf(connection) instanceof Number flags ? flags : super.statusOf(connection);
    }

    @Override
    public long idOf(Connection connection) throws SQLException {
        return thread.onDriverOf(connection) instanceof Number id ? id.longValue() : super.idOf(connection);
    }

    /** Connector/J asks the server for the isolation each time. */
    @Override
    public @Nullable Object physical(Connection connection) throws SQLException {
        return self.onDriverOf(connection);
    }

    /** Connector/J's abort closes the socket at once. */
    @Override
    public boolean canCut(Connection connection) throws SQLException {
        return thread.onDriverOf(connection) != null || super.canCut(connection);
    }
}
