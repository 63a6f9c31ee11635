package manual.check;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The repository's pages, and the code that their examples are cut from. */
final class Sources {
    static final Path ROOT =
            Path.of(System.getProperty("eo.root", "../..")).toAbsolutePath().normalize();
    static final Path EXAMPLES = ROOT.resolve("docs/example/src/test/java");

    /** The Boot application's package lies in a project of its own. */
    private static final List<Path> FOLDERS = List.of(EXAMPLES, ROOT.resolve("docs/spring-example/src/main/java"));

    private static final String START = "// @start ";
    private static final String END = "// @end";

    private Sources() {}

    static List<Path> pages() {
        return Stream.concat(Stream.of(ROOT.resolve("README.md")), filesIn(ROOT.resolve("docs"), 1, ".md").stream())
                .toList();
    }

    static List<Path> filesIn(Path folder, int depth, String suffix) {
        try (Stream<Path> files = Files.walk(folder, depth)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String read(Path file) {
        try {
            return Files.readString(file).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The code that a reference such as {@code manual/fixture/Shop.java#model} stands for. */
    static String code(String reference) {
        String[] parts = reference.split("#", 2);
        String file = read(FOLDERS.stream()
                .map(folder -> folder.resolve(parts[0]))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no file " + parts[0] + ".")));
        return parts.length == 1 ? file : region(file, parts[1]);
    }

    static String region(String file, String name) {
        List<String> lines = new ArrayList<>();
        boolean inside = false;
        for (String line : file.lines().toList()) {
            if (line.strip().equals(START + name)) {
                inside = true;
            } else if (line.strip().equals(END)) {
                inside = false;
            } else if (inside) {
                lines.add(line);
            }
        }
        if (lines.isEmpty() || inside) {
            throw new IllegalArgumentException("The region '" + name + "' is missing, or has no end.");
        }
        return String.join("\n", lines).stripTrailing().stripIndent().strip() + "\n";
    }

    /** A reference to each region that the code marks. */
    static List<String> regions() {
        return FOLDERS.stream().flatMap(folder -> regionsIn(folder).stream()).toList();
    }

    private static List<String> regionsIn(Path folder) {
        List<String> references = new ArrayList<>();
        for (Path file : filesIn(folder, Integer.MAX_VALUE, ".java")) {
            String name = folder.relativize(file).toString().replace('\\', '/');
            read(file)
                    .lines()
                    .map(String::strip)
                    .filter(line -> line.startsWith(START))
                    .forEach(line -> references.add(name + "#" + line.substring(START.length())));
        }
        return references;
    }
}
