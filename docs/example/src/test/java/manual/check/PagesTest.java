package manual.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PagesTest {

    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)");

    @Test
    void everyExampleIsItsSource() throws IOException {
        for (Path page : Sources.pages()) {
            checkBlocks(page, "source", Sources::code);
        }
    }

    /** The tutorial's programs run in the page's order, on one database. */
    @Test
    void everyOutputIsWhatItsProgramPrints() throws IOException {
        Files.deleteIfExists(Path.of("target/shop.mv.db"));
        for (Path page : Sources.pages()) {
            checkBlocks(page, "output", PagesTest::outputOf);
        }
    }

    @Test
    void everyJavaBlockHasASource() {
        for (Path page : Sources.pages()) {
            assertThat(Block.in(Sources.read(page)))
                    .filteredOn(block -> block.language().equalsIgnoreCase("java")
                            && !block.kind().matches("source|run by"))
                    .as("Java in %s without a <!-- source: ... --> on the line before", page)
                    .isEmpty();
        }
    }

    @Test
    void everyRegionIsOnAPage() {
        assertThat(references("source")).containsAll(Sources.regions());
    }

    /** Surefire runs the other examples, and nothing else would run these. */
    @Test
    void everyProgramShowsItsOutput() {
        List<String> programs = references("source").stream()
                .filter(reference -> Sources.code(reference).contains("static void main("))
                .map(reference -> reference.replaceAll("\\.java.*", "").replace('/', '.'))
                .toList();

        assertThat(programs).isNotEmpty().isSubsetOf(references("output"));
    }

    @Test
    void everyLinkLeadsSomewhere() {
        List<String> broken = new ArrayList<>();
        for (Path page : Sources.pages()) {
            for (Matcher link = LINK.matcher(Sources.read(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            }
        }

        assertThat(broken).isEmpty();
    }

    @Test
    void theReadmeListsEveryPage() {
        assertThat(Sources.read(Sources.ROOT.resolve("README.md")))
                .contains(Sources.pages().stream()
                        .skip(1)
                        .map(page -> "](docs/" + page.getFileName() + ")")
                        .toList());
    }

    private static void checkBlocks(Path page, String kind, Function<String, String> textFor) throws IOException {
        String text = Sources.read(page);
        if (Pages.REWRITE) {
            Files.writeString(page, Block.fill(text, kind, textFor));
            return;
        }
        for (Block block : Block.in(text)) {
            if (block.kind().equals(kind)) {
                assertThat(block.text())
                        .as("%s in %s; -Dmanual.rewrite puts it there", block.reference(), page.getFileName())
                        .isEqualTo(textFor.apply(block.reference()));
            }
        }
    }

    private static List<String> references(String kind) {
        return Sources.pages().stream()
                .flatMap(page -> Block.in(Sources.read(page)).stream())
                .filter(block -> block.kind().equals(kind))
                .map(Block::reference)
                .toList();
    }

    /** The log goes to the console too, so a warning shows as a difference. */
    private static String outputOf(String className) {
        PrintStream console = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        try {
            Class.forName(className).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(className + " did not run.", e);
        } finally {
            System.setOut(console);
        }
        return bytes.toString(StandardCharsets.UTF_8).replace("\r\n", "\n");
    }

    private static List<String> anchorsOf(Path page) {
        return Sources.read(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
