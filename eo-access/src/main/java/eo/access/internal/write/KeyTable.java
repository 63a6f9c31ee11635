package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.SqlNames;
import eo.control.EOConstraintException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.Record1;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;

/**
 * Reserves keys in {@code EO_PK_TABLE}, as WebObjects does: a row holds a table's name and the last key given out. A
 * reservation starts above the table's greatest key, whoever stored that.
 */
public final class KeyTable {
    public static final String NAME = "EO_PK_TABLE";

    private static final int NAME_WIDTH = 191;

    private enum Step {
        GREATEST,
        ADVANCE,
        START,
        READ
    }

    /** Its arguments are the table's name, the number of keys, and the greatest key in use. */
    private record KeyShape(EOEntity entity, Step step) implements StatementCache.Shape {
        @Override
        public RenderedSql render(Dialect dialect) {
            RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
            Table<?> table = table(dialect);
            Field<Long> last = keyColumn(dialect);
            // Older tables pad the name, and older programs spell it in another case.
            Condition ours = DSL.upper(DSL.trim(nameColumn(dialect))).eq(DSL.upper(placeholders.text(0)));
            Query query = switch (step) {
                case GREATEST -> greatestKey(dialect, entity);
                case ADVANCE ->
                    dialect.dsl
                            .update(table)
                            .set(last, DSL.greatest(last, placeholders.count(2)).plus(placeholders.count(1)))
                            .where(ours);
                case START ->
                    dialect.dsl
                            .insertInto(table)
                            .set(nameColumn(dialect), placeholders.text(0))
                            .set(last, DSL.inline(0L));
                case READ -> dialect.dsl.select(DSL.max(last)).from(table).where(ours);
            };
            RenderedSql sql = placeholders.render(dialect, query);
            return step == Step.ADVANCE ? dialect.withoutIndex(sql) : sql;
        }
    }

    private KeyTable() {}

    public static Query greatestKey(Dialect dialect, EOEntity entity) {
        Map<String, Select<Record1<Object>>> byTable = new TreeMap<>();
        for (EOEntity member : lineageOf(entity).concrete) {
            EOEntity table = lineageOf(member).parts.get(0);
            byTable.put(
                    table.tableName(),
                    dialect.dsl
                            .select(DSL.max(dialect.column(
                                            table.primaryKeyAttributes().get(0)))
                                    .as("greatest_key"))
                            .from(dialect.table(table)));
        }
        Select<Record1<Object>> all =
                byTable.values().stream().reduce(Select::unionAll).orElseThrow();
        return byTable.size() == 1
                ? all
                : dialect.dsl
                        .select(DSL.max(DSL.field(DSL.name("greatest_key"))))
                        .from(all.asTable("each_table"));
    }

    private static Table<?> table(Dialect dialect) {
        return DSL.table(dialect.tableName(NAME));
    }

    private static Field<String> nameColumn(Dialect dialect) {
        return DSL.field(dialect.name("NAME"), SQLDataType.VARCHAR(NAME_WIDTH).notNull());
    }

    private static Field<Long> keyColumn(Dialect dialect) {
        return DSL.field(dialect.name("PK"), SQLDataType.BIGINT.notNull());
    }

    public static Query create(Dialect dialect) {
        return dialect.dsl
                .createTableIfNotExists(table(dialect))
                .columns(nameColumn(dialect), keyColumn(dialect))
                .primaryKey(nameColumn(dialect));
    }

    static long greatestKey(BorrowedConnection link, StatementCache statements, EOEntity entity) {
        return link.query(statements.sqlFor(new KeyShape(entity, Step.GREATEST)), new Object[0], row -> row.getLong(1))
                .get(0);
    }

    /** Two transactions that both add a row can deadlock, or at a stricter isolation miss each other's. */
    public static void addMissingRows(Connections connections, StatementCache statements, List<EOEntity> roots) {
        Dialect dialect = connections.dialect;
        Query names = dialect.dsl.select(nameColumn(dialect)).from(table(dialect));
        Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        try (BorrowedConnection link = connections.borrow()) {
            known.addAll(link.query(
                    RenderedSql.plain(dialect.dsl.renderInlined(names), 0),
                    new Object[0],
                    row -> String.valueOf(row.getString(1)).strip()));
        }
        for (EOEntity root : roots) {
            String name = SqlNames.unquoted(root.tableName());
            if (known.add(name)) {
                try (BorrowedConnection link = connections.borrow()) {
                    link.transaction.beginWriting();
                    link.update(statements.sqlFor(new KeyShape(root, Step.START)), new Object[] {name, 0, 0L});
                    link.transaction.commit();
                } catch (EOConstraintException addedMeanwhile) {
                    // Then it is there.
                }
            }
        }
    }

    /** The link is in a transaction. */
    static List<Long> reserve(
            BorrowedConnection link, StatementCache statements, EOEntity entity, int count, long greatest) {
        Function<Step, RenderedSql> sql = step -> statements.sqlFor(new KeyShape(entity, step));
        Object[] arguments = {SqlNames.unquoted(entity.tableName()), count, greatest};
        if (link.update(sql.apply(Step.ADVANCE), arguments) == 0) {
            link.update(sql.apply(Step.START), arguments);
            link.update(sql.apply(Step.ADVANCE), arguments);
        }
        long last = link.query(sql.apply(Step.READ), arguments, row -> row.getLong(1))
                .get(0);
        return LongStream.rangeClosed(last - count + 1, last).boxed().toList();
    }
}
