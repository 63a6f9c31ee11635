package eo.codegen;

import eo.access.EODialect;
import eo.access.EOModelImporter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The JDBC URL that a user has given a command or a goal. */
public record DatabaseUrl(String text) {
    /** Empty for a product that EO does not know. */
    public Optional<EODialect> dialect() {
        return Stream.of(EODialect.values())
                .filter(dialect -> text.startsWith(prefixOf(dialect)))
                .findFirst();
    }

    private static String prefixOf(EODialect dialect) {
        return "jdbc:" + dialect.name().toLowerCase(Locale.ROOT) + ":";
    }

    /** What a URL can start with, for a message. */
    public static String prefixes() {
        List<String> all =
                Stream.of(EODialect.values()).map(DatabaseUrl::prefixOf).toList();
        return String.join(", ", all.subList(0, all.size() - 1)) + " or " + all.get(all.size() - 1);
    }

    /** H2 would answer a mistyped path with a new, empty database. */
    public String toConnect() {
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
