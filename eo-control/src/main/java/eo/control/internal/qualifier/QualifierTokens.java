package eo.control.internal.qualifier;

import static eo.control.internal.report.ErrorAccess.ERRORS;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a format string into tokens, one at a time. */
final class QualifierTokens {
    enum Kind {
        WORD,
        TEXT,
        NUMBER,
        ARGUMENT,
        VARIABLE,
        SYMBOL,
        END
    }

    record Token(Kind kind, String text, int position) {
        boolean is(String wordOrSymbol) {
            return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(wordOrSymbol);
        }
    }

    /** In this order, since a sign belongs to the number that follows it. */
    private static final List<Map.Entry<Kind, Pattern>> PATTERNS = List.of(
            Map.entry(Kind.WORD, Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.$#@]*+")),
            Map.entry(
                    Kind.NUMBER,
                    Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?(?![\\p{L}\\d_.])")),
            Map.entry(Kind.ARGUMENT, Pattern.compile("%[@Ksdf]")),
            Map.entry(Kind.VARIABLE, Pattern.compile("\\$[\\p{L}\\p{M}\\p{N}_.]++")),
            Map.entry(Kind.SYMBOL, Pattern.compile("==|!=|<>|<=|>=|[-+*/=<>(),]")));

    private final String format;
    private int next;

    QualifierTokens(String format) {
        this.format = format;
    }

    Token read() {
        while (next < format.length() && isBlank(format.charAt(next))) {
            next++;
        }
        int start = next;
        if (start == format.length()) {
            return new Token(Kind.END, "", start);
        }
        char first = format.charAt(start);
        if (first == '\'' || first == '"') {
            return quoted(first, start);
        }
        for (Map.Entry<Kind, Pattern> entry : PATTERNS) {
            Matcher matcher = entry.getValue().matcher(format).region(start, format.length());
            if (matcher.lookingAt()) {
                next = matcher.end();
                return new Token(entry.getKey(), matcher.group(), start);
            }
        }
        String problem = first == '%'
                ? "An argument is one of %@, %K, %s, %d and %f."
                : "Expected a key, a number, quoted text or an operator.";
        throw ERRORS.badQualifier(problem, format, start);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    /** A doubled quote stands for one. A backslash is an ordinary character, as it is in SQL. */
    private Token quoted(char quote, int start) {
        StringBuilder text = new StringBuilder();
        for (int i = start + 1; i < format.length(); i++) {
            char c = format.charAt(i);
            if ((c == quote || c == '%') && i + 1 < format.length() && format.charAt(i + 1) == c) {
                i++;
            } else if (c == quote) {
                next = i + 1;
                return new Token(Kind.TEXT, text.toString(), start);
            }
            text.append(c);
        }
        throw ERRORS.badQualifier("This quote is never closed. Double a quote inside text.", format, start);
    }
}
