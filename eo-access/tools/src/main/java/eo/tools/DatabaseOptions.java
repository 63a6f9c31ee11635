package eo.tools;

import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import eo.codegen.DatabaseUrl;
import eo.codegen.Product;
import java.sql.DriverManager;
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
            description = "The JDBC URL of an H2, PostgreSQL, MariaDB or MySQL database.")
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
        if (url == null || product().isEmpty()) {
            throw new CommandLine.ParameterException(
                    command.commandLine(), "This needs a --url that starts with " + DatabaseUrl.prefixes() + ".");
        }
        return new DatabaseUrl(url);
    }

    Optional<Product> product() {
        return Optional.ofNullable(url).flatMap(given -> new DatabaseUrl(given).product());
    }

    EOModelLoader loader() {
        return EOModelLoader.defaults().withDialect(product().orElse(Product.H2).prototypes);
    }

    /**
     * Connector/J is under the GPL, so the jar does without it and reaches MySQL through MariaDB's driver. Unless it is told
     * otherwise, that then encrypts as Connector/J would, without which MySQL takes no password.
     */
    static String forMariaDBsDriver(String url) {

        String mode = url.matches("(?is).*[?&]useSSL=(false|no).*")
                ? "disable"
                : url.matches("(?is).*[?&]verifyServerCertificate=(true|yes).*") ? "verify-ca" : "trust";
        String own = url.replaceFirst("mysql", "mariadb")
                .replaceFirst("(?i)(?<=[?&]sslMode=)preferred", "trust")
                .replaceAll("(?i)(?<=[?&])(useSSL|verifyServerCertificate)=[^&]*&?", "");
        return own.matches("(?is).*[?&]sslMode=.*") ? own : own + (own.contains("?") ? "&" : "?") + "sslMode=" + mode;
    }

    EOStack connect(EOModelGroup models, CommandSpec command) {
        String given = url(command).toConnect();
        boolean lacksDriver = given.startsWith("jdbc:mysql:")
                && DriverManager.drivers()
                        .noneMatch(driver -> driver.getClass().getName().startsWith("com.mysql."));
        EOStack.Builder builder = EOStack.builder()
                .models(models)
                .url(lacksDriver ? forMariaDBsDriver(given) : given)
                .poolSize(1);
        String secret = password != null ? password : System.getenv("EO_PASSWORD");
        if (user == null && password != null) {
            throw new CommandLine.ParameterException(command.commandLine(), "--password needs --user.");
        }
        return (user == null ? builder : builder.credentials(user, secret == null ? "" : secret)).build();
    }
}
