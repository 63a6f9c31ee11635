package eo.maven;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelImporter;
import eo.access.EOStack;
import eo.codegen.ErrorLines;
import eo.control.EOModelException;
import eo.control.EOUsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Describes a database's tables and views as a bundle. To one that exists, it adds what is new. */
@Mojo(name = "import", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class ImportMojo extends DatabaseMojo {
    /** The folder to write, such as src/main/resources/Shop.eomodeld. By default, the project's only bundle. */
    @Parameter(property = "eo.bundle")
    @Nullable
    File bundle;

    /** The schemas to read. By default the one that the url names, or else all. */
    @Parameter(property = "eo.schemas")
    List<String> schemas = List.of();

    /** Takes only such tables, as in order_* or sales.*. */
    @Parameter(property = "eo.includes")
    List<String> includes = List.of();

    /** Leaves such tables out. */
    @Parameter(property = "eo.excludes")
    List<String> excludes = List.of();

    /** Writes over the files of a bundle that exists, and so over your edits. */
    @Parameter(property = "eo.force", defaultValue = "false")
    boolean force;

    @Override
    void run(ProjectModels models) throws IOException {
        List<Path> known = models.bundles();
        Path target =
                bundle != null ? bundle.toPath().toAbsolutePath().normalize() : known.size() == 1 ? known.get(0) : null;
        if (target == null || !String.valueOf(target.getFileName()).matches(".+\\.eomodeld")) {
            throw new EOUsageException(
                    "This needs the folder to write, as in -Deo.bundle=src/main/resources/Shop.eomodeld.");
        }
        List<Path> all = Stream.concat(Stream.of(target), known.stream().filter(each -> !each.equals(target)))
                .toList();
        EOModelImporter importer = url().importer(schemas, includes, excludes);
        EOModelImporter.Report report;
        try (EOStack stack = connect(EOModelGroup.of(EOModel.builder("Empty").build()), models)) {
            report = force
                    ? importer.replace(target, stack.database("Empty"))
                    : importer.addTo(
                            target,
                            stack.database("Empty"),
                            all.stream().skip(1).toArray(Path[]::new));
        } catch (EOModelException e) {
            throw new EOModelException(ErrorLines.inBundles(String.valueOf(e.getMessage()), all));
        }
        report.warnings().forEach(getLog()::warn);
        report.added().forEach(name -> getLog().info("Added " + name + "."));
        getLog().info(report.added().isEmpty() ? "Nothing is new for " + target + "." : "Wrote " + target + ".");
    }
}
