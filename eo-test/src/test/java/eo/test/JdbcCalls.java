package eo.test;

import java.sql.Connection;
import java.sql.SQLException;

/** Steps in between the running test's stack and its database. */
final class JdbcCalls {
    private JdbcCalls() {}

    /** Shows the hook each later call, in place of any hook before it. */
    static void onJdbcCall(EOExtension eo, WatchedDatabase.Hook hook) {
        WatchedDatabase.behind(eo.dataSource()).hook = hook;
    }

    /** For faults that strike after a commit has taken effect. */
    static void commitLentConnections(EOExtension eo) throws SQLException {
        for (Object connection : WatchedDatabase.behind(eo.dataSource()).lent) {
            ((Connection) connection).commit();
        }
    }
}
