package eo.access.internal.dialect;

import eo.access.EODialect;
import eo.access.EOEntity;
import eo.access.internal.driver.H2Sessions;
import eo.access.internal.driver.MariaDBSessions;
import eo.access.internal.driver.MySQLSessions;
import eo.access.internal.driver.PostgreSQLSessions;
import eo.access.internal.driver.Sessions;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jooq.SQLDialect;
import org.jspecify.annotations.Nullable;

/** Picks the dialect for a database product. No other class names a subclass of {@link Dialect}. */
public final class Dialects {
    private interface Maker {
        Dialect make(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException;
    }

    /**
     * A product, under the name that its driver gives it.
     *
     * @param prototypes those that it takes from a bundle
     */
    private record Product(
            SQLDialect sql, String name, EODialect prototypes, Maker maker, Function<String, Sessions> sessionsAtUrl) {}

    /** MariaDB comes before MySQL, since its constant stands for it first. */
    private static final List<Product> ALL = List.of(
            new Product(SQLDialect.H2, "H2", EODialect.H2, H2Dialect::new, H2Sessions::new),
            new Product(
                    SQLDialect.POSTGRES,
                    "PostgreSQL",
                    EODialect.POSTGRESQL,
                    PostgreSQLDialect::new,
                    url -> new PostgreSQLSessions()),
            new Product(
                    SQLDialect.MARIADB,
                    "MariaDB",
                    EODialect.MARIADB,
                    MariaDBDialect::new,
                    url -> new MariaDBSessions()),
            new Product(SQLDialect.MYSQL, "MySQL", EODialect.MARIADB, MySQLDialect::new, url -> new MySQLSessions()));

    private Dialects() {}

    private static Optional<Product> find(Predicate<Product> test) {
        return ALL.stream().filter(test).findFirst();
    }

    /** The dialect of a database that we have reached, which holds these entities and parts. */
    public static Dialect of(DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        return partsOf(database).maker().make(database, entities);
    }

    /** It runs no statement, so the caller can learn the state of the connection first. */
    public static Sessions sessionsOf(DatabaseMetaData database) throws SQLException {
        return partsOf(database).sessionsAtUrl().apply(String.valueOf(database.getURL()));
    }

    public static EODialect prototypesOf(DatabaseMetaData database) throws SQLException {
        return partsOf(database).prototypes();
    }

    public static SQLDialect productOf(EODialect dialect) {
        return find(product -> product.prototypes() == dialect).orElseThrow().sql();
    }

    static boolean knows(SQLDialect family) {
        return find(product -> product.sql() == family).isPresent();
    }

    private static Product partsOf(DatabaseMetaData database) throws SQLException {
        String name = nameOf(database);
        String driver = String.valueOf(database.getDriverName());
        return find(product -> product.name().equals(name))
                .orElseThrow(() -> unknown("this database is " + Text.quote(name) + ". That is what the driver "
                        + Text.quote(driver) + " calls it."));
    }

    private static EOUsageException unknown(String other) {
        List<String> names = ALL.stream().map(Product::name).toList();
        return new EOUsageException("EO works with " + String.join(", ", names.subList(0, names.size() - 1)) + " and "
                + names.get(names.size() - 1) + ", and " + other);
    }

    private static String nameOf(DatabaseMetaData database) throws SQLException {
        String name = String.valueOf(database.getDatabaseProductName());
        // Connector/J calls any server MySQL, and MariaDB's driver can be told to.
        if ("MySQL".equals(name)
                && String.valueOf(database.getDatabaseProductVersion()).contains("MariaDB")) {
            if (!String.valueOf(database.getDriverName()).contains("MariaDB")) {
                throw new EOUsageException(
                        "This database is MariaDB, which EO reaches through MariaDB's own driver. Use that, with a URL that starts with jdbc:mariadb:.");
            }
            return "MariaDB";
        }
        return name;
    }

    /** The dialect of a product with its default settings, for writing SQL without a database. */
    public static Dialect unconnected(SQLDialect dialect, Collection<EOEntity> entities) {
        try {
            return find(product -> product.sql() == dialect.family())
                    .orElseThrow(() -> unknown("not with " + dialect + "."))
                    .maker()
                    .make(null, entities);
        } catch (SQLException e) {
            throw new AssertionError("No database was asked.", e);
        }
    }
}
