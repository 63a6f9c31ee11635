package eo.maven;

import eo.control.EOException;
import eo.control.EOUsageException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** What every goal has: the project's models, and errors that Maven shows without a stack trace. */
public abstract class ModelMojo extends AbstractMojo {
    static {
        // The goals show the loader's warnings themselves, each with its line.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.eo.access.EOModelLoader", "error");
    }

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    @SuppressWarnings("NullAway.Init") // Maven sets it.
    MavenProject project;

    /** The .eomodeld folders. By default, all that are in the project's resources. */
    @Parameter(property = "eo.bundles")
    List<File> bundles = List.of();

    /** Bundles of other projects that these refer to, as in classpath:Base.eomodeld. They get no classes here. */
    @Parameter(property = "eo.otherBundles")
    List<String> otherBundles = List.of();

    /** A class with a static field or method that gives a model, or a group. Add #name if it has several. */
    @Parameter(property = "eo.modelClass")
    @Nullable
    String modelClass;

    /** The character set of bundles that are not Unicode. */
    @Parameter(property = "eo.charset")
    @Nullable
    String charset;

    /** The encoding of Java sources. */
    @Parameter(defaultValue = "${project.build.sourceEncoding}")
    @Nullable
    String encoding;

    /** Does nothing. */
    @Parameter(property = "eo.skip", defaultValue = "false")
    boolean skip;

    /** What to do with the project, whose dependencies the loader has. */
    abstract void run(ProjectModels models) throws IOException, MojoFailureException;

    /** The folders and jars that the goal works with. */
    Scope scope() throws DependencyResolutionRequiredException {
        return Scope.main(project, project.getTestClasspathElements());
    }

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        try (ProjectModels models = new ProjectModels(this, scope())) {
            if (project.getPackaging().equals("pom")
                    && modelClass == null
                    && models.bundles().isEmpty()) {
                getLog().info("Skipped, since this project only groups others.");
                return;
            }
            run(models);
        } catch (EOException e) {
            throw new MojoFailureException(e.getMessage(), e);
        } catch (IOException | UncheckedIOException e) {
            throw new MojoExecutionException("A file could not be used: " + e, e);
        } catch (DependencyResolutionRequiredException e) {
            throw new MojoExecutionException(e.getMessage(), e);
        }
    }

    static Charset charsetNamed(@Nullable String name) {
        try {
            return name == null ? StandardCharsets.UTF_8 : Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new EOUsageException("Java knows no character set named '" + name + "'.");
        }
    }
}
