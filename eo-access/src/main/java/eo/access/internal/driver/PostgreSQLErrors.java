package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's errors. The server sends the names in fields of their own. */
public final class PostgreSQLErrors extends ErrorReader {
    private static final Pattern CONSTRAINT = Pattern.compile("constraint \"([^\"]+)\"");
    private static final Pattern PARAMETER = Pattern.compile("^[^\\n']*\\$(\\d{1,5})\\b");

    private final DriverMethod message = field("getMessage");
    private final DriverMethod constraint = field("getConstraint");
    private final DriverMethod routine = field("getRoutine");
    private final DriverMethod where = field("getWhere");
    private final List<DriverMethod> names =
            List.of(field("getSchema"), field("getTable"), field("getColumn"), field("getDatatype"));

    public PostgreSQLErrors() {
        super(SqlSyntax.POSTGRESQL);
    }

    private static DriverMethod field(String getter) {
        return new DriverMethod("org.postgresql.util.PSQLException", "getServerErrorMessage", getter);
    }

    @Override
    Failure byCode(SQLException error) {
        if (Pooler.hasMixedUp(error)) {
            return Failure.SHARED_SESSION;
        }
        return switch (stateOf(error)) {
            case "42P01" -> Failure.MISSING_TABLE;
            case "23505" -> Failure.UNIQUE;
            case "23503" -> Failure.FOREIGN_KEY;
            case "40P01" -> Failure.DEADLOCK;
            case "40001" -> Failure.SERIALIZATION;
            case "55P03" -> Failure.LOCK_TIMEOUT;
            case "57014" -> Failure.STATEMENT_TIMEOUT;
            case "25P02" -> Failure.SPOILT;
            case "25006" -> Failure.READ_ONLY;
            case "42501" -> Failure.NO_RIGHT;
            case "0A000" ->
                String.valueOf(routine.on(error)).startsWith("RevalidateCached")
                        ? Failure.STALE_STATEMENT
                        : Failure.OTHER;
            case "25P03", "25P04", "57P01", "57P02", "57P03", "57P05" -> Failure.CONNECTION;
            default -> Failure.OTHER;
        };
    }

    /** Deferred triggers run before the commit, and raise what they like. An idle session was ended before it came. */
    @Override
    public boolean refusesCommit(SQLException error) {
        return super.refusesCommit(error)
                || stateOf(error).equals("25P03")
                || (message.on(error) != null
                        && classify(error) != Failure.CONNECTION
                        && !stateOf(error).matches("40003|53.*|58.*|XX.*"));
    }

    /** It keeps a failed transaction until it is told to roll back, also to a savepoint. */
    @Override
    public boolean endsTransaction(SQLException error, Connection connection) {
        return false;
    }

    @Override
    public @Nullable String constraintIn(SQLException error) {
        if (message.on(error) != null) {
            return (String) constraint.on(error);
        }
        return stateOf(error).startsWith("23") ? firstGroup(CONSTRAINT, error.getMessage()) : null;
    }

    @Override
    public int parameterIn(SQLException error) {
        String number = firstGroup(PARAMETER, (String) where.on(error));
        return number == null ? 0 : Integer.parseInt(number);
    }

    @Override
    String textOf(SQLException error) {
        if (message.on(error) instanceof String fromServer) {
            return fromServer;
        }
        // The driver's own errors put a value after a colon.
        String line = String.valueOf(error.getMessage()).lines().findFirst().orElse("");
        return isConnection(error) ? line : line.replaceFirst("^((?:[A-Z]+: )?[^:]*):.*", "$1");
    }

    @Override
    boolean quotesOnlyNames(SQLException error) {
        return stateOf(error).matches("42(?!601|846).*|2BP01|3[DF]000|55P03") && message.on(error) != null;
    }

    @Override
    List<String> namesIn(SQLException error) {
        return names.stream()
                .flatMap(name -> Stream.ofNullable((String) name.on(error)))
                .toList();
    }
}
