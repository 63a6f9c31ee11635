package eo.test.internal;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An empty place for one test's tables: an in-memory H2, a PostgreSQL schema, or else a database on the server. */
public final class ScratchSchema implements AutoCloseable {
    private static final Pattern MYSQL = Pattern.compile("(jdbc:(?:mariadb|mysql)://[^/?]*)[^?]*(.*)");

    private static final Map<String, Boolean> TAKES_SCHEMAS = new ConcurrentHashMap<>();

    public final String url;
    private final Connection owner;
    private final List<String> toDrop;

    public ScratchSchema(@Nullable String serverUrl) throws SQLException {
        String name = "eo_test_" + UUID.randomUUID().toString().replace("-", "");
        Matcher mySQL = MYSQL.matcher(String.valueOf(serverUrl));
        String kind = "schema";
        // A transaction that the test has leaked must not make the drop wait for ever.
        if (serverUrl == null) {
            this.url = "jdbc:h2:mem:" + name;
            this.toDrop = List.of("shutdown");
        } else if (mySQL.matches()) {
            this.url = mySQL.group(1) + "/" + name + mySQL.group(2);
            this.toDrop = List.of("set lock_wait_timeout = 30", "drop schema " + name);
        } else if (serverUrl.startsWith("jdbc:postgresql:") && !takesSchemas(serverUrl)) {
            this.url = withParameter(
                    serverUrl.replaceFirst("^(jdbc:postgresql://[^/?]*)[^?]*", "$1/" + name), "prepareThreshold=0");
            this.toDrop = List.of("drop database " + name + " with (force)");
            kind = "database";
        } else if (serverUrl.startsWith("jdbc:postgresql:")) {
            this.url = withParameter(serverUrl, "currentSchema=" + name);
            this.toDrop = List.of("set lock_timeout = '30s'", "drop schema " + name + " cascade");
        } else {
            throw new IllegalArgumentException(
                    "A test server's URL starts with jdbc:postgresql:, jdbc:mariadb:// or jdbc:mysql://.");
        }
        this.owner = DriverManager.getConnection(serverUrl != null ? serverUrl : url);
        try {
            run(serverUrl == null ? List.of() : List.of("create " + kind + " " + name));
        } catch (SQLException e) {
            owner.close();
            throw e;
        }
    }

    /** A pooler refuses, or ignores, the schema that a URL names. */
    private static boolean takesSchemas(String serverUrl) throws SQLException {
        Boolean takes = TAKES_SCHEMAS.get(serverUrl);
        if (takes == null) {
            try (Connection connection =
                    DriverManager.getConnection(withParameter(serverUrl, "currentSchema=pg_catalog"))) {
                takes = "pg_catalog".equals(connection.getSchema());
            } catch (SQLException e) {
                if (!"08P01".equals(e.getSQLState())) {
                    throw e;
                }
                takes = false;
            }
            TAKES_SCHEMAS.put(serverUrl, takes);
        }
        return takes;
    }

    private static String withParameter(String url, String parameter) {
        return url + (url.contains("?") ? "&" : "?") + parameter;
    }

    /** A URL on which one call can run many statements. */
    static String forScripts(String url) {
        return MYSQL.matcher(url).matches() ? withParameter(url, "allowMultiQueries=true") : url;
    }

    private void run(List<String> statements) throws SQLException {
        try (Statement statement = owner.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    @Override
    public void close() throws SQLException {
        try (owner) {
            run(toDrop);
        }
    }
}
