package eo.access.internal.jdbc;

import eo.access.internal.driver.H2Sessions;
import eo.access.internal.watch.Timeouts;
import eo.control.internal.Daemons;
import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Logs in within a time limit, and leaves a network timeout on the connection. The driver manager's own limit is that
 * of the whole JVM, so each driver is given its own setting. One that the URL has takes precedence.
 */
final class Logins {
    private Logins() {}

    static Connection open(String url, Properties properties, Timeouts timeouts) throws SQLException {
        if (H2Sessions.isRemote(url)) {
            return openH2Server(url, properties, timeouts);
        } else if (url.startsWith("jdbc:h2:")) {
            return DriverManager.getConnection(url, properties);
        } else if (url.contains(":postgresql:")) {
            // Its loginTimeout would leave a thread and a socket behind for each login that is never answered.
            properties.setProperty("connectTimeout", Integer.toString(secondsIn(timeouts.login())));
            properties.setProperty("socketTimeout", Integer.toString(secondsIn(timeouts.login())));
        } else {
            String millis = Long.toString(timeouts.login().toMillis());
            // Connector/J's first limit ends before the server's greeting, and it would ask the server for each flag.
            Map<String, String> defaults = url.startsWith("jdbc:mysql")
                    ? Map.of("connectTimeout", millis, "socketTimeout", millis, "useLocalSessionState", "true")
                    : Map.of("connectTimeout", millis);
            defaults.forEach((name, value) -> {
                if (!url.contains(name + "=")) {
                    properties.setProperty(name, value);
                }
            });
        }
        Connection connection = DriverManager.getConnection(url, properties);
        try {
            if (!url.contains("socketTimeout=")) {
                connection.setNetworkTimeout(Runnable::run, timeouts.silence(null));
            }
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    static int secondsIn(Duration time) {
        return (int) time.plusNanos(999_999_999).toSeconds();
    }

    /** H2 has one timeout for the connection's whole life, so the login is left to a thread that we can give up on. */
    private static Connection openH2Server(String url, Properties properties, Timeouts timeouts) throws SQLException {
        if (!url.toUpperCase(Locale.ROOT).contains("NETWORK_TIMEOUT=")) {
            properties.setProperty("NETWORK_TIMEOUT", Integer.toString(timeouts.silence(null)));
        }
        CompletableFuture<Connection> login = new CompletableFuture<>();
        Daemons.named("eo-h2-login", () -> complete(login, url, properties)).start();
        try {
            return login.orTimeout(timeouts.login().toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof SQLException refusal) {
                throw refusal;
            }
            throw e.getCause() instanceof TimeoutException
                    ? new SQLException("The login timed out", "08001", new SocketTimeoutException())
                    : new SQLException("The driver failed", e.getCause());
        }
    }

    private static void complete(CompletableFuture<Connection> login, String url, Properties properties) {
        try {
            Connection connection = DriverManager.getConnection(url, properties);
            if (!login.complete(connection)) {
                connection.close();
            }
        } catch (SQLException | RuntimeException e) {
            login.completeExceptionally(e);
        }
    }
}
