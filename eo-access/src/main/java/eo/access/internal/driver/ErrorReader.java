package eo.access.internal.driver;

import eo.control.internal.Text;
import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one product's errors. It goes by codes and fields, since the server's words depend on its language. */
public abstract class ErrorReader {
    private static final int MAX_REASON = 500;

    private final SqlSyntax syntax;

    ErrorReader(SqlSyntax syntax) {
        this.syntax = syntax;
    }

    public final Failure classify(SQLException error) {
        Failure failure = byCode(error);
        return failure == Failure.OTHER && isConnection(error) ? Failure.CONNECTION : failure;
    }

    /** As far as any driver's error shows it. */
    public static boolean isConnection(SQLException error) {
        return stateOf(error).startsWith("08")
                || error instanceof SQLNonTransientConnectionException
                || isSilence(error);
    }

    /** Whether the network timeout has run out. */
    public static boolean isSilence(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(10)
                .anyMatch(SocketTimeoutException.class::isInstance);
    }

    public static String stateOf(SQLException error) {
        return String.valueOf(error.getSQLState());
    }

    abstract Failure byCode(SQLException error);

    /** Whether a right is missing, or the table does not offer what was asked of it. */
    public final boolean isRefusal(SQLException error) {
        Failure failure = classify(error);
        return failure == Failure.NO_RIGHT
                || (failure == Failure.OTHER && stateOf(error).equals("0A000"));
    }

    /** Whether the driver has refused to read the date 0000-00-00, which counts as null. */
    public boolean isZeroDate(SQLException error) {
        return false;
    }

    /** Whether an error that reads as a stopped statement stands for a broken connection. It may take a round trip. */
    public boolean hidesBreak(SQLException error, Connection connection) {
        return false;
    }

    public boolean breaksConstraint(SQLException error) {
        return stateOf(error).startsWith("23");
    }

    /** Whether this answer to a commit shows that nothing was stored. */
    public boolean refusesCommit(SQLException error) {
        return breaksConstraint(error)
                || switch (classify(error)) {
                    case DEADLOCK, SERIALIZATION, LOCK_TIMEOUT, READ_ONLY -> true;
                    default -> false;
                };
    }

    /** Whether the database has undone the whole transaction, and would begin another at the next statement. */
    public boolean endsTransaction(SQLException error, Connection connection) throws SQLException {
        Failure failure = classify(error);
        return failure == Failure.DEADLOCK || failure == Failure.SERIALIZATION;
    }

    public abstract @Nullable String constraintIn(SQLException error);

    /** The column that the error is about, where its text has that among the values. */
    public @Nullable String columnIn(SQLException error) {
        return null;
    }

    /** The number of the parameter that the error is about, or zero. */
    public int parameterIn(SQLException error) {
        return 0;
    }

    /** The main text, without the details that list a row. */
    abstract String textOf(SQLException error);

    abstract boolean quotesOnlyNames(SQLException error);

    /** The names that the error is known to quote, besides its constraint's. */
    List<String> namesIn(SQLException error) {
        return List.of();
    }

    /** The server's own reason, on one line, less what it quotes of rows and of these bound values. */
    public final String reasonFor(SQLException error, String sql, Collection<?> values) {
        QuotedValues quoted = new QuotedValues(
                syntax.read(sql),
                Stream.concat(namesIn(error).stream(), Stream.ofNullable(constraintIn(error)))
                        .toList());
        String text = quoted.withoutBoundValues(textOf(error), values);
        text = Text.printable(quotesOnlyNames(error) ? text : quoted.withoutQuotedValues(text))
                .strip();
        return Text.shortened(text, MAX_REASON);
    }

    static @Nullable String firstGroup(Pattern pattern, @Nullable String text) {
        Matcher found = pattern.matcher(String.valueOf(text));
        return found.find() ? found.group(1) : null;
    }
}
