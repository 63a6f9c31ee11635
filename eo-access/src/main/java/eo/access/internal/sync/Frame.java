package eo.access.internal.sync;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one server sends through a broker at a time: a line about itself, and then a line for each of the relay's
 * messages. Without any it is a sign of life. Other releases read this, so a change needs a new version.
 *
 * @param number one more than that of the sender's last frame, whether that got through or not
 * @param isLast whether the sender is closing, with nothing left to say
 */
record Frame(String sender, long number, boolean isLast, List<String> messages) {
    /** The most that the first line takes. */
    static final int HEADER = 80;

    private static final Pattern FIRST_LINE = Pattern.compile("eof1 (\\S+) (\\d{1,18})( last)?");

    String text() {
        return Stream.concat(Stream.of("eof1 " + sender + " " + number + (isLast ? " last" : "")), messages.stream())
                .collect(Collectors.joining("\n"));
    }

    /** Null for any other text. */
    static @Nullable Frame read(String text) {
        List<String> lines = List.of(text.split("\n", -1));
        Matcher first = FIRST_LINE.matcher(lines.get(0));
        return first.matches()
                ? new Frame(
                        first.group(1),
                        Long.parseLong(first.group(2)),
                        first.group(3) != null,
                        lines.subList(1, lines.size()))
                : null;
    }

    /** Whether a text that we cannot read may be a later release's frame, and so stand for a commit. */
    static boolean mayBeOne(String text) {
        return text.startsWith("eof");
    }
}
