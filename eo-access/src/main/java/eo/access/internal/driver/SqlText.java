package eo.access.internal.driver;

import eo.control.internal.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What can be told of a statement from its text alone, once {@link SqlSyntax} has read it. Immutable. */
public final class SqlText {
    /** Starts the statements that only look after connections and tables. The test kit does not count them. */
    public static final String HOUSEKEEPING = "/* eo */ ";

    private static final int MAX_SHOWN = 500;
    private static final Pattern READ =
            Pattern.compile("(?i)[\\s(]*(select|with|values|table|show|desc|describe|explain)\\b");
    private static final Pattern WRITE = Pattern.compile(
            "(?i)\\b(insert\\s+into|delete\\s+from|merge\\s+into|update\\s+\\S+(\\s+\\w+){0,2}\\s+set)\\b");
    private static final Pattern CHANGE = Pattern.compile("(?i)(insert|update|delete|merge|replace)\\b");
    private static final Pattern PROGRAM = Pattern.compile("(?i)[{?=\\s]*(call|do|begin|execute|runscript)\\b");
    private static final Pattern ROLLBACK = Pattern.compile("(?i)(rollback|abort)\\b");
    private static final Pattern ROUTINE =
            Pattern.compile("(?is)create\\b[^;(]*\\b(trigger|procedure|function|event)\\b");
    private static final Pattern LOCKING =
            Pattern.compile("(?i)\\bfor\\s+(no\\s+key\\s+|key\\s+)?(update|share)\\b|\\block\\s+in\\s+share\\b");
    private static final Pattern TABLE =
            Pattern.compile("(?i)\\b(?:(?<!for |key )update|into|from|table)\\s+((?:\"[^\"]+\"|`[^`]+`|[\\w$.]+)++)");

    /** Without comments and literals. */
    private final String bare;

    SqlText(String bare) {
        this.bare = bare;
    }

    /** One line of bounded length, for a message. */
    public String shown() {
        return Text.printable(Text.shortened(bare, MAX_SHOWN));
    }

    /** Users may write their values into SQL of their own. */
    public String withoutLiterals() {
        return bare;
    }

    private List<String> statements() {
        return Stream.of(bare.split(";", -1))
                .map(String::strip)
                .filter(one -> !one.isEmpty())
                .toList();
    }

    /** A function that it calls may write all the same. */
    public boolean onlyReads() {
        return statements().stream().allMatch(one -> READ.matcher(one).lookingAt())
                && !WRITE.matcher(bare).find();
    }

    public boolean takesLocks() {
        return !onlyReads() || LOCKING.matcher(bare).find();
    }

    /** Whether it may undo earlier work of its transaction. */
    public boolean mayRollBack() {
        return anyStartsWith(ROLLBACK) || anyStartsWith(PROGRAM);
    }

    /** Whether, outside a transaction, a part of it may be committed before the rest fails. */
    public boolean hasSteps() {
        return statements().size() > 1 || anyStartsWith(PROGRAM);
    }

    /** Whether any of the statements in the text starts so. */
    boolean anyStartsWith(Pattern start) {
        return statements().stream().anyMatch(one -> start.matcher(one).lookingAt());
    }

    /** Whether the text has several statements, of which one before the last changes rows. */
    public boolean writesBeforeLast() {
        List<String> all = statements();
        return all.stream()
                        .limit(Math.max(0, all.size() - 1))
                        .anyMatch(one -> CHANGE.matcher(one).lookingAt())
                && !ROUTINE.matcher(bare).lookingAt();
    }

    /** The first table that it names. */
    public Optional<String> table() {
        return TABLE.matcher(bare)
                .results()
                .findFirst()
                .map(found -> Text.printable(found.group(1).replaceAll("[\"`]", "")));
    }
}
