package eo.maven;

import eo.access.EODialect;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import java.io.IOException;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Validates the models. With a url, it also fails if that database differs from them. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.VERIFY,
        requiresDependencyResolution = ResolutionScope.TEST,
        threadSafe = true)
public final class CheckMojo extends DatabaseMojo {
    @Override
    void run(ProjectModels models) throws IOException, MojoFailureException {
        EOModelGroup group =
                models.load(url == null ? EODialect.H2 : dialectOfUrl()).group();
        getLog().info("The " + group.entities().size() + " entities are valid.");
        if (url == null) {
            return;
        }
        try (EOStack stack = connect(group, models)) {
            List<String> differences = stack.schemaDifferences();
            if (!differences.isEmpty()) {
                throw new MojoFailureException("The database differs:\n" + String.join("\n", differences));
            }
            getLog().info("The database matches.");
        }
    }
}
