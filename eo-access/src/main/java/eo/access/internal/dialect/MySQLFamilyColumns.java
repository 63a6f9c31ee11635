package eo.access.internal.dialect;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.type.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The DDL of MariaDB and MySQL, where a change of a column declares all of it again. */
abstract class MySQLFamilyColumns extends ColumnSql {
    private static final int MAX_KEY_BYTES = 3072;
    private static final Pattern SIZED = Pattern.compile("(?:var)?(char|binary)\\((\\d+)\\)");

    private final String collation;

    MySQLFamilyColumns(MySQLFamilyDialect dialect) {
        super(dialect);
        this.collation = dialect.exactCollation();
    }

    @Override
    String computedDefault(String sql, ColumnType type) {
        return sql.equalsIgnoreCase(ColumnDefault.NOW)
                ? switch (type) {
                    case INSTANT -> "(utc_timestamp(6))";
                    case DATE_TIME -> "current_timestamp(6)";
                    default -> "(current_timestamp(6))";
                }
                : "(" + (sql.equalsIgnoreCase(ColumnDefault.RANDOM_UUID) ? "uuid()" : sql) + ")";
    }

    @Override
    String literal(Object stored) {
        return super.literal(Crossings.timeInUtc(stored));
    }

    @Override
    public String tableOptions() {
        return "default character set utf8mb4 collate " + collation;
    }

    @Override
    public List<String> setType(Name table, Column column) {
        return List.of(modify(table, column, ""));
    }

    @Override
    public String setNullability(Name table, Column column) {
        return modify(table, column, "");
    }

    @Override
    public boolean canIndex(List<Column> columns, boolean primary, boolean unique) {
        return fitInKey(columns);
    }

    static boolean fitInKey(List<Column> columns) {
        return columns.stream().mapToLong(MySQLFamilyColumns::bytesOf).sum() <= MAX_KEY_BYTES;
    }

    static long bytesOf(Column column) {
        Matcher sized = SIZED.matcher(column.declaration());
        if (!sized.lookingAt()) {
            return isLarge(column.declaration()) ? Integer.MAX_VALUE : Long.BYTES;
        }
        int each = sized.group(1).equals("binary") || column.collation().matches("(latin|ascii).*")
                ? 1
                : column.collation().startsWith("utf8mb3") ? 3 : 4;
        return each * Long.parseLong(sized.group(2));
    }

    @Override
    public boolean needsSameType(@Nullable Column key) {
        return true;
    }

    @Override
    public boolean indexesCounters() {
        return true;
    }

    final String modify(Name table, Column column, String more) {
        return "alter table " + dialect.dsl.render(table) + " modify " + dialect.dsl.render(DSL.name(column.name()))
                + " " + column.declaration()
                + (column.is(Column.Trait.REQUIRED) ? " not null" : " null")
                + (column.defaultSql() == null ? "" : " default " + repeated(column.declaration(), column.defaultSql()))
                + more
                + column.clauses();
    }

    /** A default that the catalogue has shown, for a declaration. */
    String repeated(String declaration, String sql) {
        return "(" + sql + ")";
    }

    static boolean isLarge(String declaration) {
        return declaration.matches("(tiny|medium|long)?(text|blob)\\b.*|json");
    }

    static final class OfMariaDB extends MySQLFamilyColumns {
        OfMariaDB(MariaDBDialect dialect) {
            super(dialect);
        }

        @Override
        public List<String> addCounter(Name table, Column column, long first) {
            // Or a row with the key 0 would get another.
            return List.of(dialect.keepingZeros(RenderedSql.plain(modify(table, column, " auto_increment"), 0))
                    .text());
        }

        /** A unique key that is too wide becomes a hash, and an index on one column takes its start. */
        @Override
        public boolean canIndex(List<Column> columns, boolean primary, boolean unique) {
            return (!primary && (unique || columns.size() == 1)) || fitInKey(columns);
        }
    }

    static final class OfMySQL extends MySQLFamilyColumns {
        private static final SessionSetting KEEPING_ZEROS =
                new SessionSetting("sql_mode", "concat(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO')");
        /** In brackets, even these would count as computed. The server then cannot add such a column in place. */
        private static final Pattern PLAIN_DEFAULT = Pattern.compile(
                "(?i)[bx]?'(?:[^']++|'')*+'|-?[\\d.]+(?:e[-+]?\\d+)?|true|false|current_timestamp(?:\\(\\d\\))?");

        OfMySQL(MySQLDialect dialect) {
            super(dialect);
        }

        @Override
        public List<String> addCounter(Name table, Column column, long first) {
            return List.of(KEEPING_ZEROS.change(), modify(table, column, " auto_increment"), KEEPING_ZEROS.restore());
        }

        @Override
        public boolean canAddIndex(List<Column> columns, boolean unique) {
            return columns.stream().noneMatch(column -> column.declaration().equals("json"));
        }

        /** Where they do not fit, a unique key takes the hash of each wide column, and an index its start. */
        @Override
        public List<Field<?>> indexParts(List<Column> columns, boolean unique) {
            List<Field<?>> parts = new ArrayList<>(super.indexParts(columns, unique));
            int share = MAX_KEY_BYTES / columns.size();
            for (int i = 0; !fitInKey(columns) && i < parts.size(); i++) {
                if (bytesOf(columns.get(i)) > share) {
                    parts.set(
                            i,
                            DSL.field(
                                    unique
                                            ? "(unhex(sha2(" + asCompared(columns.get(i)) + ", 256)))"
                                            : "{0}(" + share / 4 + ")",
                                    parts.get(i)));
                }
            }
            return parts;
        }

        /** Bytes that are equal exactly if the column calls two texts equal. */
        private static String asCompared(Column column) {
            String text = column.is(Column.Trait.IGNORES_PADDING) ? "rtrim({0})" : "{0}";
            return column.is(Column.Trait.IGNORES_CASE) ? "weight_string(" + text + ")" : text;
        }

        /** The server refuses one that a replica would work out differently. */
        @Override
        public boolean addsWithDefault(EOAttribute attribute) {
            ColumnDefault given = mappingOf(attribute).columnDefault;
            return given == null || given.sql() == null || given.sql().strip().equalsIgnoreCase(ColumnDefault.NOW);
        }

        /** The short form refuses the current time, and any default for a large column. */
        @Override
        public String setDefault(Name table, Column column) {
            return modify(table, column, "");
        }

        @Override
        String repeated(String declaration, String sql) {
            return PLAIN_DEFAULT.matcher(sql).matches() && !isLarge(declaration) ? sql : "(" + sql + ")";
        }

        /** A large column can have only a computed default. */
        @Override
        public Field<Object> defaultFor(DataType<?> type, Field<Object> given) {
            return isLarge(type.getTypeName()) ? DSL.field("({0})", given) : given;
        }
    }
}
