package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLException;

/** MariaDB's sessions. */
public final class MariaDBSessions extends MySQLFamilySessions {
    public MariaDBSessions() {
        super(new InnoDBWaits.Source(
                "information_schema.innodb_lock_waits", "requesting_trx_id", "blocking_trx_id", 0.4));
    }

    static boolean hasTransaction(Connection connection) throws SQLException {
        return isTrue(connection, "select @@in_transaction");
    }

    @Override
    boolean isInTransaction(Connection connection) throws SQLException {
        return hasTransaction(connection);
    }
}
