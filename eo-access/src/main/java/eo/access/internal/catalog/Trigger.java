package eo.access.internal.catalog;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One trigger, and what its source suggests that it does. It may do more, through the functions that it calls.
 *
 * @param verbs among INSERT, UPDATE and DELETE
 * @param changesRow whether it runs before or in place of the statement, for each row
 * @param source null where the database does not show it
 */
public record Trigger(
        Set<String> verbs, boolean changesRow, @Nullable String source) {
    /** Stands for those that a table may have, where the role cannot tell. */
    public static final Trigger UNSEEN = new Trigger(Set.of("INSERT", "UPDATE"), true, null);

    private static final String QUOTE = "[\"`]?";

    public Trigger {
        source = source == null ? null : source.toLowerCase(Locale.ROOT);
    }

    /** Whether it may give this column of its own row another value. */
    public boolean maySet(String verb, String column) {
        return changesRow
                && verbs.contains(verb)
                && (source == null || sets(column) || finds("\\bnew\\s*:?=|\\binto\\s+new\\b(?!\\.)"));
    }

    /** Whether its source assigns to this column of its own row. */
    public boolean sets(String column) {
        String field = "new\\s*\\.\\s*" + word(column);
        return changesRow
                && mentions(column)
                && finds("(?:^|;|\\n|\\b(?:begin|then|else|loop|set)\\b|,)\\s*" + field + "\\s*:?=|\\binto\\b[^;]*?\\b"
                        + field);
    }

    /** Whether its source updates a table of this name. */
    public boolean updates(String table) {
        return mentions(table) && finds(updateOf(table));
    }

    /** Whether such an update names this column among those that it sets. */
    public boolean updates(String table, String column) {
        Matcher update = matcher(updateOf(table) + "[^;]*?\\bset\\b([^;]*?)(?:\\bwhere\\b[^;]*)?(?:;|$)");
        Pattern assignment = Pattern.compile("(?:^|[,.])\\s*" + word(column) + "\\s*=");
        return update.results()
                .anyMatch(found -> assignment.matcher(found.group(1)).find());
    }

    /** Whether its source inserts into a table of this name, or deletes from it. */
    public boolean addsOrDeletes(String table) {
        return mentions(table)
                && finds(
                        "\\b(?:delete\\s+from|(?:insert(?:\\s+ignore)?|replace|merge)\\s+into)\\s+" + qualified(table));
    }

    private static String updateOf(String table) {
        return "\\bupdate\\s+(?:only\\s+)?" + qualified(table);
    }

    private static String qualified(String table) {
        return "(?:[^\\s.]+\\.)?" + word(table);
    }

    private static String word(String name) {
        return QUOTE + Pattern.quote(name.toLowerCase(Locale.ROOT)) + QUOTE + "(?![\\w.])";
    }

    /** It spares most patterns, of which there would be one for each trigger and table. */
    private boolean mentions(String name) {
        return source != null && source.contains(name.toLowerCase(Locale.ROOT));
    }

    private boolean finds(String pattern) {
        return matcher(pattern).find();
    }

    private Matcher matcher(String pattern) {
        return Pattern.compile(pattern).matcher(source == null ? "" : source);
    }
}
