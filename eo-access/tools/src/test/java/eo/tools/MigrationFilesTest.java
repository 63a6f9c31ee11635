package eo.tools;

import static eo.tools.Commands.eo;
import static eo.tools.Commands.execute;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.codegen.MigrationFile;
import eo.tools.Commands.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.UpdateSummaryEnum;
import liquibase.database.jvm.JdbcConnection;
import liquibase.logging.core.NoOpLogService;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.ui.LoggerUIService;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code eo ddl --url} prints, run by the tools that it is for. */
class MigrationFilesTest {
    private static final String AWKWARD = "a;\n-- it's /* \\";

    @TempDir
    Path folder;

    private final String scratch = "eo_test_" + UUID.randomUUID().toString().replace("-", "");
    private String server = "jdbc:h2:mem:";

    static Stream<Arguments> serversAndFormats() {
        return Stream.concat(
                        Stream.of("jdbc:h2:mem:"),
                        Stream.of("postgresql", "mariadb", "mysql")
                                // A pooler takes no schema in the URL.
                                .filter(name -> !Boolean.getBoolean("eo." + name + ".pooled"))
                                .map(name -> System.getProperty(
                                        "eo." + name + ".url",
                                        System.getenv("EO_" + name.toUpperCase(Locale.ROOT) + "_URL")))
                                .filter(Objects::nonNull)
                                // The other tools have no driver here for MySQL's own URLs.
                                .map(url -> url.replace("jdbc:mysql:", "jdbc:mariadb:")))
                .flatMap(url -> Stream.of(MigrationFile.values())
                        .map(format -> Arguments.of(Named.of(url.split(":", -1)[1], url), format)));
    }

    private String emptySchemaOn(String url) throws SQLException {
        server = url;
        if (url.startsWith("jdbc:h2:")) {
            return url + scratch + ";DB_CLOSE_DELAY=-1";
        }
        execute(url, "create schema " + scratch);
        return url.startsWith("jdbc:mariadb:")
                ? url.replaceFirst("(//[^/?]+)/?[^?]*", "$1/" + scratch)
                : url + (url.contains("?") ? "&" : "?") + "currentSchema=" + scratch;
    }

    @AfterEach
    void dropSchema() throws SQLException {
        if (server.startsWith("jdbc:h2:")) {
            execute(server + scratch, "shutdown");
        } else {
            execute(server, "drop schema " + scratch + (server.startsWith("jdbc:mariadb:") ? "" : " cascade"));
        }
    }

    private static boolean isMySQL(String url) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url)) {
            return connection.getMetaData().getDatabaseProductName().equals("MySQL");
        }
    }

    private Path bundle(int version) {
        Path bundle = folder.resolve(version + "/Shop.eomodeld");
        EOModel.Builder model = EOModel.builder("Shop").entity("Item", e -> {
            e.primaryKey("id", Long.class).sequence("item_seq");
            e.attribute("name", String.class).width(10 * version);
            if (version > 1) {
                e.attribute("note", String.class).width(30).required().defaultValue(AWKWARD);
                e.attribute("price", Integer.class).required();
                e.unique("name").toOne("shelf", "Shelf");
            }
        });
        (version > 1 ? model.entity("Shelf", e -> e.primaryKey("id", Integer.class)) : model)
                .build()
                .writeTo(bundle);
        return bundle;
    }

    private Result migrate(String url, MigrationFile format, int version) throws Exception {
        Result printed = eo("ddl", bundle(version), "--url", url, "--format", format);
        assertThat(printed.code()).as(printed.err()).isZero();
        Path files = Files.createDirectories(folder.resolve("migrations"));
        String name = "V" + version + "__shop.sql";
        Files.writeString(files.resolve(name), printed.out());
        if (format == MigrationFile.FLYWAY) {
            assertThat(Flyway.configure()
                            .dataSource(url, null, null)
                            .locations("filesystem:" + files)
                            .load()
                            .migrate()
                            .migrationsExecuted)
                    .isOne();
        } else {
            Scope.child(
                    Map.of(
                            Scope.Attr.ui.name(),
                            new LoggerUIService(),
                            Scope.Attr.logService.name(),
                            new NoOpLogService()),
                    () -> {
                        try (Liquibase liquibase = new Liquibase(
                                name,
                                new DirectoryResourceAccessor(files),
                                new JdbcConnection(DriverManager.getConnection(url)))) {
                            liquibase.setShowSummary(UpdateSummaryEnum.OFF);
                            liquibase.update();
                        }
                    });
        }
        return printed;
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("serversAndFormats")
    void twoMigrationsRun(String server, MigrationFile format) throws Exception {
        String url = emptySchemaOn(server);
        assertThat(migrate(url, format, 1).err()).isEmpty();
        execute(url, "insert into item(id, name) values (1, 'kept')");

        Result second = migrate(url, format, 2);
        assertThat(second.err()).startsWith("To decide: Item.price");
        assertThat(second.out()).contains("-- | To decide: Item.price", "<value>");
        execute(url, "alter table item add price int default 1 not null");

        assertThat(eo("check", bundle(2), "--url", isMySQL(url) ? url.replace("jdbc:mariadb:", "jdbc:mysql:") : url)
                        .out())
                .contains("The database matches.");
        assertThat(eo("ddl", bundle(2), "--url", url))
                .isEqualTo(new Result(0, "", "The database needs no change.%n".formatted()));
        assertThat(eo("query", bundle(2), "--url", url, "--entity", "Item").out())
                .contains("kept", AWKWARD.replace('\n', ' '));
    }
}
