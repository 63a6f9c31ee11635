package manual.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Lets a test say what a block of a page has to show. */
public final class Pages {
    static final boolean REWRITE = System.getProperty("manual.rewrite") != null;

    private Pages() {}

    /** The block follows a comment such as {@code <!-- sql: name -->}. */
    public static void checkBlock(String pageName, String kind, String reference, String text) throws IOException {
        Path page = Sources.ROOT.resolve("docs").resolve(pageName);
        String all = Sources.read(page);
        Block block = Block.in(all).stream()
                .filter(each -> each.kind().equals(kind) && each.reference().equals(reference))
                .findFirst()
                .orElseThrow();
        if (REWRITE) {
            Files.writeString(
                    page,
                    all.substring(0, block.start())
                            + text
                            + all.substring(block.start() + block.text().length()));
        } else {
            assertThat(block.text())
                    .as("%s in %s; -Dmanual.rewrite puts it there", reference, pageName)
                    .isEqualTo(text);
        }
    }
}
