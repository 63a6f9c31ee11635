package eo.access.internal.jdbc;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connects through the driver. The pool gets this and never the URL, which it would log with any password in it. */
final class UrlDataSource implements DataSource {
    private volatile String url;
    private final ConnectionSettings settings;
    private volatile boolean preparesOnServer = true;

    UrlDataSource(String url, ConnectionSettings settings) {
        this.url = url;
        this.settings = settings;
    }

    void useUrl(String other) {
        url = other;
    }

    /** For later connections to PostgreSQL, unless the URL says otherwise. */
    void prepareNothingOnServer() {
        preparesOnServer = false;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return getConnection(settings.user(), settings.password());
    }

    @Override
    public Connection getConnection(@Nullable String name, @Nullable String secret) throws SQLException {
        Properties properties = new Properties();
        if (name != null) {
            properties.setProperty("user", name);
        }
        if (secret != null) {
            properties.setProperty("password", secret);
        }
        if (!preparesOnServer) {
            properties.setProperty("prepareThreshold", "0");
        }
        return Logins.open(url, properties, settings.timeouts());
    }

    /** The pool waits this long for a login when it closes. */
    @Override
    public int getLoginTimeout() {
        return Logins.secondsIn(settings.timeouts().login());
    }

    /** The pool would set its own timeout here. */
    @Override
    public void setLoginTimeout(int seconds) {}

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(PrintWriter out) {}

    @Override
    public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException();
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        throw new SQLException("This data source wraps nothing.");
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return false;
    }
}
