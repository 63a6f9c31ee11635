package eo.access.internal.jdbc;

import eo.access.EODatabaseException;
import eo.access.internal.driver.Pooler;
import eo.access.internal.driver.Sessions;
import eo.access.internal.watch.DatabaseCall;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.regex.Pattern;

/**
 * Lets the watch find a connection among the server's sessions, behind a pooler. A statement carries a mark, which costs
 * nothing. A transaction that stays open holds rows between statements, so it asks for its session once. Used by one thread.
 */
final class PooledSession {
    private static final Pattern SETTING = Pattern.compile("(?i)\\s*set\\b");

    private final Connection connection;
    private final WatchedCalls calls;
    private String mark = "";
    private boolean hasAsked;

    PooledSession(Sessions sessions, Connection connection, WatchedCalls calls) {
        this.connection = connection;
        this.calls = calls;
        try {
            long client = Pooler.idOfClient(sessions.idOf(connection));
            calls.loan.isKnownAs(client);
            mark = Pooler.markOf(client);
        } catch (SQLException broken) {
            // The first statement will say so.
        }
    }

    /** A statement's own first comment stays first, since it may be a hint. */
    String marked(String sql) {
        return sql.startsWith("/*") ? sql : mark + sql;
    }

    /** Before each statement of an open transaction. Its isolation can be set only before its first query. */
    void identify(String nextSql) {
        if (hasAsked || SETTING.matcher(nextSql).lookingAt()) {
            return;
        }
        hasAsked = true;
        mark = "";
        try {
            calls.loan.isKnownAs(calls.run(
                    DatabaseCall.Kind.CONTROL,
                    Bindings.none("a question for the session"),
                    null,
                    call -> Pooler.processOf(connection)));
        } catch (EODatabaseException spoiltOrBroken) {
            // The statement itself will say so.
        }
    }
}
