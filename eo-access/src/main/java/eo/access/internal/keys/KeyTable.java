package eo.access.internal.keys;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.Parts;
import eo.access.internal.model.SqlNames;
import eo.access.internal.watch.RowClaim;
import eo.control.EOConstraintException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongSupplier;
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
        NAMES,
        LOCK_IF_FREE,
        ADVANCE,
        ADVANCE_BY_NAME,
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
            Condition named = nameColumn(dialect).eq(placeholders.text(0));
            Query query = switch (step) {
                case GREATEST -> greatestKey(dialect, entity);
                case NAMES ->
                    dialect.dsl.selectDistinct(nameColumn(dialect)).from(table).where(ours);
                case LOCK_IF_FREE ->
                    dialect.dsl
                            .select(last)
                            .from(table)
                            .where(named)
                            .forUpdate()
                            .skipLocked();
                case ADVANCE, ADVANCE_BY_NAME ->
                    dialect.dsl
                            .update(table)
                            .set(last, DSL.greatest(last, placeholders.count(2)).plus(placeholders.count(1)))
                            .where(step == Step.ADVANCE ? ours : named);
                case START ->
                    dialect.dsl
                            .insertInto(table)
                            .set(nameColumn(dialect), placeholders.text(0))
                            .set(last, DSL.inline(0L));
                case READ -> dialect.dsl.select(DSL.max(last)).from(table).where(ours);
            };
            RenderedSql sql = placeholders.render(dialect, query);
            return step == Step.ADVANCE || step == Step.ADVANCE_BY_NAME ? dialect.withoutIndex(sql) : sql;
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
                            .select(DSL.max(dialect.column(Parts.copyIn(
                                            table, mappingOf(entity).mainKey())))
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

    /** A row that stands in for a sequence has its name, so that entities which share it still share their keys. */
    private static String rowNameOf(EOEntity root) {
        return SqlNames.unquoted(
                Objects.requireNonNullElse(mappingOf(mappingOf(root).mainKey()).sequence, root.tableName()));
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
            String name = rowNameOf(root);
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

    /** How a reservation takes the entity's row. */
    enum Locking {
        /** In a transaction of its own, which commits at once. */
        BRIEFLY,
        /** In a long one. It finds the row by the index, since at REPEATABLE READ MariaDB keeps each row that it has looked at. */
        UNTIL_END,
        /** The same, but it gets no keys if the row is locked or missing. */
        IF_FREE
    }

    /** The link is in a transaction. The floor is asked for again under the row's lock, since whoever held that may have raised it. */
    static List<Long> reserve(
            BorrowedConnection link,
            StatementCache statements,
            EOEntity entity,
            int count,
            LongSupplier floor,
            Locking how) {
        Function<Step, RenderedSql> sql = step -> statements.sqlFor(new KeyShape(entity, step));
        String name = rowNameOf(entity);
        List<String> spellings = how == Locking.BRIEFLY
                ? List.of()
                : link.query(sql.apply(Step.NAMES), new Object[] {name}, row -> String.valueOf(row.getString(1)));
        if (how == Locking.IF_FREE
                && (spellings.size() != 1
                        || link.query(sql.apply(Step.LOCK_IF_FREE), spellings.toArray(), row -> true)
                                .isEmpty())) {
            return List.of();
        }
        return link.claiming(RowClaim.onKeyCounter(entity), () -> {
            long last;
            long greatest;
            do {
                greatest = floor.getAsLong();
                Object[] arguments = {name, count, greatest};
                advance(link, sql, arguments, spellings);
                last = link.query(sql.apply(Step.READ), arguments, row -> row.getLong(1))
                        .get(0);
            } while (floor.getAsLong() > Math.max(greatest, last - count));
            return LongStream.rangeClosed(last - count + 1, last).boxed().toList();
        });
    }

    /** By the row's exact name if it has just one, and else by any spelling. It adds the row if there is none. */
    private static void advance(
            BorrowedConnection link, Function<Step, RenderedSql> sql, Object[] arguments, List<String> spellings) {
        if (spellings.size() == 1) {
            Object[] byName = {spellings.get(0), arguments[1], arguments[2]};
            if (link.update(sql.apply(Step.ADVANCE_BY_NAME), byName) > 0) {
                return;
            }
        }
        if (link.update(sql.apply(Step.ADVANCE), arguments) == 0) {
            link.update(sql.apply(Step.START), arguments);
            link.update(sql.apply(Step.ADVANCE), arguments);
        }
    }
}
