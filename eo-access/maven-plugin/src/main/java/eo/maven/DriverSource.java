package eo.maven;

import eo.control.EOUsageException;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connects through one driver. {@code DriverManager} would not hand the project's drivers to a plugin. */
final class DriverSource implements DataSource {
    private final Driver driver;
    private final String url;
    private final Properties login;

    private DriverSource(Driver driver, String url, Properties login) {
        this.driver = driver;
        this.url = url;
        this.login = login;
    }

    static DataSource of(String url, Properties login, ClassLoader classes) {
        for (Driver driver : ServiceLoader.load(Driver.class, classes)) {
            try {
                if (driver.acceptsURL(url)) {
                    return new DriverSource(driver, url, login);
                }
            } catch (SQLException e) {
                // Its message may quote the URL, and so a password.
                throw new EOUsageException(driver.getClass().getName() + " finds the url malformed.");
            }
        }
        throw new EOUsageException(
                "No dependency of the project has a driver that takes this url. Add the driver, in any scope, or correct the url.");
    }

    @Override
    public Connection getConnection() throws SQLException {
        return driver.connect(url, login);
    }

    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(PrintWriter out) {}

    @Override
    public void setLoginTimeout(int seconds) {}

    @Override
    public int getLoginTimeout() {
        return 0;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return driver.getParentLogger();
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        throw new SQLException("This wraps nothing.");
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return false;
    }
}
