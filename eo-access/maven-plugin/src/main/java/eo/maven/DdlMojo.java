package eo.maven;

import eo.access.EOSchemaDecision;
import eo.access.EOStack;
import eo.codegen.MigrationFile;
import eo.codegen.Product;
import eo.codegen.Sources;
import eo.control.EOUsageException;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Writes the SQL that creates the models' schema, or with a url, that brings that database up to them. */
@Mojo(
        name = "ddl",
        defaultPhase = LifecyclePhase.GENERATE_RESOURCES,
        requiresDependencyResolution = ResolutionScope.TEST,
        threadSafe = true)
public final class DdlMojo extends DatabaseMojo {
    /** For an empty database: h2, postgresql, mariadb or mysql. It takes the place of a url. */
    @Parameter(property = "eo.dialect")
    @Nullable
    String dialect;

    /** The kind of file: flyway, which is plain SQL, or liquibase. */
    @Parameter(property = "eo.format", defaultValue = "flyway")
    String format = "";

    /** The file to write. Outside the build's folder, it must be new. */
    @Parameter(property = "eo.outputFile", defaultValue = "${project.build.directory}/schema.sql")
    @SuppressWarnings("NullAway.Init") // Maven sets it.
    File outputFile;

    @Override
    void run(ProjectModels models) throws IOException {
        Path file = outputFile.toPath().toAbsolutePath().normalize();
        if (Files.exists(file) && !file.startsWith(project.getBuild().getDirectory())) {
            throw new EOUsageException(file + " exists, and may be a migration that has run. Name another outputFile.");
        }
        MigrationFile kind = constant(MigrationFile.class, format, "format");
        StringWriter text = new StringWriter();
        if (dialect != null) {
            Product product = constant(Product.class, dialect, "dialect");
            kind.print(models.load(product.prototypes).group().ddlFor(product.sql), List.of(), new PrintWriter(text));
        } else if (url == null) {
            throw new EOUsageException(
                    "This needs a dialect (-Deo.dialect) for an empty database, or a url (-Deo.url) for one that exists.");
        } else {
            try (EOStack stack = connect(models.load(dialectOfUrl()).group(), models)) {
                List<EOSchemaDecision> decisions = stack.schemaDecisions();
                List<String> changes = stack.schemaChanges();
                kind.print(changes, decisions, new PrintWriter(text));
                if (changes.isEmpty() && decisions.isEmpty()) {
                    getLog().info("The database needs no change.");
                    // An earlier run's changes must not pass for this one's.
                    Files.deleteIfExists(file);
                    return;
                }
            }
        }
        Sources.write(file, text.toString(), StandardCharsets.UTF_8);
        getLog().info("Wrote " + file + ".");
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String name, String parameter) {
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(each -> each.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new EOUsageException("The " + parameter + " is one of "
                        + all.toString().toLowerCase(Locale.ROOT) + ", and not '" + name + "'."));
    }
}
