package eo.tools;

import eo.access.EODialect;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The database that a command connects to. */
final class DatabaseOptions {
    @Option(
            names = "--url",
            paramLabel = "JDBC",
            description = "The JDBC URL of an H2, PostgreSQL or MariaDB database.")
    @Nullable
    String url;

    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "The user. The password comes from EO_PASSWORD, or from --password.")
    @Nullable
    String user;

    @Option(names = "--password", interactive = true, prompt = "Password: ", description = "Asks for the password.")
    @Nullable
    String password;

    private String url(CommandSpec command) {
        if (url == null || dialect().isEmpty()) {
            List<String> prefixes =
                    Stream.of(EODialect.values()).map(DatabaseOptions::prefixOf).toList();
            int last = prefixes.size() - 1;
            throw new CommandLine.ParameterException(
                    command.commandLine(),
                    "This needs a --url that starts with " + String.join(", ", prefixes.subList(0, last)) + " or "
                            + prefixes.get(last) + ".");
        }
        // H2 would answer a mistyped path with a new, empty database.
        return url.startsWith("jdbc:h2:")
                        && !url.startsWith("jdbc:h2:mem:")
                        && !url.toUpperCase(Locale.ROOT).contains("IFEXISTS")
                ? url + ";IFEXISTS=TRUE"
                : url;
    }

    private static String prefixOf(EODialect dialect) {
        return "jdbc:" + dialect.name().toLowerCase(Locale.ROOT) + ":";
    }

    Optional<EODialect> dialect() {
        return Stream.of(EODialect.values())
                .filter(dialect -> url != null && url.startsWith(prefixOf(dialect)))
                .findFirst();
    }

    boolean namesSchema() {
        return url != null && url.matches("(?is).*([?&]currentSchema|;SCHEMA|search_path)(=|%3D).*");
    }

    EOModelLoader loader() {
        return EOModelLoader.defaults().withDialect(dialect().orElse(EODialect.H2));
    }

    EOStack connect(EOModelGroup models, CommandSpec command) {
        EOStack.Builder builder =
                EOStack.builder().models(models).url(url(command)).poolSize(1);
        String secret = password != null ? password : System.getenv("EO_PASSWORD");
        if (user == null && password != null) {
            throw new CommandLine.ParameterException(command.commandLine(), "--password needs --user.");
        }
        return (user == null ? builder : builder.credentials(user, secret == null ? "" : secret)).build();
    }
}
