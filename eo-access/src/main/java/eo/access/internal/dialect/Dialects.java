package eo.access.internal.dialect;
import eo.access.internal.driver.MySQLSessions;

import eo.access.EODialect;
import eo.access.EOEntity;
import eo.access.internal.driver.H2Sessions;
import eo.access.internal.driver.MariaDBSessions;
import eo.access.internal.driver.PostgreSQLSessions;
import eo.access.internal.driver.Sessions;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks the dialect for a database product. No other class names a subclass of {@link Dialect}. */
public final class Dialects {
    private interface Maker {
        Dialect make(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException;
    }

    /** A product, under the name that its driver gives it. */
    private record Product(String name, Maker maker, Function<String, Sessions> sessionsAtUrl) {}

    private Dialects() {}

    private static Product partsOf(EODialect dialect) {
        return switch (dialect) {
            case H2 -> new Product("H2", H2Dialect::new, H2Sessions::new);
            case POSTGRESQL -> new Product("PostgreSQL", PostgreSQLDialect::new, url -> new PostgreSQLSessions());
            case MARIADB -> new Product("MariaDB", MariaDBDialect::new, url -> new MariaDBSessions());
case MYSQL -> new Product("MySQL", MySQLDialect::new, url -> new MySQLSessions());
        };
    }

    /** The dialect of a database that we have reached, which holds these entities and parts. */
    public static Dialect of(DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        return partsOf(productOf(database)).maker().make(database, entities);
    }

    /** It runs no statement, so the caller can learn the state of the connection first. */
    public static Sessions sessionsOf(DatabaseMetaData database) throws SQLException {
        return partsOf(productOf(database)).sessionsAtUrl().apply(String.valueOf(database.getURL()));
    }

    public static EODialect productOf(DatabaseMetaData database) throws SQLException {
        String name = database.getDatabaseProductName();
// Connector/J calls any server MySQL, and MariaDB's driver can be told to.
if ("MySQL".equals(name) && String.valueOf(database.getDatabaseProductVersion()).contains("MariaDB")) {
if (!String.valueOf(database.getDriverName()).contains("MariaDB")) {
throw new EOUsageException("This database is MariaDB, which EO reaches through MariaDB's own driver. Use that, with a URL that starts with jdbc:mariadb:.");
}
return EODialect.MARIADB;
}
        List<String> known = new ArrayList<>();
        for (EODialect dialect : EODialect.values()) {
            Product product = partsOf(dialect);
            if (product.name().equals(name)) {
                return dialect;
            }
            known.add(product.name());
        }
        String last = known.remove(known.size() - 1);
        throw new EOUsageException("EO works with " + String.join(", ", known) + " and " + last
                + ", and this database is " + Text.quote(name) + ". That is what the driver "
                + Text.quote(String.valueOf(database.getDriverName())) + " calls it.");
    }

    /** The dialect of a product with its default settings, for writing SQL without a database. */
    public static Dialect unconnected(EODialect dialect, Collection<EOEntity> entities) {
        try {
            return partsOf(dialect).maker().make(null, entities);
        } catch (SQLException e) {
            throw new AssertionError("No database was asked.", e);
        }
    }
}
