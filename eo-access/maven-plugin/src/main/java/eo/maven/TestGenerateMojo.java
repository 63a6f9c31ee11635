package eo.maven;

import java.nio.file.Path;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.model.Resource;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** As generate, for the models of the project's tests. */
@Mojo(
        name = "test-generate",
        defaultPhase = LifecyclePhase.GENERATE_TEST_SOURCES,
        requiresDependencyResolution = ResolutionScope.TEST,
        threadSafe = true)
public final class TestGenerateMojo extends GenerateMojo {
    @Override
    String prefix() {
        return "generated-test-";
    }

    @Override
    void addToBuild(Path sources, Resource resources) {
        project.addTestCompileSourceRoot(sources.toString());
        project.addTestResource(resources);
    }

    @Override
    Scope scope() throws DependencyResolutionRequiredException {
        return Scope.test(project, project.getTestClasspathElements()).without(folder("sources"), folder("resources"));
    }
}
