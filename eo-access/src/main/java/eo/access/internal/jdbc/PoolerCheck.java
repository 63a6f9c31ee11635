package eo.access.internal.jdbc;

import eo.access.internal.driver.Pooler;
import eo.access.internal.driver.SqlText;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Looks, at a stack's start, for what its connections keep in sessions that a pooler lends to others. */
final class PoolerCheck {
    private PoolerCheck() {}

    static void run(Connections connections) throws SQLException {
        refuseSharedStatements(connections);
        if (connections.hasSeveralPlaces) {
            warnOfSharedSettings(connections);
        }
    }

    /** No more than a warning, since it does no harm in session mode, or if all clients set the same. */
    private static void warnOfSharedSettings(Connections connections) throws SQLException {
        try (BorrowedConnection link = connections.borrow()) {
            List<String> names =
                    link.isInCallersTransaction() ? List.of() : withoutSetup(link.connection, Pooler::tenantSettingsIn);
            if (!names.isEmpty()) {
                Connections.LOG.warn(
                        "The database is behind a pooler, and a whole session has its own {}. In transaction mode that passes to other"
                                + " clients. If it tells tenants apart, a request can get another's rows: turn the pool's auto-commit off, and use set local.",
                        Text.printable(String.join(" and ", names)));
            }
        }
    }

    /** A client could run another's statement under the name of its own, even a rollback for a commit, with no error. */
    private static void refuseSharedStatements(Connections connections) throws SQLException {
        try (BorrowedConnection link = connections.borrow()) {
            if (!Pooler.preparesOnServer(link.connection)) {
                return;
            }
            try (BorrowedConnection other = link.isInCallersTransaction() ? null : connections.borrowIfSpare(null)) {
                if (other == null) {
                    Connections.LOG.warn(
                            "The database is behind a pooler, and the driver prepares statements on the server. {}",
                            Pooler.CURE);
                } else if (withoutSetup(
                        link.connection,
                        one -> withoutSetup(
                                other.connection,
                                second -> Pooler.sharesSessions(one, second) && Pooler.passesNamesOn(one)))) {
                    throw new EOUsageException("The stack cannot use these connections. " + Pooler.CURE);
                }
            }
        }
    }

    /** A transaction in which the source has set a connection up would keep its session. The driver would prepare its own commit. */
    private static <T> T withoutSetup(Connection connection, BorrowedConnection.Call<Connection, T> question)
            throws SQLException {
        if (connection.getAutoCommit()) {
            return question.on(connection);
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute(SqlText.HOUSEKEEPING + "commit");
        }
        connection.setAutoCommit(true);
        try {
            return question.on(connection);
        } finally {
            connection.setAutoCommit(false);
        }
    }
}
