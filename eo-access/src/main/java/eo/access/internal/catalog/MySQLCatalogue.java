package eo.access.internal.catalog;

import eo.access.internal.type.SqlType;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** MySQL's information schema, where it differs from MariaDB's. */
public final class MySQLCatalogue extends MySQLFamilyCatalogue {

    private static final Pattern RIGHT_TO_TRIGGERS = Pattern.compile(
            "(GRANT|REVOKE) [^`\"]*\\b(?:TRIGGER|ALL PRIVILEGES)\\b.*? ON (\\*|[`\"].+?[`\"])\\.(\\*|[`\"].+?[`\"]) (?:TO|FROM) .*");

    public MySQLCatalogue(Connection connection, boolean hasEscapes) {
        super(connection, hasEscapes);
    }

    /** Only a role that may create triggers sees them. A view's are those of its tables. */
    @Override
    public boolean mayHideTriggersOf(Table table) throws SQLException {
        List<String> verbs = firstValues("show grants").stream()
                .map(RIGHT_TO_TRIGGERS::matcher)
                .filter(Matcher::matches)
                .filter(right -> covers(right.group(2), table.name().schema())
                        && covers(right.group(3), table.name().name()))
                .map(right -> right.group(1))
                .toList();
        return table.kind() == Table.Kind.VIEW || verbs.isEmpty() || verbs.contains("REVOKE");
    }

    /** A name with a wildcard counts as another's, which costs only statements. */
    private static boolean covers(String granted, String name) {
        return granted.equals("*")
                || granted.substring(1, granted.length() - 1)
                        .replace("\\_", "_")
                        .equals(name);
    }

    /** A shape's reference system. */
    @Override
    public String otherClausesOf(Table table, String column) throws SQLException {
        return rows(
                        "select srs_id from information_schema.columns where table_schema = ? and table_name = ? and column_name = ? and srs_id is not null",
                        List.of(table.name().schema(), table.name().name(), column))
                .stream()
                .map(row -> " srid " + row.text(0))
                .findFirst()
                .orElse("");
    }

    /** A unique key on the hash of a column is one on that column. */
    @Override
    String indexedColumn() {
        return "coalesce(column_name, if(non_unique = 0 and expression regexp '^unhex[(]sha2[(](weight_string[(])?(rtrim[(])?`[^`]+`[)]*,256[)][)]$', substring_index(substring_index(expression, '`', 2), '`', -1), null))";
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
