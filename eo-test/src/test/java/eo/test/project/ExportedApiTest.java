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
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.DiagnosticCollector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What is exported is kept for good, so it is listed in {@code exported-api.txt}. Add lines there, and never take one out. */
class ExportedApiTest {
    private static final List<Element> EXPORTED = new ArrayList<>();
    private static Elements elements;
    private static Trees trees;

    @BeforeAll
    static void readSources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : List.of("control", "access", "test")) {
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
                .strip();
    }

    @Test
    void nothingIsAddedOrTakenAwayByAccident() throws IOException {
        List<String> now =
                EXPORTED.stream().map(ExportedApiTest::signature).sorted().toList();
        Files.write(Repository.ROOT.resolve("eo-test/target/exported-api.txt"), now);
        assertThat(now)
                .as("eo-test/target/exported-api.txt")
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(Repository.ROOT.resolve("eo-test/src/test/resources/exported-api.txt")));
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
}
