package eo.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
    private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?)```");

    /** A declaration of one line, or a class down to its closing brace. */
    private static final Pattern MEMBER = Pattern.compile("(?m)^(?:class|record|static) (?:.*[;}]$|(?s:.*?)^})");

    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)");

    private static List<Path> pages() throws IOException {
        return Stream.concat(
                        Stream.of(Repository.ROOT.resolve("README.md")), Repository.filesIn("docs", ".md").stream())
                .toList();
    }

    /** A fragment becomes a method's body, in a class that has the names which the docs take for granted. */
    @Test
    void everyJavaExampleCompiles(@TempDir Path folder) throws IOException {
        String frame = Files.readString(Repository.ROOT.resolve("eo-test/src/test/resources/doc-example.txt"));
        List<Path> sources = new ArrayList<>();
        for (Path page : pages()) {
            for (Matcher example = JAVA.matcher(Files.readString(page)); example.find(); ) {
                String code = example.group(1);
                String name = page.getFileName().toString().replaceAll("\\W", "_") + sources.size();
                String members =
                        MEMBER.matcher(code).results().map(MatchResult::group).collect(Collectors.joining("\n"));
                Path file = Files.createDirectory(folder.resolve(name)).resolve("Main.java");
                sources.add(Files.writeString(
                        file,
                        "package " + name + ";\n"
                                + (code.startsWith("import")
                                        ? code
                                        : frame.replace("MEMBERS", members)
                                                .replace(
                                                        "STATEMENTS",
                                                        MEMBER.matcher(code).replaceAll("")))));
            }
        }
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        Repository.javac(sources, problems).analyze();
        assertThat(sources).hasSizeGreaterThan(30);
        assertThat(problems.getDiagnostics())
                .filteredOn(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
                .isEmpty();
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        for (Path page : pages()) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page).exists();
                if (link.group(2) != null) {
                    assertThat(Files.readAllLines(target))
                            .as("%s in %s", link.group(), page)
                            .filteredOn(line -> line.startsWith("#"))
                            .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                                    .replace(' ', '-')
                                    .toLowerCase(Locale.ROOT))
                            .contains(link.group(2));
                }
            }
        }
    }
}
