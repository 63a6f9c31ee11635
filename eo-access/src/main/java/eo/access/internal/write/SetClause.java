package eo.access.internal.write;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Functions;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.select.AttributeSql;
import eo.access.internal.select.BoundQuery;
import eo.access.internal.select.Joins;
import eo.access.internal.select.TermSql;
import eo.access.internal.type.ColumnType;
import eo.control.EOKeyPath;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.Field;
import org.jspecify.annotations.Nullable;

/**
 * What a bulk update assigns in one table, with slots for its values.
 *
 * @param whole the entity that the computed values start at. The table may be a part of it, or of a sub-entity.
 */
record SetClause(EOEntity table, EOEntity whole, List<Assignment> assignments) {
    /** The value is an argument, unless it is computed. */
    record Assignment(
            EOAttribute column, int argument, @Nullable Term computed) {}

    /** Adds the values to a query's arguments. */
    static SetClause of(EOEntity table, EOEntity whole, Map<EOAttribute, @Nullable Object> values, BoundQuery query) {
        List<Assignment> assignments = new ArrayList<>();
        values.forEach((column, value) -> assignments.add(
                value instanceof EOKeyPath formula
                        ? new Assignment(column, 0, query.withSlots(Terms.of(formula), whole))
                        : new Assignment(column, query.add(value), null)));
        return new SetClause(table, whole, List.copyOf(assignments));
    }

    RenderedSql update(Dialect dialect, RenderedSql.Placeholders placeholders, Condition where) {
        Map<Field<Object>, Field<?>> computed = new LinkedHashMap<>();
        Map<Field<Object>, Field<?>> values = new LinkedHashMap<>();
        for (Assignment each : assignments) {
            Field<Object> value = each.computed() == null
                    ? placeholders.of(each.argument(), each.column())
                    : fitted(
                            computed(each.computed(), dialect, placeholders),
                            ValueType.of(each.computed(), whole),
                            each.column(),
                            dialect);
            (each.computed() == null ? values : computed)
                    .put(dialect.column(each.column()), AttributeSql.toWrite(dialect, each.column(), value));
        }
        EOAttribute version = mappingOf(table).tableVersion();
        if (version != null) {
            values.put(dialect.column(version), WriteShape.nextVersion(dialect, version));
        }
        RenderedSql update = placeholders.render(
                dialect,
                dialect.update(
                        dialect.table(table), dialect.columns(table.primaryKeyAttributes()), computed, values, where));
        return computed.isEmpty() ? update : dialect.computingValues(update);
    }

    private static Field<Object> fitted(Field<Object> value, ValueType type, EOAttribute attribute, Dialect dialect) {
        Column column = dialect.known.columnOf(attribute);
        if (type.isFloating() && typeOf(attribute).isExact()) {
            // All products round half of a decimal up, and only some half of a double.
            return dialect.functions().decimal(value, Functions.MAX_SCALE);
        }
        return column != null && typeOf(attribute) == ColumnType.STRING && mappingOf(attribute).writeFormat == null
                ? dialect.functions().textFor(column, value)
                : value;
    }

    private Field<Object> computed(Term term, Dialect dialect, RenderedSql.Placeholders placeholders) {
        Joins target = Joins.target(dialect, table);
        if (table.equals(whole)) {
            return target.correlatedValue(new TermSql(target, placeholders).of(term));
        }
        return new TermSql(target, placeholders, whole, part -> {
                    if (part instanceof Term.Key key
                            && mappingOf(table).propertyNamed(key.path().toString()) instanceof EOAttribute column) {
                        return TermSql.of(target, column);
                    } else if (!(part instanceof Term.Key || part instanceof Term.OfList)) {
                        return null;
                    }
                    Joins row = target.beside(whole);
                    return row.valueWhere(
                            new TermSql(row, placeholders).of(part),
                            Dialect.allEqual(
                                    row.columns(whole.primaryKeyAttributes()),
                                    target.columns(table.primaryKeyAttributes())));
                })
                .of(term);
    }
}
