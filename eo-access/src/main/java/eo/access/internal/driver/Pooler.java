package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Finds out whether something like PgBouncer stands before PostgreSQL, and what it does with sessions. It leaves
 * nothing in them.
 */
public final class Pooler {
    /** How the driver names what it prepares on the server. */
    private static final Pattern STATEMENT_NAME = Pattern.compile("\\bS_\\d+\\b");

    public static final String CURE =
            "PgBouncer in transaction mode, or a pooler like it, lends the server's sessions to one client after another, which mixes up the statements that the driver prepares there."
                    + " Add prepareThreshold=0 to the JDBC URL of the data source, or set max_prepared_statements in PgBouncer 1.21 or later.";

    /** It leaves out an extension's settings, which the role may not be allowed to reset. */
    private static final String TENANT_SETTINGS = """
            with names(name) as (
              values ('search_path'), ('role')
              union (select (regexp_matches(concat(qual, with_check), 'current_setting[(]''([^'']+[.][^'']+)''', 'g'))[1]
                from pg_catalog.pg_policies except select name from pg_catalog.pg_settings))
            select name from names
            where case when current_setting(name, true) <> '' then current_setting(name) <> set_config(name, null, true) end
            order by name""";

    /** A pooler lends the session that came back last, so without other clients the first round tells. */
    private static final int ROUNDS = 20;

    private static final int MAX_THRESHOLD = 100;
    private static final long FIRST_CLIENT = 1L << 32;

    private static final DriverMethod PROCESS = new DriverMethod(PostgreSQLSessions.DRIVER, "getBackendPID");
    private static final DriverMethod THRESHOLD = new DriverMethod(PostgreSQLSessions.DRIVER, "getPrepareThreshold");
    private static final DriverMethod QUERY_MODE =
            new DriverMethod(PostgreSQLSessions.DRIVER, "getPreferQueryMode", "name");

    private Pooler() {}

    /** A pooler gives the driver a made-up process number. False for any other driver, without a round trip. */
    public static boolean isBefore(Connection connection) throws SQLException {
        return PROCESS.onDriverOf(connection) instanceof Number told && told.longValue() != processOf(connection);
    }

    /** A number for the client itself, which no process of the server has. */
    public static long idOfClient(long madeUp) {
        return FIRST_CLIENT + (madeUp & 0xffff_ffffL);
    }

    /** Starts a client's statements, so that the server shows which of its processes is running one. */
    public static String markOf(long client) {
        return "/* eo " + client + " */ ";
    }

    /** As SQL, the client whose statement a row of pg_stat_activity shows, or else the process. */
    static String idIn(String activity, String process) {
        return "coalesce(case when %1$s.state <> 'idle' then substring(%1$s.query from '^/[*] eo ([0-9]{10}) [*]/')::bigint end, %2$s)"
                .formatted(activity, process);
    }

    /** It holds for as long as the connection's transaction does. */
    public static long processOf(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(SqlText.HOUSEKEEPING + "select pg_catalog.pg_backend_pid()")) {
            row.next();
            return row.getLong(1);
        }
    }

    /** True only if it has seen a session change hands. */
    public static boolean sharesSessions(Connection one, Connection other) throws SQLException {
        long first = processOf(one);
        for (int round = 0; round < ROUNDS; round++) {
            if (processOf(other) == first || processOf(one) != first) {
                return true;
            }
        }
        return false;
    }

    /**
     * The settings that tell tenants apart, as far as the session has other values than a new one: the search path, the
     * role, and what policies read. Ask in auto-commit mode, where the reset for the comparison ends with the query.
     */
    public static List<String> tenantSettingsIn(Connection connection) throws SQLException {
        List<String> names = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(SqlText.HOUSEKEEPING + TENANT_SETTINGS)) {
            while (row.next()) {
                names.add(row.getString(1));
            }
        }
        return names;
    }

    public static boolean preparesOnServer(Connection connection) throws SQLException {
        return thresholdOf(connection) != 0 && !"SIMPLE".equals(QUERY_MODE.onDriverOf(connection));
    }

    private static int thresholdOf(Connection connection) throws SQLException {
        return THRESHOLD.onDriverOf(connection) instanceof Number uses ? uses.intValue() : 0;
    }

    /** Whether statements reach the server under the driver's own names. A pooler that keeps track of them renames them. */
    public static boolean passesNamesOn(Connection connection) throws SQLException {
        String query =
                SqlText.HOUSEKEEPING + "select name from pg_catalog.pg_prepared_statements where statement like '%"
                        + UUID.randomUUID() + "%'";
        try (Statement control = connection.createStatement();
                PreparedStatement probe = connection.prepareStatement(query)) {
            // Not through the driver, which would prepare its own rollback too.
            control.execute(SqlText.HOUSEKEEPING + "begin");
            try {
                for (int use = 0; use <= Math.min(MAX_THRESHOLD, Math.abs(thresholdOf(connection))); use++) {
                    try (ResultSet own = probe.executeQuery()) {
                        if (own.next()
                                && STATEMENT_NAME.matcher(own.getString(1)).matches()) {
                            control.execute(SqlText.HOUSEKEEPING + "deallocate \"" + own.getString(1) + "\"");
                            return true;
                        }
                    }
                }
                return false;
            } finally {
                control.execute(SqlText.HOUSEKEEPING + "rollback");
            }
        }
    }

    /** Whether a statement of the driver's was missing from a session, was there already, or was another client's. */
    public static boolean hasMixedUp(SQLException error) {
        return ErrorReader.stateOf(error).matches("42P05|26000|08P01")
                && STATEMENT_NAME.matcher(String.valueOf(error.getMessage())).find();
    }
}
