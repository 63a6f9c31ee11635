package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.control.EOKeyValueQualifier;
import eo.control.EOQualifier;
import java.util.List;
import java.util.Set;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.Select;
import org.jooq.SelectQuery;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows for many keys by starting from the keys, so that each is one look into an index. H2 would otherwise read the
 * whole table, and without result reuse compare each row with every key.
 */
record KeyJoin(List<EOAttribute> columns, List<BoundQuery.ArraySlot> arrays) {
    private static final Set<String> WHOLE_NUMBERS = Set.of("bigint", "integer", "smallint");

    /** For a qualifier that only lists the values of one to-one. */
    static @Nullable KeyJoin of(Joins root, EOQualifier qualifier) {
        if (qualifier instanceof EOKeyValueQualifier clause
                && clause.operator() == EOQualifier.Operator.IN
                && mappingOf(root.entity).propertyNamed(clause.keyPath().toString()) instanceof EORelationship toOne
                && !toOne.isKeyedByDestination()
                // Without an index, each key would cost a scan.
                && !root.dialect.lacksIndex(
                        root.entity, toOne.foreignKeyAttributes().get(0))) {
            return of(root, toOne.foreignKeyAttributes(), clause.values());
        }
        return null;
    }

    /** Null unless all the values are in arrays of whole numbers. Two different texts might match one row. */
    static @Nullable KeyJoin of(Joins root, List<EOAttribute> columns, List<? extends @Nullable Object> values) {
        boolean fits = root.dialect.joinsFromKeys()
                && !lineageOf(root.entity).isMapped()
                && !values.isEmpty()
                && columns.stream()
                        .allMatch(column -> mappingOf(column).hasColumn && mappingOf(column).readFormat == null)
                && values.stream()
                        .allMatch(value -> value instanceof BoundQuery.ArraySlot slot
                                && WHOLE_NUMBERS.containsAll(slot.elementTypes()));
        return fits
                ? new KeyJoin(
                        columns,
                        values.stream().map(BoundQuery.ArraySlot.class::cast).toList())
                : null;
    }

    /** Gives a SELECT its tables. The outer join fixes their order. */
    void addTo(SelectQuery<?> select, Joins root, RenderedSql.Placeholders placeholders) {
        List<Field<Object>> key = Dialect.keyFields(columns.size());
        Table<?> keys = arrays.stream()
                .<Select<Record>>map(slot -> DSL.selectDistinct(key)
                        .from("unnest({0}) eo_array({1})", DSL.list(slot.arrays(placeholders)), DSL.list(key)))
                .reduce(Select::union)
                .orElseThrow()
                .asTable(DSL.unquotedName("eo_keys"));
        select.addFrom(root.after(keys, Dialect.allEqual(root.columns(columns), key)));
        select.addConditions(root.column(columns.get(0)).isNotNull());
    }
}
