package eo.access.internal.dialect;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.model.Mappings;
import eo.access.internal.type.ColumnType;
import java.math.BigDecimal;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** How a product spells defaults and changes of columns, and what it asks of the columns in keys. This class has the standard statements. */
public abstract class ColumnSql {
    final Dialect dialect;

    ColumnSql(Dialect dialect) {
        this.dialect = dialect;
    }

    /** The default that the model gives an attribute, as SQL without parameters. Null if it does not say which. */
    public final @Nullable Field<Object> defaultOf(EOAttribute attribute) {
        ColumnDefault given = mappingOf(attribute).columnDefault;
        if (given == null || !given.isKnown()) {
            return null;
        }
        String sql = given.value() != null
                ? literal(Mappings.storedFormOf(attribute, given.value()))
                : computedDefault(requireNonNull(given.sql()).strip(), typeOf(attribute));
        return DSL.field(DSL.raw(sql));
    }

    /** This product's spelling of a portable default. Any other SQL stays as it is. */
    String computedDefault(String sql, ColumnType type) {
        return sql;
    }

    /** A constant of the model, as its column holds it. */
    String literal(Object stored) {
        if (stored instanceof Number || stored instanceof Boolean) {
            return stored instanceof BigDecimal number ? number.toPlainString() : stored.toString();
        }
        return dialect.dsl.renderInlined(
                stored instanceof byte[] bytes
                        ? DSL.inline(bytes)
                        : DSL.inline(
                                stored instanceof Temporal
                                        ? stored.toString()
                                                .replace('T', ' ')
                                                .replaceFirst("(?<![:\\d])\\d\\d:\\d\\d$", "$0:00")
                                                .replace("Z", "+00")
                                        : stored.toString()));
    }

    /** The default, as a new column of this type declares it. */
    public Field<Object> defaultFor(DataType<?> type, Field<Object> given) {
        return given;
    }

    /** What follows the columns of a new table. */
    public String tableOptions() {
        return "";
    }

    /** Whether a key or an index can have these columns. */
    public boolean canIndex(List<Column> columns, boolean primary, boolean unique) {
        return true;
    }

    /** Whether {@link #indexParts} can make a new unique key or index on these columns. */
    public boolean canAddIndex(List<Column> columns, boolean unique) {
        return canIndex(columns, false, unique);
    }

    /** What a unique key or an index lists for these columns. */
    public List<Field<?>> indexParts(List<Column> columns, boolean unique) {
        return columns.stream()
                .<Field<?>>map(column -> DSL.field(DSL.name(column.name())))
                .toList();
    }

    /** Whether a table that exists can get a column with this attribute's default in one statement. */
    public boolean addsWithDefault(EOAttribute attribute) {
        return true;
    }

    /** Whether a foreign key has to be declared as its key is. That is null if it is new. */
    public boolean needsSameType(@Nullable Column key) {
        return false;
    }

    /** Whether a foreign key of one type can refer to a key of another. */
    public boolean canRefer(ColumnType foreignKey, ColumnType key) {
        return true;
    }

    /** Whether a counter needs a key that starts with it. */
    public boolean indexesCounters() {
        return false;
    }

    /** Gives the column the type that it declares. */
    public List<String> setType(Name table, Column column) {
        return List.of(alter(table, column) + "set data type " + column.declaration() + column.clauses());
    }

    /** Makes the column allow null or not, as it declares. */
    public String setNullability(Name table, Column column) {
        return alter(table, column) + (column.is(Column.Trait.REQUIRED) ? "set" : "drop") + " not null";
    }

    public String setDefault(Name table, Column column) {
        return alter(table, column)
                + (column.defaultSql() == null ? "drop default" : "set default " + column.defaultSql());
    }

    /** As {@link #setType}, for a type of another kind. */
    public List<String> convert(Name table, Column column) {
        return setType(table, column);
    }

    public abstract List<String> addCounter(Name table, Column column, long first);

    final String alter(Name table, Column column) {
        return "alter table " + dialect.dsl.render(table) + " alter column "
                + dialect.dsl.render(DSL.name(column.name())) + " ";
    }

    static final class OfH2 extends ColumnSql {
        OfH2(Dialect dialect) {
            super(dialect);
        }

        @Override
        String computedDefault(String sql, ColumnType type) {
            return sql.equalsIgnoreCase(ColumnDefault.RANDOM_UUID) ? "random_uuid()" : sql;
        }

        @Override
        public boolean canIndex(List<Column> columns, boolean primary, boolean unique) {
            return columns.stream().noneMatch(column -> column.declaration().matches(".*large object|[cb]lob"));
        }

        /** A counter would stop at the old type's limit. */
        @Override
        public List<String> setType(Name table, Column column) {
            return Stream.concat(
                            super.setType(table, column).stream(),
                            Stream.ofNullable(
                                    column.is(Column.Trait.COUNTS) ? alter(table, column) + "set no maxvalue" : null))
                    .toList();
        }

        @Override
        public List<String> addCounter(Name table, Column column, long first) {
            return List.of(alter(table, column) + "set generated by default restart with " + first);
        }
    }

    static final class OfPostgreSQL extends ColumnSql {
        private static final Pattern SERIAL = Pattern.compile("nextval\\('(.+)'::regclass\\)");

        OfPostgreSQL(Dialect dialect) {
            super(dialect);
        }

        @Override
        public List<String> convert(Name table, Column column) {
            return List.of(super.setType(table, column).get(0) + " using cast("
                    + dialect.dsl.render(DSL.name(column.name())) + " as " + column.declaration() + ")");
        }

        @Override
        public boolean canIndex(List<Column> columns, boolean primary, boolean unique) {
            return columns.stream().noneMatch(column -> column.declaration().matches("json|xml|point|polygon"));
        }

        @Override
        public boolean needsSameType(@Nullable Column key) {
            return key != null && !key.type().isText() && !key.type().carrier.isExact();
        }

        /** The foreign key has to widen to the key's type. */
        @Override
        public boolean canRefer(ColumnType foreignKey, ColumnType key) {
            return foreignKey.isFloating() ? key.isFloating() : foreignKey != ColumnType.DECIMAL || !key.isWhole();
        }

        /** A serial column's sequence would stop at the old type's limit. */
        @Override
        public List<String> setType(Name table, Column column) {
            Matcher serial = SERIAL.matcher(String.valueOf(column.defaultSql()));
            return Stream.concat(
                            super.setType(table, column).stream(),
                            Stream.ofNullable(
                                    serial.matches()
                                            ? "alter sequence "
                                                    + serial.group(1).replace("''", "'") + " as bigint"
                                            : null))
                    .toList();
        }

        @Override
        public List<String> addCounter(Name table, Column column, long first) {
            return List.of(alter(table, column) + "add generated by default as identity (start with " + first + ")");
        }
    }
}
