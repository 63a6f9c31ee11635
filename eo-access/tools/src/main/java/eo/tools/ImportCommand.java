package eo.tools;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelImporter;
import eo.access.EOStack;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Describes a database's tables and views as a bundle. To one that exists, it adds what is new.")
final class ImportCommand extends Subcommand implements Runnable {
    @Parameters(paramLabel = "BUNDLE", description = "The folder to write, such as Shop.eomodeld.")
    Path bundle = Path.of("");

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(
            names = "--schema",
            paramLabel = "NAME",
            description = "A schema to read. May be repeated. The default is the one that the URL names, or else all.")
    List<String> schemas = new ArrayList<>();

    @Option(
            names = "--include",
            paramLabel = "PATTERN",
            description = "Takes only such tables, as in 'order_*' or 'sales.*'. May be repeated.")
    List<String> includes = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PATTERN", description = "Leaves such tables out. May be repeated.")
    List<String> excludes = new ArrayList<>();

    @Option(names = "--package", paramLabel = "NAME", description = "Gives each new entity a class in this package.")
    @Nullable
    String packageName;

    @Option(
            names = "--with",
            paramLabel = "BUNDLE",
            description = "Another bundle that this one refers to. May be repeated.")
    List<Path> others = new ArrayList<>();

    @Option(names = "--force", description = "Writes over the files of a bundle that exists, and so over your edits.")
    boolean force;

    @Override
    public void run() {
        if (!String.valueOf(bundle.getFileName()).matches(".+\\.eomodeld")) {
            throw new CommandLine.ParameterException(command.commandLine(), "The folder's name must end in .eomodeld.");
        }
        boolean adds = !force && Files.exists(bundle.resolve("index.eomodeld"));
        EOModelImporter.Report report;
        try (EOStack stack = database.connect(
                        EOModelGroup.of(EOModel.builder("Empty").build()), command);
                ProgressLine progress = new ProgressLine(command.commandLine().getErr(), ProgressLine.isOnTerminal())) {
            EOModelImporter importer = importer().withProgress(progress::show);
            report = force
                    ? importer.replace(bundle, stack.database("Empty"))
                    : importer.addTo(bundle, stack.database("Empty"), others.toArray(Path[]::new));
        }
        ModelOptions.warn(report.warnings(), command);
        PrintWriter out = command.commandLine().getOut();
        if (!adds) {
            out.println("Wrote " + report.added().size() + " entities to " + bundle + ".");
        } else if (report.added().isEmpty()) {
            out.println("Nothing is new for " + bundle + ".");
        } else {
            report.added().forEach(name -> out.println("Added " + name + "."));
        }
    }

    private EOModelImporter importer() {
        EOModelImporter importer = database.url(command).importer(schemas, includes, excludes);
        return packageName == null ? importer : importer.withClassesIn(packageName);
    }
}
