package eo.tools;

import eo.access.EODialect;
import eo.access.EOModelLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ddl", description = "Prints the SQL that creates the models' schema in an empty database.")
final class DdlCommand extends Subcommand implements Runnable {
    @Mixin
    ModelOptions models = new ModelOptions();

    @Option(
            names = "--dialect",
            required = true,
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES}, in any letter case.")
    EODialect dialect = EODialect.H2;

    @Override
    public void run() {
        models.load(EOModelLoader.defaults().withDialect(dialect), command)
                .ddl(dialect)
                .forEach(statement -> command.commandLine().getOut().println(statement + ";"));
    }
}
