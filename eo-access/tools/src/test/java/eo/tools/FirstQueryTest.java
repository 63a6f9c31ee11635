package eo.tools;

import static eo.tools.Commands.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Follows the page that leads from a JDBC URL to a typed query, with the class path in place of the jar. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The page's commands are for a POSIX shell.")
class FirstQueryTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\n(.*?)```");

    @TempDir
    Path folder;

    @Test
    void thePageEndsInItsRows() throws Exception {
        String url = "jdbc:h2:" + folder.resolve("db");
        execute(
                url,
                "create table track(id int primary key, name varchar(50), unit_price numeric(10, 2)); insert into track values (1, 'Roll Me Back', 0.99), (2, 'Dear', 5)");
        StringBuilder script = new StringBuilder();
        // The first block builds the jar, and names it.
        BLOCK.matcher(Files.readString(Path.of("../../docs/from-a-database.md")))
                .results()
                .skip(1)
                .forEach(block -> script.append(
                        block.group(1).equals("java")
                                ? "cat > src/Main.java <<'END'\n" + block.group(2) + "END\n"
                                : block.group(2).replace("-jar \"$EO\"", "-cp \"$EO\" eo.tools.Main")));

        Path output = folder.resolve("output");
        ProcessBuilder shell = new ProcessBuilder("sh", "-ec", script.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment()
                .putAll(Map.of(
                        "EO",
                        System.getProperty("java.class.path"),
                        "URL",
                        url,
                        "PATH",
                        Path.of(System.getProperty("java.home"), "bin") + File.pathSeparator + System.getenv("PATH")));
        Process process = shell.start();
        try {
            assertThat(process.waitFor()).as(() -> contentOf(output.toFile())).isZero();
        } finally {
            process.destroy();
        }
        assertThat(Files.readAllLines(output))
                .filteredOn(line -> line.contains(" costs "))
                .containsExactly("Roll Me Back costs 0.99");
    }
}
