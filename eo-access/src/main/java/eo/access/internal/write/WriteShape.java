package eo.access.internal.write;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.AttributeSql;
import eo.access.internal.type.ColumnType;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The INSERT, UPDATE or DELETE of one row. Its arguments are the new value of each attribute, and then the baseline's.
 *
 * @param written the attributes that it sets
 * @param unset those that an insert leaves to their defaults
 * @param checked whether it matches the locking columns, and not the key alone
 * @param alsoChecked the other attributes that it matches
 */
record WriteShape(
        EOEntity entity,
        Kind kind,
        List<EOAttribute> written,
        List<EOAttribute> unset,
        boolean checked,
        List<EOAttribute> alsoChecked)
        implements StatementCache.Shape {
    enum Kind {
        INSERT,
        UPDATE,
        DELETE
    }

    static WriteShape of(RowWrite write, List<EOAttribute> unset) {
        EOEntity entity = write.entity();
        if (write.change() instanceof EORowChange.Update update) {
            List<EOAttribute> changed = new ArrayList<>();
            for (EOAttribute attribute : entity.attributes()) {
                if (!attribute.isReadOnly() && LinkColumns.changes(update, attribute)) {
                    changed.add(attribute);
                }
            }
            return new WriteShape(entity, Kind.UPDATE, changed, unset, write.checked(), write.alsoChecked());
        } else if (write.change() instanceof EORowChange.Delete) {
            return new WriteShape(entity, Kind.DELETE, List.of(), unset, write.checked(), write.alsoChecked());
        }
        List<EOAttribute> all = entity.attributes();
        return new WriteShape(
                entity,
                Kind.INSERT,
                mappingOf(entity).identity() == null && !mappingOf(entity).isReadBack() && unset.isEmpty()
                        ? all
                        : all.stream()
                                .filter(attribute -> !attribute.isMadeByInsertion()
                                        && attribute.isInsertable()
                                        && mappingOf(attribute).hasColumn
                                        && !unset.contains(attribute))
                                .toList(),
                unset,
                false,
                List.of());
    }

    WriteShape unchecked() {
        return new WriteShape(entity, kind, written, unset, false, List.of());
    }

    /** The insert with values for these too. */
    WriteShape stating(Set<EOAttribute> more) {
        return more.isEmpty()
                ? this
                : new WriteShape(
                        entity,
                        kind,
                        Stream.concat(written.stream(), more.stream()).toList(),
                        unset.stream().filter(each -> !more.contains(each)).toList(),
                        checked,
                        alsoChecked);
    }

    /** Whether an insert leaves some of the key to the database. */
    boolean leavesKey() {
        return mappingOf(entity).identity() != null
                || (!unset.isEmpty() && !Collections.disjoint(unset, entity.primaryKeyAttributes()));
    }

    /** A row that is only to be checked needs no statement but the one that locks it. */
    boolean writesNothing() {
        return kind == Kind.UPDATE && written.isEmpty();
    }

    @Nullable
    Object[] arguments(RowWrite write) {
        int count = entity.attributes().size();
        EOSnapshot before = write.before();
        @Nullable Object[] arguments = new Object[before == null ? count : 2 * count];
        for (EOAttribute attribute : written) {
            arguments[attribute.index()] = write.change().row().valueOf(attribute);
        }
        for (int i = 0; before != null && i < count; i++) {
            arguments[count + i] = before.valueOf(entity.attributes().get(i));
        }
        return arguments;
    }

    @Override
    public RenderedSql render(Dialect dialect) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        Map<Field<Object>, Field<?>> values = new LinkedHashMap<>();
        written.forEach(attribute -> values.put(
                dialect.column(attribute),
                AttributeSql.toWrite(dialect, attribute, placeholders.of(attribute.index(), attribute))));
        for (EOAttribute attribute : unset) {
            Column column = dialect.known.columnOf(attribute);
            Field<Object> models = column == null || column.isFilled()
                    ? null
                    : dialect.columnSql().defaultOf(attribute);
            if (models != null) {
                values.put(
                        dialect.column(attribute),
                        dialect.known.crossingOf(attribute).toWrite(models));
            }
        }
        EOAttribute version = mappingOf(entity).tableVersion();
        if (version != null && mappingOf(entity).counterpartOf(version) == null) {
            // Another entity of this table is checked by it.
            values.put(dialect.column(version), kind == Kind.INSERT ? DSL.field("1") : nextVersion(dialect, version));
        }
        Table<?> table = dialect.table(entity);
        if (kind == Kind.INSERT && values.isEmpty()) {
            values.put(dialect.column(mappingOf(entity).storedAttributes().get(0)), DSL.defaultValue());
        }
        Query query = switch (kind) {
            case INSERT -> dialect.dsl.insertInto(table).set(values);
            case UPDATE -> dialect.dsl.update(table).set(values).where(stillAsRead(dialect, placeholders));
            case DELETE -> dialect.dsl.deleteFrom(table).where(stillAsRead(dialect, placeholders));
        };
        return placeholders.render(dialect, query);
    }

    /** A counter at the end of its range starts again, as it does in Java. */
    static Field<?> nextVersion(Dialect dialect, EOAttribute version) {
        long greatest = version.valueClass() == Byte.class
                ? Byte.MAX_VALUE
                : typeOf(version) == ColumnType.SHORT
                        ? Short.MAX_VALUE
                        : typeOf(version) == ColumnType.INTEGER ? Integer.MAX_VALUE : Long.MAX_VALUE;
        return DSL.field("case when {0} < " + greatest + " then {0} + 1 else 1 end", dialect.column(version));
    }

    private List<Condition> stillAsRead(Dialect dialect, RenderedSql.Placeholders placeholders) {
        List<Condition> conditions = new ArrayList<>();
        for (EOAttribute attribute : entity.attributes()) {
            Field<Object> column = dialect.known.crossingOf(attribute).toCompare(dialect.column(attribute));
            Field<Object> read = placeholders.of(entity.attributes().size() + attribute.index(), attribute);
            if (mappingOf(attribute).primaryKey) {
                conditions.add(column.eq(read));
                if (dialect.shiftsWithSession(attribute)) {
                    conditions.add(Dialect.isNear(dialect.column(attribute), read, true));
                    conditions.add(Dialect.isNear(dialect.column(attribute), read, false));
                }
            } else if (checked && (mappingOf(entity).isAlwaysCompared(attribute) || alsoChecked.contains(attribute))) {
                conditions.add(dialect.holds(
                        AttributeSql.wrapped(mappingOf(attribute).readFormat, column), typeOf(attribute), read));
            }
        }
        return conditions;
    }
}
