package eo.access.internal.jdbc;

import eo.access.internal.driver.SqlText;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicLong;

/** Sets savepoints through the driver, or with statements: in an XA transaction, drivers refuse the former and servers allow the latter. */
final class Savepoints {
    /** Several contexts may join one transaction. */
    private static final AtomicLong NUMBERS = new AtomicLong();

    private record Named(String name) implements Savepoint {
        @Override
        public int getSavepointId() throws SQLException {
            throw new SQLException("A named savepoint has no number.");
        }

        @Override
        public String getSavepointName() {
            return name;
        }
    }

    private Savepoints() {}

    static Savepoint set(Connection connection, boolean byStatement) throws SQLException {
        if (!byStatement) {
            return connection.setSavepoint();
        }
        Named savepoint = new Named("eo_" + NUMBERS.incrementAndGet());
        run(connection, "savepoint", savepoint);
        return savepoint;
    }

    static void rollBackTo(Connection connection, Savepoint savepoint) throws SQLException {
        if (savepoint instanceof Named named) {
            run(connection, "rollback to savepoint", named);
        } else {
            connection.rollback(savepoint);
        }
    }

    static void release(Connection connection, Savepoint savepoint) throws SQLException {
        if (savepoint instanceof Named named) {
            run(connection, "release savepoint", named);
        } else {
            connection.releaseSavepoint(savepoint);
        }
    }

    private static void run(Connection connection, String command, Named savepoint) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(SqlText.HOUSEKEEPING + command + " " + savepoint.name());
        }
    }
}
