package eo.access.internal.catalog;

import eo.access.internal.type.SqlType;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/** MySQL's information schema, where it differs from MariaDB's. */
public final class MySQLCatalogue extends MySQLFamilyCatalogue {

    public MySQLCatalogue(Connection connection) {
        super(connection);
    }

    /** A unique key on the hash of a column is one on that column. */
    @Override
    String indexedColumn() {
        return "coalesce(column_name, if(non_unique = 0 and expression like 'unhex(sha2(`_%%`,256))', replace(substring(expression, 13, char_length(expression) - 19), '``', '`'), null))";
    }

    /** A constant comes without its quotes. */
    @Override
    @Nullable
    String defaultIn(Row row, SqlType type) {
        String shown = row.orNull(7);
        if (shown == null) {
            return null;
        } else if (row.text(9).contains("DEFAULT_GENERATED")) {
            return computed(shown);
        }
        boolean isSql = type.isWhole()
                || type == SqlType.DECIMAL
                || type.carrier.isFloating()
                || row.text(3).equals("bit");
        return isSql
                ? shown
                : type == SqlType.BYTES
                        ? inHex(shown)
                        : "'" + shown.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    /** It comes escaped once more than SQL wants, and with each byte of UTF-8 as a character. */
    private static String computed(String shown) {
        String sql = new String(shown.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
                .replaceAll("\\\\(['\\\\])", "$1");
        return sql.matches("0x\\p{XDigit}*")
                ? inHex(sql)
                : withQuotesDoubled(sql).replaceFirst("^-\\(([\\d.]+)\\)$", "-$1");
    }

    private static String inHex(String shown) {
        return "x'" + shown.replaceFirst("^0x", "") + "'";
    }

    /** Constant bytes are shown only up to the first zero. */
    @Override
    boolean mayBeGarbled(String defaultSql, SqlType type) {
        return type == SqlType.BYTES || defaultSql.contains("\uFFFD") || super.mayBeGarbled(defaultSql, type);
    }
}
