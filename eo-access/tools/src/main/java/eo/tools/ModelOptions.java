package eo.tools;

import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The bundles that a command reads. */
final class ModelOptions {
    @Parameters(
            arity = "1..*",
            paramLabel = "BUNDLE",
            description = "The .eomodeld folders, with those that they refer to.")
    List<Path> bundles = new ArrayList<>();

    @Option(names = "--charset", paramLabel = "NAME", description = "The character set of files that are not Unicode.")
    @Nullable
    Charset charset;

    EOModelGroup load(EOModelLoader loader, CommandSpec command) {
        EOModelGroup group =
                (charset == null ? loader : loader.withLegacyCharset(charset)).load(bundles.toArray(Path[]::new));
        warn(group.models().get(0).warnings(), command);
        return group;
    }

    static void warn(List<String> warnings, CommandSpec command) {
        warnings.forEach(warning -> command.commandLine().getErr().println("Warning: " + warning));
    }
}
