package eo.access.internal.driver;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How one product writes comments, quoted names and literals. Immutable. */
public final class SqlSyntax {
    static final SqlSyntax H2 = new SqlSyntax("--|//", "[\"`]", "'|(?<![\\w$])\\$\\$", true);
    static final SqlSyntax POSTGRESQL = new SqlSyntax("--", "\"", "'|(?<![\\w$])\\$(?:[\\p{L}_]\\w*)?\\$", true);

    /** MariaDB's too. With ANSI_QUOTES a double quote starts a name, which is then hidden too. */
    static final SqlSyntax MYSQL = new SqlSyntax("--(?=\\s)|#", "`", "['\"]", false);

    private static final Pattern COMMENT_MARK = Pattern.compile("/\\*|\\*/");

    /** A shorter number is more likely a width or a limit than a value. */
    private static final String NUMBER = "(?<![\\p{L}\\p{N}_$.])(?:0x\\p{XDigit}++|\\d[\\d.]{3,}+)(?![\\p{L}_$])";

    private final Pattern token;
    private final boolean nestsComments;

    private SqlSyntax(String lineComment, String name, String literal, boolean nestsComments) {
        // MariaDB and MySQL run what is in a comment that starts with an exclamation mark.
        String code = nestsComments ? "(?!)" : "/\\*M?!\\d*|\\*/(?!\\*)";
        this.token = Pattern.compile("(?<blank>(?:" + lineComment + ")[^\\n\\r]*|" + code
                + ")|(?<comment>/\\*)|(?<name>" + name + ")|(?<literal>" + literal + ")|" + NUMBER);
        this.nestsComments = nestsComments;
    }

    public SqlText read(String sql) {
        StringBuilder bare = new StringBuilder();
        Matcher next = token.matcher(sql);
        int from = 0;
        while (next.find(from)) {
            bare.append(sql, from, next.start());
            String mark = next.group();
            from = next.end();
            if (next.group("blank") != null) {
                bare.append(' ');
            } else if (next.group("comment") != null) {
                from = endOfComment(sql, from);
                bare.append(' ');
            } else if (next.group("name") != null) {
                from = after(sql, mark, from);
                bare.append(sql, next.start(), from);
            } else if (next.group("literal") != null) {
                from = endOfLiteral(sql, mark, from);
                bare.append("'...'");
            } else {
                bare.append("...");
            }
        }
        return new SqlText(bare.append(sql, from, sql.length()).toString().strip());
    }

    private static int after(String sql, String mark, int from) {
        int close = sql.indexOf(mark, from);
        return close < 0 ? sql.length() : close + mark.length();
    }

    private static int endOfLiteral(String sql, String mark, int from) {
        int end = after(sql, mark, from);
        while (mark.length() == 1 && sql.startsWith(mark, end)) {
            end = after(sql, mark, end + 1);
        }
        // Whether a backslash escapes the quote depends on the server's settings.
        int escape = mark.length() == 1 ? sql.substring(from, end).indexOf("\\" + mark) : -1;
        return escape < 0 ? end : sql.lastIndexOf(mark) + 1;
    }

    private int endOfComment(String sql, int from) {
        if (!nestsComments) {
            return after(sql, "*/", from);
        }
        Matcher mark = COMMENT_MARK.matcher(sql).region(from, sql.length());
        for (int depth = 1; mark.find(); ) {
            depth += mark.group().equals("/*") ? 1 : -1;
            if (depth == 0) {
                return mark.end();
            }
        }
        return sql.length();
    }
}
