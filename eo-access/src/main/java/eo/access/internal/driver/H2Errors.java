package eo.access.internal.driver;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** H2's errors. */
public final class H2Errors extends ErrorReader {
    private static final Pattern CONSTRAINT = Pattern.compile("\"(?:\\w+\\.)?(\\w+?)(?:_INDEX_\\w+)?[: \"]");
    private static final Pattern FIRST_QUOTED = Pattern.compile("\"([^\"]+)\"");
    private static final Pattern CONVERTED = Pattern.compile(": \"\"([^\"]+)\"\" [^']*$");
    private static final Pattern TAIL = Pattern.compile("(?s)(; SQL statement:.*| \\[\\d+-\\d+\\])$");

    public H2Errors() {
        super(SqlSyntax.H2);
    }

    @Override
    Failure byCode(SQLException error) {
        return switch (stateOf(error)) {
            case "42S02", "42S03", "42S04", "90036" -> Failure.MISSING_TABLE;
            case "23505" -> Failure.UNIQUE;
            case "23503", "23506" -> Failure.FOREIGN_KEY;
            case "40001" -> isNewerThanSnapshot(error) ? Failure.SERIALIZATION : Failure.DEADLOCK;
            case "HYT00", "90131" -> Failure.LOCK_TIMEOUT;
            case "57014" -> Failure.STATEMENT_TIMEOUT;
            case "90097" -> Failure.READ_ONLY;
            case "42501", "90040", "90096" -> Failure.NO_RIGHT;
            case "90007", "90067", "90098", "90121" -> Failure.CONNECTION;
            default -> Failure.OTHER;
        };
    }

    /** H2 calls that a deadlock too, but its cause then has no text before the code. */
    private static boolean isNewerThanSnapshot(SQLException error) {
        return error.getCause() != null
                && String.valueOf(error.getCause().getMessage()).startsWith(" [");
    }

    @Override
    public @Nullable String constraintIn(SQLException error) {
        return stateOf(error).startsWith("23") && !stateOf(error).equals("23502")
                ? firstGroup(CONSTRAINT, error.getMessage())
                : null;
    }

    @Override
    public @Nullable String columnIn(SQLException error) {
        return stateOf(error).equals("22018") ? firstGroup(CONVERTED, textOf(error)) : null;
    }

    @Override
    String textOf(SQLException error) {
        return TAIL.matcher(String.valueOf(error.getMessage())).replaceFirst("");
    }

    /** An error of syntax quotes the statement. */
    @Override
    boolean quotesOnlyNames(SQLException error) {
        return stateOf(error).matches("42(?!00).*|23502|90036|90079|90096");
    }

    @Override
    List<String> namesIn(SQLException error) {
        String column = stateOf(error).equals("22001") ? firstGroup(FIRST_QUOTED, error.getMessage()) : null;
        return column == null ? List.of() : List.of(column);
    }
}
