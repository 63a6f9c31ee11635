package eo.maven;

import java.nio.file.Path;
import java.util.List;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;

/**
 * The main part of a project, or its tests.
 *
 * @param libraries the class path without this part's own classes, which are those of an earlier build
 * @param classes where those go
 */
record Scope(List<Path> sources, List<Path> resources, List<Path> libraries, Path classes) {
    static Scope main(MavenProject project, List<String> classPath) {
        return of(
                project,
                project.getCompileSourceRoots(),
                project.getResources(),
                classPath.stream()
                        .filter(each -> !each.equals(project.getBuild().getTestOutputDirectory()))
                        .toList(),
                project.getBuild().getOutputDirectory());
    }

    static Scope test(MavenProject project, List<String> classPath) {
        return of(
                project,
                project.getTestCompileSourceRoots(),
                project.getTestResources(),
                classPath,
                project.getBuild().getTestOutputDirectory());
    }

    private static Scope of(
            MavenProject project,
            List<String> sources,
            List<Resource> resources,
            List<String> classPath,
            String classes) {
        Path base = project.getBasedir().toPath();
        return new Scope(
                sources.stream().map(base::resolve).toList(),
                resources.stream()
                        .map(each -> base.resolve(each.getDirectory()))
                        .toList(),
                classPath.stream()
                        .filter(each -> !each.equals(classes))
                        .map(Path::of)
                        .toList(),
                Path.of(classes));
    }

    /** The same without what a goal has added in an earlier phase. */
    Scope without(Path generatedSources, Path generatedResources) {
        return new Scope(
                sources.stream().filter(each -> !each.equals(generatedSources)).toList(),
                resources.stream()
                        .filter(each -> !each.equals(generatedResources))
                        .toList(),
                libraries,
                classes);
    }
}
