package eo.test.project;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.DiagnosticCollector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * What is exported is kept for good, so it is listed in {@code exported-api.txt}. Add lines there, and never take one out.
 * A new line also goes into {@code added-api.txt}, after the number of the release that brings it.
 */
class ExportedApiTest {
    private static final Pattern SINCE = Pattern.compile("@since (\\S+)");
    private static final String FIRST_RELEASE = "1.0";
    private static final int LINES_OF_FIRST_RELEASE = 927;
    private static final List<Element> EXPORTED = new ArrayList<>();
    private static Elements elements;
    private static Trees trees;

    @BeforeAll
    static void readSources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : List.of("control", "access", "test")) {
            // Not the folders beneath it, which are internal.
            sources.addAll(Repository.filesIn("eo-" + module + "/src/main/java/eo/" + module, ".java"));
        }
        JavacTask javac = Repository.javac(sources, new DiagnosticCollector<>());
        elements = javac.getElements();
        trees = Trees.instance(javac);
        javac.analyze().forEach(ExportedApiTest::collect);
    }

    private static void collect(Element element) {
        if (element.getKind() != ElementKind.RECORD_COMPONENT
                && (element.getModifiers().contains(Modifier.PUBLIC)
                        || element.getModifiers().contains(Modifier.PROTECTED))) {
            EXPORTED.add(element);
            element.getEnclosedElements().forEach(ExportedApiTest::collect);
        }
    }

    private static String signature(Element element) {
        String modifiers = element.getModifiers().stream()
                .map(Modifier::toString)
                .filter(word -> !word.equals("public"))
                .map(word -> " " + word)
                .collect(Collectors.joining());
        String text = element instanceof TypeElement type
                ? type.asType() + " is" + modifiers + " "
                        + type.getKind().name().toLowerCase(Locale.ROOT) + " " + type.getSuperclass() + " "
                        + type.getInterfaces()
                : element.getEnclosingElement() + " " + element.getSimpleName() + modifiers + " " + element.asType();
        return text.replaceAll("@[\\w.]+ ?|\\b(java|javax|eo|org)(\\.[a-z0-9]+)*\\.", "")
                .replace(" []", "[]")
                .strip();
    }

    private static List<String> linesOf(String resource) throws IOException {
        return Files.readAllLines(Repository.ROOT.resolve("eo-test/src/test/resources/" + resource));
    }

    /** The release that a type or member says it came with, or else the one that its type says. */
    private static String since(Element element) {
        Matcher tag = SINCE.matcher(Objects.toString(elements.getDocComment(element), ""));
        if (tag.find()) {
            return tag.group(1);
        }
        return element.getEnclosingElement() instanceof TypeElement type ? since(type) : FIRST_RELEASE;
    }

    @Test
    void nothingIsAddedOrTakenAwayByAccident() throws IOException {
        List<String> now =
                EXPORTED.stream().map(ExportedApiTest::signature).sorted().toList();
        Files.write(Repository.ROOT.resolve("eo-test/target/exported-api.txt"), now);
        assertThat(now)
                .as("eo-test/target/exported-api.txt")
                .containsExactlyInAnyOrderElementsOf(linesOf("exported-api.txt"));
    }

    /** An override inherits its text, and what the compiler writes for an enum or a record has none. */
    @Test
    void everyMemberHasJavadoc() {
        assertThat(EXPORTED)
                .filteredOn(element -> elements.getDocComment(element) == null
                        && element.getAnnotation(Override.class) == null
                        && trees.getTree(element) != null
                        && !(element.getEnclosingElement().getKind() == ElementKind.RECORD
                                && element.getKind() == ElementKind.CONSTRUCTOR))
                .map(ExportedApiTest::signature)
                .isEmpty();
    }

    /** An override needs no tag, since it offers nothing that its type did not have. */
    @Test
    void whatIsNewSaysSinceWhen() throws IOException {
        Map<String, String> releases = linesOf("added-api.txt").stream()
                .map(line -> line.split(" ", 2))
                .collect(Collectors.toMap(words -> words[1], words -> words[0]));
        List<String> now = EXPORTED.stream().map(ExportedApiTest::signature).toList();
        assertThat(releases.keySet()).as("added-api.txt").isSubsetOf(now);
        assertThat(now.size() - releases.size())
                .as("the lines of exported-api.txt that are not in added-api.txt, which must list each new one")
                .isEqualTo(LINES_OF_FIRST_RELEASE);
        assertThat(EXPORTED)
                .filteredOn(element -> element.getAnnotation(Override.class) == null
                        && !since(element).equals(releases.getOrDefault(signature(element), FIRST_RELEASE)))
                .map(ExportedApiTest::signature)
                .as("types and members whose @since is missing, or is not the release in added-api.txt")
                .isEmpty();
    }

    /** A user's switch over one of the first release's enums may be exhaustive. */
    @Test
    void noReleasedEnumGainsAConstant() {
        assertThat(EXPORTED)
                .filteredOn(element -> element.getKind() == ElementKind.ENUM_CONSTANT)
                .isNotEmpty()
                .filteredOn(constant -> !since(constant).equals(since(constant.getEnclosingElement())))
                .isEmpty();
    }
}
