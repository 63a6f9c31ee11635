package eo.access.internal.driver;

import java.sql.Connection;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The errors that MariaDB and MySQL share. Their codes from 1900 on differ. */
abstract class MySQLFamilyErrors extends ErrorReader {
    // Each language ends this message with the key. The server's mode decides how the other quotes its name.
    private static final Pattern KEY = Pattern.compile("'([^']+)'[^']*$");
    private static final Pattern FOREIGN_KEY = Pattern.compile("CONSTRAINT [`\"]?(.+?)[`\"]? FOREIGN KEY");

    private static final int NO_PARTITION = 1526;

    /** Beyond class 42: columns that refuse a value, constraints, the server's options, views and triggers. */
    private static final Set<Integer> NAMES_ONLY =
            Set.of(1048, 1153, 1264, 1265, 1288, 1290, 1356, 1364, 1369, 1406, 1423, 1442, 1449, 1451, 1452, 1471);

    /** These quote the statement, into which the driver has filled the parameters. */
    private static final Set<Integer> SYNTAX = Set.of(1064, 1149);

    MySQLFamilyErrors() {
        super(SqlSyntax.MYSQL);
    }

    @Override
    Failure byCode(SQLException error) {
        return switch (error.getErrorCode()) {
            case 1146 -> Failure.MISSING_TABLE;
            case 1062, 1586 -> Failure.UNIQUE;
            case 1451, 1452 -> Failure.FOREIGN_KEY;
            case 1213 -> Failure.DEADLOCK;
            case 1020 -> Failure.SERIALIZATION;
            case 1205 -> Failure.LOCK_TIMEOUT;
            case 1317 -> Failure.STATEMENT_TIMEOUT;
            case 1615 -> Failure.STALE_STATEMENT;
            case 1036, 1792, 1836 -> Failure.READ_ONLY;
            case 1290 -> textOf(error).contains("read-only") ? Failure.READ_ONLY : Failure.OTHER;
            case 1044, 1142, 1143, 1227, 1370 -> Failure.NO_RIGHT;
            case 1153 -> Failure.TOO_LARGE;
            case 1175 -> Failure.SAFE_UPDATES;
            case 1665 -> Failure.STATEMENT_BINLOG;

            default ->
                error.getErrorCode() <= 0 && textOf(error).contains("max_allowed_packet")
                        ? Failure.TOO_LARGE
                        : Failure.OTHER;
        };
    }

    /** With innodb_rollback_on_timeout, and when its lock table is full, it undoes more than the statement. */
    @Override
    public boolean endsTransaction(SQLException error, Connection connection) throws SQLException {
        return super.endsTransaction(error, connection)
                || error.getErrorCode() == 1206
                || (classify(error) == Failure.LOCK_TIMEOUT && !isInTransaction(connection));
    }

    abstract boolean isInTransaction(Connection connection) throws SQLException;

    @Override
    public @Nullable String constraintIn(SQLException error) {
        return switch (error.getErrorCode()) {
            case 1062, 1586 -> firstGroup(KEY, wholeTextOf(error));
            case 1451, 1452 -> firstGroup(FOREIGN_KEY, textOf(error));

            default -> null;
        };
    }

    /** Less what the driver adds, which may be the statement with its values. */
    private static String wholeTextOf(SQLException error) {
        return String.valueOf(error.getMessage())
                .replaceFirst("^\\(conn=-?\\d+\\) ", "")
                .replaceFirst("(?s)\n(Query is|java thread|deadlock information):.*", "");
    }

    /** The driver, and the error of a missing partition, print numbers and dates without quotes. */
    @Override
    String textOf(SQLException error) {
        boolean printsValues = error.getErrorCode() == NO_PARTITION
                || (error.getErrorCode() <= 0 && error instanceof SQLDataException);
        return printsValues ? wholeTextOf(error).replaceAll("-?\\d[\\d:.-]*", "...") : wholeTextOf(error);
    }

    @Override
    boolean quotesOnlyNames(SQLException error) {
        return NAMES_ONLY.contains(error.getErrorCode())
                || (stateOf(error).startsWith("42")
                        && error.getErrorCode() > 0
                        && !SYNTAX.contains(error.getErrorCode()));
    }
}
