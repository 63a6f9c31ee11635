package manual.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the examples in the library's Javadoc, against the shop's classes. */
class JavadocTest {
    private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\{@code\n(.*?)\\* }</pre>");

    /** What an example may take for granted. */
    private static final String FRAME = """
            package shop;
            import eo.access.*; import eo.control.*; import eo.test.*;
            import java.math.*; import java.nio.file.*; import java.util.*;
            import org.junit.jupiter.api.*; import org.junit.jupiter.api.extension.*;
            class %s {
                interface Handler { void handle(Object request); }
                EOStack stack; EOEditingContext ec; Track track; Handler handler; Object request;
                %s
            }
            """;

    @Test
    void everyExampleCompiles(@TempDir Path folder) throws IOException {
        List<String> files = new ArrayList<>();
        for (Path source : librarySources()) {
            for (String example : examplesIn(source)) {
                String name = source.getFileName().toString().replace(".java", "Example" + files.size());
                boolean declares = example.startsWith("public ") || example.startsWith("@");
                String members = declares ? example.replace("{ ... }", "{}") : "void run() {\n" + example + "\n}";
                files.add(Files.writeString(folder.resolve(name + ".java"), FRAME.formatted(name, members))
                        .toString());
            }
        }
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", folder.toString(), "-cp", System.getProperty("java.class.path")));
        arguments.addAll(files);
        ByteArrayOutputStream errors = new ByteArrayOutputStream();

        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));

        assertThat(files).hasSizeGreaterThanOrEqualTo(15);
        assertThat(status).as(errors.toString(Charset.defaultCharset())).isZero();
    }

    private static List<Path> librarySources() {
        return Stream.of("eo-control", "eo-access", "eo-test")
                .map(module -> Sources.ROOT.resolve(module + "/src/main/java"))
                .flatMap(root -> Sources.filesIn(root, Integer.MAX_VALUE, ".java").stream())
                .toList();
    }

    private static List<String> examplesIn(Path source) {
        return EXAMPLE.matcher(Sources.read(source))
                .results()
                .map(match -> match.group(1).replaceAll("(?m)^ *\\*", "").strip())
                .toList();
    }
}
