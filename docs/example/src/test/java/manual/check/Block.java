package manual.check;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A fenced block of a page.
 *
 * @param kind "source", "output", "sql" or "run by" for a test of another module, from the comment before the block; or empty
 * @param reference what that comment names
 * @param start where the text begins in the page
 */
record Block(String kind, String reference, String language, String text, int start) {
    private static final Pattern FENCED = Pattern.compile(
            "(?m)^(?:<!-- (source|output|sql|run by): (\\S+) -->\n)?[ >]*```(\\w*).*\n((?s:.*?))^[ >]*```$");

    static List<Block> in(String page) {
        return FENCED.matcher(page)
                .results()
                .map(match -> new Block(
                        Objects.toString(match.group(1), ""),
                        Objects.toString(match.group(2), ""),
                        match.group(3),
                        match.group(4),
                        match.start(4)))
                .toList();
    }

    /** The page with each block of one kind replaced by the text for its reference, which is asked for in page order. */
    static String fill(String page, String kind, Function<String, String> textFor) {
        StringBuilder filled = new StringBuilder();
        int done = 0;
        for (Block block : in(page)) {
            if (block.kind().equals(kind)) {
                filled.append(page, done, block.start()).append(textFor.apply(block.reference()));
                done = block.start() + block.text().length();
            }
        }
        return filled.append(page, done, page.length()).toString();
    }
}
