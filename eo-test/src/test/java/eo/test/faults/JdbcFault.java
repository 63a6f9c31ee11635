package eo.test.faults;

import eo.access.EOConnectionException;
import eo.access.EODatabaseException;
import eo.test.internal.WatchedDatabase;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/** Fails one JDBC call, given by its number. */
final class JdbcFault implements WatchedDatabase.Hook {
    /** What goes wrong, and what the caller should get for it. */
    enum Kind {
        BROKEN_CONNECTION(EOConnectionException.class),
        /** Leaves the connection and its transaction usable. */
        BAD_VALUE(EODatabaseException.class),
        DRIVER_BUG(ArithmeticException.class);

        final Class<? extends RuntimeException> reportedAs;

        Kind(Class<? extends RuntimeException> reportedAs) {
            this.reportedAs = reportedAs;
        }
    }

    final Kind kind;
    private final int failingCall;
    private final Map<String, Integer> repeats = new HashMap<>();
    private int calls;
    private String struck;

    JdbcFault(Kind kind, int failingCall) {
        this.kind = kind;
        this.failingCall = failingCall;
    }

    /** The method that failed, or null if there were too few calls. */
    synchronized String struck() {
        return struck;
    }

    @Override
    public synchronized void before(String method, String sql) throws SQLException {
        if (counts(method, sql) && ++calls == failingCall) {
            struck = method;
            if (kind == Kind.DRIVER_BUG) {
                throw new ArithmeticException("injected in " + method);
            }
            throw new SQLException("injected in " + method, kind == Kind.BAD_VALUE ? "22003" : "08006");
        }
    }

    private boolean counts(String method, String sql) {
        if (method.startsWith("ResultSet")) {
            // Later rows and columns would take the same path as the first few.
            return repeats.merge(method + sql, 1, Integer::sum) <= (method.endsWith(".next") ? 3 : 2);
        }
        // A commit that fails is a case of its own, and nothing can be done about a close that is never made.
        return !method.equals("commit") && !method.equals("close");
    }
}
