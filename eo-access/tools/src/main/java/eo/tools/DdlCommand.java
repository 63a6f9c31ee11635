package eo.tools;

import eo.access.EOModelLoader;
import eo.access.EOSchemaDecision;
import eo.access.EOStack;
import eo.codegen.MigrationFile;
import eo.codegen.Product;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "ddl",
        description =
                "Prints the SQL that creates the models' schema, or with --url, that brings a database up to them.")
final class DdlCommand extends Subcommand implements Runnable {
    @Mixin
    ModelOptions models = new ModelOptions();

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(
            names = "--dialect",
            paramLabel = "NAME",
            description = "For an empty database. One of ${COMPLETION-CANDIDATES}, in any letter case.")
    @Nullable
    Product dialect;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "The kind of file: FLYWAY, which is plain SQL and the default, or LIQUIBASE.")
    MigrationFile format = MigrationFile.FLYWAY;

    @Override
    public void run() {
        PrintWriter out = command.commandLine().getOut();
        if (database.url != null) {
            if (dialect != null && !database.product().equals(Optional.of(dialect))) {
                throw new CommandLine.ParameterException(
                        command.commandLine(), "The --url is not that of the --dialect. Leave --dialect out.");
            }
            printChanges(out);
        } else if (dialect != null) {
            format.print(
                    models.load(EOModelLoader.defaults().withDialect(dialect.prototypes), command)
                            .ddlFor(dialect.sql),
                    List.of(),
                    out);
        } else {
            throw new CommandLine.ParameterException(
                    command.commandLine(), "This needs --dialect for an empty database, or --url for one that exists.");
        }
    }

    private void printChanges(PrintWriter out) {
        try (EOStack stack = database.connect(models.load(database.loader(), command), command)) {
            List<EOSchemaDecision> decisions = stack.schemaDecisions();
            List<String> changes = stack.schemaChanges();
            format.print(changes, decisions, out);
            decisions.forEach(decision -> command.commandLine().getErr().println("To decide: " + decision.problem()));
            if (changes.isEmpty() && decisions.isEmpty()) {
                command.commandLine().getErr().println("The database needs no change.");
            }
        }
    }
}
