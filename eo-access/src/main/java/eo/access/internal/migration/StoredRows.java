package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.PortableJooq;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.Record;
import org.jooq.SelectConditionStep;
import org.jooq.SelectLimitStep;
import org.jooq.SelectWhereStep;
import org.jooq.impl.DSL;

/** Asks whether the rows of a table would stand a change. A column that is new counts as holding its default. */
record StoredRows(Dialect dialect, BorrowedConnection link) {
    boolean any(TableComparison table) {
        return table.actual != null && finds(from(table));
    }

    long greatest(TableComparison table, EOAttribute attribute) {
        return table.columnOf(attribute) == null
                ? 0
                : query(
                                dialect.dsl
                                        .select(DSL.max(dialect.column(attribute)))
                                        .from(dialect.table(table.layout.entity)),
                                row -> row.getLong(1))
                        .get(0);
    }

    /** What picks the rows of a sub-entity and of those below it, if the table has any and the model tells them by their values. */
    Optional<Condition> ofKind(TableComparison table, EOEntity entity) {
        List<Condition> kinds = lineageOf(entity).concrete.stream()
                .map(each -> lineageOf(each).discriminators)
                .filter(values -> !values.isEmpty()
                        && values.keySet().stream().allMatch(attribute -> table.columnOf(attribute) != null))
                .map(values -> DSL.and(values.entrySet().stream()
                        .map(value -> dialect.column(value.getKey())
                                .eq(DSL.inline(mappingOf(value.getKey()).store(value.getValue()))))
                        .toList()))
                .toList();
        return Optional.of(DSL.or(kinds))
                .filter(any -> !kinds.isEmpty() && finds(from(table).where(any)));
    }

    /** A query for the values that several rows would have, if there are any. */
    Optional<String> duplicates(TableComparison table, List<EOAttribute> key) {
        List<Field<Object>> stored = new ArrayList<>();
        for (EOAttribute attribute : key) {
            ColumnDefault given = mappingOf(attribute).columnDefault;
            if (table.columnOf(attribute) != null) {
                stored.add(dialect.column(attribute));
            } else if (NewColumns.fillingOf(dialect, attribute) == null
                    || (given != null && ColumnDefault.RANDOM_UUID.equals(given.sql()))) {
                // Nulls never clash.
                return Optional.empty();
            }
        }
        List<Field<?>> shown = new ArrayList<>(stored);
        shown.add(DSL.count());
        SelectConditionStep<Record> filled = dialect.dsl
                .select(shown)
                .from(dialect.table(table.layout.entity))
                .where(stored.stream().map(Field::isNotNull).toList());
        return ifFound(
                table,
                (stored.isEmpty() ? filled : filled.groupBy(stored))
                        .having(DSL.count().gt(DSL.inline(1))));
    }

    /** A query for the rows that would point at nothing, if there are any. */
    Optional<String> orphans(TableComparison table, TableLayout.Link key, TableComparison target) {
        List<Field<Object>> values = new ArrayList<>();
        for (EOAttribute attribute : key.columns()) {
            Field<Object> value = table.columnOf(attribute) != null
                    ? in("child", attribute)
                    : NewColumns.fillingOf(dialect, attribute);
            if (value == null) {
                return Optional.empty();
            }
            values.add(value);
        }
        List<Condition> conditions =
                new ArrayList<>(values.stream().map(Field::isNotNull).toList());
        if (key.referenced().stream().allMatch(attribute -> target.columnOf(attribute) != null)) {
            conditions.add(PortableJooq.notExists(DSL.selectOne()
                    .from(dialect.table(key.target()).as("parent"))
                    .where(Dialect.allEqual(
                            key.referenced().stream()
                                    .map(attribute -> in("parent", attribute))
                                    .toList(),
                            values))));
        }
        return ifFound(
                table,
                dialect.dsl
                        .select(values)
                        .from(dialect.table(table.layout.entity).as("child"))
                        .where(conditions));
    }

    private Field<Object> in(String alias, EOAttribute attribute) {
        return DSL.field(DSL.name(alias).append(dialect.name(attribute.columnName())));
    }

    private SelectWhereStep<?> from(TableComparison table) {
        return dialect.dsl.selectOne().from(dialect.table(table.layout.entity));
    }

    private Optional<String> ifFound(TableComparison table, SelectLimitStep<?> query) {
        // Before the limit is added to it.
        String whole = dialect.dsl.renderInlined(query);
        return table.actual != null && finds(query) ? Optional.of(whole) : Optional.empty();
    }

    private boolean finds(SelectLimitStep<?> query) {
        return !query(query.limit(DSL.inline(1)), row -> true).isEmpty();
    }

    private <T> List<T> query(Query query, BorrowedConnection.Call<ResultSet, T> reader) {
        return link.query(RenderedSql.plain(dialect.dsl.renderInlined(query), 0), new Object[0], reader);
    }
}
