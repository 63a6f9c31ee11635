package eo.access.internal.jdbc;

import eo.access.internal.driver.Pooler;
import eo.access.internal.driver.SqlText;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Refuses connections whose prepared statements a pooler mixes up. A client could run another's statement under the name of
 * its own, even a rollback for a commit, with no error.
 */
final class PoolerCheck {
    private PoolerCheck() {}

    static void run(Connections connections) throws SQLException {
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
    private static boolean withoutSetup(Connection connection, BorrowedConnection.Call<Connection, Boolean> question)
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
