package eo.access.internal.type;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes and reads an array as PostgreSQL spells it: <code>{a,"b c",NULL}</code>. */
public final class ArrayText {
    private static final Pattern BARE = Pattern.compile("[^\\s{},\"\\\\]+");
    private static final Pattern ELEMENT =
            Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|[^{},\"\\\\]++", Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)", Pattern.DOTALL);
    private static final int MAX_DEPTH = 16;

    private final String text;
    private int at;

    private ArrayText(String text) {
        this.text = text;
    }

    public static String write(@Nullable Object[] elements) {
        return Arrays.stream(elements).map(ArrayText::element).collect(Collectors.joining(",", "{", "}"));
    }

    private static String element(@Nullable Object element) {
        if (element == null || element instanceof Object[]) {
            return element == null ? "NULL" : write((Object[]) element);
        }
        String plain = element.toString();
        return BARE.matcher(plain).matches() && !plain.equalsIgnoreCase("null")
                ? plain
                : '"' + plain.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** Each element is a text, a null or an array. Throws {@link IllegalArgumentException} for anything else. */
    public static @Nullable Object[] read(String text) {
        ArrayText reader = new ArrayText(text);
        @Nullable Object[] elements = reader.array(0);
        require(text.substring(reader.at).isBlank());
        return elements;
    }

    private @Nullable Object[] array(int depth) {
        require(depth < MAX_DEPTH && takes('{'));
        List<@Nullable Object> elements = new ArrayList<>();
        while (!takes('}')) {
            require(elements.isEmpty() || takes(','));
            elements.add(isAt('{') ? array(depth + 1) : scalar());
        }
        return elements.toArray();
    }

    private @Nullable String scalar() {
        Matcher element = ELEMENT.matcher(text).region(at, text.length());
        require(element.lookingAt());
        at = element.end();
        if (element.group(1) != null) {
            return ESCAPE.matcher(element.group(1)).replaceAll("$1");
        }
        String bare = element.group().strip();
        return bare.equalsIgnoreCase("null") ? null : bare;
    }

    private boolean isAt(char sign) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() && text.charAt(at) == sign;
    }

    private boolean takes(char sign) {
        boolean found = isAt(sign);
        at += found ? 1 : 0;
        return found;
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException("An array is written as {a,b}.");
        }
    }
}
