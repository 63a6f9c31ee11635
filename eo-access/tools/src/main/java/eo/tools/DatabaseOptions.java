package eo.tools;

import eo.access.EODialect;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import eo.codegen.DatabaseUrl;
import java.util.Optional;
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

    DatabaseUrl url(CommandSpec command) {
        if (url == null || dialect().isEmpty()) {
            throw new CommandLine.ParameterException(
                    command.commandLine(), "This needs a --url that starts with " + DatabaseUrl.prefixes() + ".");
        }
        return new DatabaseUrl(url);
    }

    Optional<EODialect> dialect() {
        return Optional.ofNullable(url).flatMap(given -> new DatabaseUrl(given).dialect());
    }

    EOModelLoader loader() {
        return EOModelLoader.defaults().withDialect(dialect().orElse(EODialect.H2));
    }

    EOStack connect(EOModelGroup models, CommandSpec command) {
        EOStack.Builder builder =
                EOStack.builder().models(models).url(url(command).toConnect()).poolSize(1);
        String secret = password != null ? password : System.getenv("EO_PASSWORD");
        if (user == null && password != null) {
            throw new CommandLine.ParameterException(command.commandLine(), "--password needs --user.");
        }
        return (user == null ? builder : builder.credentials(user, secret == null ? "" : secret)).build();
    }
}
