package eo.tools;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import eo.control.EOModelException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Describes a database's tables as a new bundle.")
final class ImportCommand extends Subcommand implements Runnable {
    @Parameters(paramLabel = "BUNDLE", description = "The folder to write, such as Shop.eomodeld.")
    Path bundle = Path.of("");

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(names = "--package", paramLabel = "NAME", description = "Gives each entity a class in this package.")
    @Nullable
    String packageName;

    @Option(names = "--force", description = "Writes over the files of a bundle that exists.")
    boolean force;

    @Override
    public void run() {
        String folder = String.valueOf(bundle.getFileName());
        if (!folder.matches(".+\\.eomodeld") || (Files.exists(bundle) && !force)) {
            throw new CommandLine.ParameterException(
                    command.commandLine(),
                    Files.exists(bundle) && !force
                            ? bundle + " exists. Add --force to write over it."
                            : "The folder's name must end in .eomodeld.");
        }
        EOModel model;
        try (EOStack stack =
                database.connect(EOModelGroup.of(EOModel.builder("Empty").build()), command)) {
            model = EOModel.fromDatabase(stack.database("Empty"), folder.substring(0, folder.lastIndexOf('.')));
        }
        ModelOptions.warn(model, command);
        if (model.entities().isEmpty()) {
            throw new EOModelException("The connection's current schema has no table with a primary key.");
        }
        model.writeTo(bundle);
        if (packageName != null) {
            EOModelLoader.defaults()
                    .withClassesIn(packageName)
                    .load(bundle)
                    .models()
                    .get(0)
                    .writeTo(bundle);
        }
        command.commandLine().getOut().println("Wrote " + model.entities().size() + " entities to " + bundle + ".");
    }
}
