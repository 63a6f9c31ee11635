package eo.access.internal.dialect;

import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ColumnType;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jooq.Configuration;
import org.jooq.Context;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.CustomField;
import org.jooq.impl.CustomQueryPart;
import org.jooq.impl.DSL;
import org.jooq.impl.DefaultDataType;

/** jOOQ's tables and columns under a model's names, which each database spells in its own way once they are rendered. */
public final class ModelNames {
    private ModelNames() {}

    /** Makes a configuration spell the names as one database does. Any other goes by what its product does by default. */
    public static Configuration spelledBy(Dialect dialect, Configuration configuration) {
        configuration.data(Dialect.class, dialect);
        return configuration;
    }

    public static Table<Record> table(String name) {
        return DSL.table(
                "{0}",
                CustomQueryPart.of(context -> context.visit(dialectOf(context).tableName(name))));
    }

    public static <T> Field<T> field(String table, String column, Class<T> type) {
        DataType<T> plain = DefaultDataType.getDataType(SQLDialect.DEFAULT, type);
        // jOOQ casts a value to its column's type, which would round a time to whole seconds.
        return CustomField.of(
                DSL.name(SqlNames.unquoted(column)),
                plain.isTime() ? plain.precision(ColumnType.MICROSECONDS) : plain,
                context -> {
                    Dialect dialect = dialectOf(context);
                    context.visit(
                            context.qualify()
                                    ? dialect.tableName(table).append(dialect.name(column))
                                    : dialect.name(column));
                });
    }

    private static Dialect dialectOf(Context<?> context) {
        return context.configuration().data(Dialect.class) instanceof Dialect known
                ? known
                : Defaults.of(context.family());
    }

    private static final class Defaults {
        private static final Map<SQLDialect, Dialect> ALL = new ConcurrentHashMap<>();

        /** MariaDB's leaves names as they are, which is best for a product that we do not know. */
        static Dialect of(SQLDialect family) {
            return ALL.computeIfAbsent(
                    Dialects.knows(family) ? family : SQLDialect.MARIADB,
                    product -> Dialects.unconnected(product, List.of()));
        }
    }
}
