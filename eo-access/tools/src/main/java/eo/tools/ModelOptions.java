package eo.tools;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.codegen.JavaModel;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The models that a command reads: bundles, a class that builds some, or both. */
final class ModelOptions {
    @Parameters(
            arity = "0..*",
            paramLabel = "BUNDLE",
            description = "The .eomodeld folders, with those that they refer to.")
    List<Path> bundles = new ArrayList<>();

    @Option(names = "--charset", paramLabel = "NAME", description = "The character set of files that are not Unicode.")
    @Nullable
    Charset charset;

    @Option(
            names = "--model-class",
            paramLabel = "NAME",
            description =
                    "A class with a static field or method that gives a model, or a group. Add #name if it has several.")
    @Nullable
    String modelClass;

    @Option(
            names = "--source-path",
            paramLabel = "FOLDER",
            description = "Where that class's source is, if it is not compiled. May be repeated.")
    List<Path> sourceRoots = new ArrayList<>();

    @Option(
            names = "--class-path",
            paramLabel = "PATH",
            description = "The folders and jars with that class, or with what it needs beyond EO.")
    String classPath = "";

    EOModelGroup load(EOModelLoader loader, CommandSpec command) {
        if (bundles.isEmpty() && modelClass == null) {
            throw new CommandLine.ParameterException(
                    command.commandLine(), "Missing required parameter: 'BUNDLE', or --model-class.");
        }
        List<EOModel> models = new ArrayList<>();
        if (!bundles.isEmpty()) {
            models.addAll((charset == null ? loader : loader.withLegacyCharset(charset))
                    .load(bundles.toArray(Path[]::new))
                    .models());
            warn(models.get(0).warnings(), command);
        }
        if (modelClass != null) {
            List<Path> libraries = pathsIn(System.getProperty("java.class.path") + File.pathSeparator + classPath);
            List<EOModel> built = new JavaModel(modelClass)
                    .load(sourceRoots, libraries, JavaModel.loaderFor(pathsIn(classPath)), StandardCharsets.UTF_8);
            warn(
                    built.stream()
                            .flatMap(model -> model.warnings().stream())
                            .distinct()
                            .toList(),
                    command);
            models.addAll(built);
        }
        return EOModelGroup.of(models.toArray(EOModel[]::new));
    }

    private static List<Path> pathsIn(String classPath) {
        return Stream.of(classPath.split(File.pathSeparator, -1))
                .filter(each -> !each.isEmpty())
                .map(Path::of)
                .toList();
    }

    static void warn(List<String> warnings, CommandSpec command) {
        warnings.forEach(warning -> command.commandLine().getErr().println("Warning: " + warning));
    }
}
