package eo.codegen;

import eo.access.EOModelImporter;
import eo.control.EOUsageException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** The JDBC URL that a user has given a command or a goal. */
public record DatabaseUrl(String text) {
    /** It would print a malformed URL whole, password and all. Kept here, since the JDK holds loggers weakly. */
    private static final Logger POSTGRESQL_DRIVER = Logger.getLogger("org.postgresql");

    /** Empty for a product that EO does not know. */
    public Optional<Product> product() {
        return Stream.of(Product.values())
                .filter(product -> text.startsWith(prefixOf(product)))
                .findFirst();
    }

    private static String prefixOf(Product product) {
        return "jdbc:" + product.name().toLowerCase(Locale.ROOT) + ":";
    }

    /** What a URL can start with, for a message. */
    public static String prefixes() {
        List<String> all =
                Stream.of(Product.values()).map(DatabaseUrl::prefixOf).toList();
        return String.join(", ", all.subList(0, all.size() - 1)) + " or " + all.get(all.size() - 1);
    }

    /** The URL to give the driver. */
    public String toConnect() {
        if (text.matches("(?s)jdbc:(postgresql|mariadb|mysql):[a-z:]*//[^?]*@.*")) {
            // A driver would quote it as a wrong port.
            throw new EOUsageException(
                    "A JDBC URL cannot have a user and a password before its host. Give those apart from it.");
        }
        POSTGRESQL_DRIVER.setLevel(Level.SEVERE);
        // H2 would answer a mistyped path with a new, empty database.

        return text.startsWith("jdbc:h2:")
                        && !text.startsWith("jdbc:h2:mem:")
                        && !text.toUpperCase(Locale.ROOT).contains("IFEXISTS")
                ? text + ";IFEXISTS=TRUE"
                : text;
    }

    /** An importer for the given schemas. Without any, for the one that the URL names, or else for all. */
    public EOModelImporter importer(List<String> schemas, List<String> includes, List<String> excludes) {
        EOModelImporter importer = EOModelImporter.defaults()
                .including(includes.toArray(String[]::new))
                .excluding(excludes.toArray(String[]::new));
        return schemas.isEmpty() && !text.matches("(?is).*([?&]currentSchema|;SCHEMA|search_path)(=|%3D).*")
                ? importer.inAllSchemas()
                : importer.inSchemas(schemas.toArray(String[]::new));
    }

    /** It may hold a password. */
    @Override
    public String toString() {
        return "a JDBC URL";
    }
}
