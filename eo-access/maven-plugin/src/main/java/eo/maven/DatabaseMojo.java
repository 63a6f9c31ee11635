package eo.maven;

import eo.access.EODialect;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.codegen.DatabaseUrl;
import eo.control.EOUsageException;
import java.util.Locale;
import java.util.Properties;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** A goal that can connect to a database, with the driver that the project depends on. */
public abstract class DatabaseMojo extends ModelMojo {
    /** The JDBC URL of an H2, PostgreSQL, MariaDB or MySQL database. */
    @Parameter(property = "eo.url")
    @Nullable
    String url;

    /** The user. */
    @Parameter(property = "eo.user")
    @Nullable
    String user;

    /** The user's password. By default, that in the environment variable EO_PASSWORD. */
    @Parameter(property = "eo.password")
    @Nullable
    String password;

    final DatabaseUrl url() {
        if (url == null || new DatabaseUrl(url).product().isEmpty()) {
            throw new EOUsageException("This needs a url (-Deo.url) that starts with " + DatabaseUrl.prefixes() + ".");
        }
        return new DatabaseUrl(url);
    }

    final EODialect dialectOfUrl() {
        return url().product().orElseThrow().prototypes;
    }

    final EOStack connect(EOModelGroup group, ProjectModels models) {
        Properties login = new Properties();
        if (user != null) {
            login.setProperty("user", user);
        }
        // Not a parameter's default, which Maven's debug output would show.
        String secret = password != null ? password : System.getenv("EO_PASSWORD");
        if (secret != null && !url().text().toLowerCase(Locale.ROOT).contains("password=")) {
            login.setProperty("password", secret);
        }
        return EOStack.builder()
                .models(group)
                .dataSource(DriverSource.of(url().toConnect(), login, models.libraries))
                .build();
    }
}
