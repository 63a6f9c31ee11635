package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.BoundQuery.Slot;
import eo.access.internal.type.ColumnType;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jooq.Field;
import org.jooq.SelectQuery;
import org.jooq.SortField;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The SELECT of a fetch specification, whose qualifier has slots for values.
 *
 * @param columns empty for whole rows
 */
public record SelectShape(
        EOEntity entity,
        boolean deep,
        List<EOProjection> columns,
        EOQualifier qualifier,
        List<EOSortOrdering> orderings,
        @Nullable Slot limit,
        @Nullable Slot offset,
        @Nullable Duration lockTimeout)
        implements StatementCache.Shape {

    /** The SELECT of rows by primary key. It locks them in key order, as saves do. */
    public record ByKeys(
            EOEntity entity,
            List<@Nullable Object> keys,
            boolean locking,
            @Nullable Duration timeout) implements StatementCache.Shape {
        @Override
        public RenderedSql render(Dialect dialect) {
            RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
            Joins root = Joins.root(dialect, entity);
            List<EOAttribute> key = entity.primaryKeyAttributes();
            SelectQuery<?> select = dialect.dsl.selectQuery();
            select.addSelect(root.wholeRow());
            KeyJoin join = locking ? null : KeyJoin.of(root, key, keys);
            if (join != null) {
                join.addTo(select, root, placeholders);
            } else {
                select.addFrom(root.from());
                select.addConditions(new Conditions(root, placeholders).in(root, key, keys));
            }
            select.addOrderBy(root.columns(locking ? key : List.of()));
            return placeholders
                    .render(dialect, select)
                    .followedBy(locking ? dialect.forUpdate(Joins.ROOT, timeout) : "");
        }
    }

    @Override
    public RenderedSql render(Dialect dialect) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        Joins root = Joins.root(dialect, entity).withSubEntities(deep);
        SelectQuery<?> select = dialect.dsl.selectQuery();
        select.addSelect(
                columns.isEmpty()
                        ? root.wholeRow()
                        : columns.stream().map(column -> field(root, column)).toList());
        KeyJoin join = lockTimeout == null ? KeyJoin.of(root, qualifier) : null;
        if (join == null && !qualifier.equals(EOQualifier.all())) {
            select.addConditions(new Conditions(root, placeholders).of(qualifier));
        }
        List<? extends Field<?>> unique = root.columns(entity.primaryKeyAttributes());
        if (columns.stream().anyMatch(column -> column.kind() != EOProjection.Kind.VALUE)) {
            unique = columns.stream()
                    .filter(column -> column.kind() == EOProjection.Kind.VALUE)
                    .map(column -> field(root, column))
                    .toList();
            unique.forEach(select::addGroupBy);
        }
        Set<Field<?>> sorted = new HashSet<>();
        orderings.forEach(ordering -> select.addOrderBy(sortField(root, ordering, sorted)));
        if (limit != null || offset != null || lockTimeout != null) {
            unique.stream().filter(sorted::add).forEach(select::addOrderBy);
        }
        if (limit != null) {
            select.addLimit(placeholders.count(limit.argument()));
        }
        if (offset != null) {
            select.addOffset(placeholders.count(offset.argument()));
        }
        // Last, because the conditions and orderings add the joins.
        if (join != null) {
            join.addTo(select, root, placeholders);
        } else {
            select.addFrom(root.from());
        }
        return placeholders
                .render(dialect, select)
                .followedBy(
                        lockTimeout == null || lineageOf(entity).isMapped()
                                ? ""
                                : dialect.forUpdate(Joins.ROOT, lockTimeout));
    }

    static EOAttribute attributeAt(EOEntity entity, EOKeyPath keyPath) {
        List<EOPropertyDescription> path = keyPath.propertiesFrom(entity);
        return (EOAttribute) path.get(path.size() - 1);
    }

    private Joins ownerOf(Joins root, EOKeyPath keyPath) {
        Joins owner = root;
        for (EOPropertyDescription step : keyPath.propertiesFrom(entity)) {
            owner = step instanceof EORelationship toOne ? owner.join(toOne) : owner;
        }
        return owner;
    }

    private Field<?> field(Joins root, EOProjection column) {
        EOKeyPath path = column.keyPath();
        if (path == null) {
            return DSL.count();
        }
        EOAttribute attribute = attributeAt(entity, path);
        Crossing crossing = root.dialect.known.crossingOf(attribute);
        Field<Object> stored = ownerOf(root, path).stored(attribute);
        // Rounding each number to a Float would spoil a sum.
        Field<Object> field = typeOf(attribute).isFloating() ? stored : crossing.toCompare(stored);
        return switch (column.kind()) {
            case VALUE -> crossing.toSelect(stored);
            case COUNT -> DSL.count(field);
            case SUM -> DSL.sum(field.coerce(BigDecimal.class));
            // The factor keeps MariaDB from rounding the mean to four places.
            case AVERAGE -> DSL.field("avg({0} * 1e0)", field);
            case MIN, MAX ->
                crossing.toSelect(root.dialect
                        .extreme(stored, typeOf(attribute), column.kind() == EOProjection.Kind.MAX)
                        .coerce(Object.class));
        };
    }

    private SortField<?> sortField(Joins root, EOSortOrdering ordering, Set<Field<?>> sorted) {
        Joins owner = ownerOf(root, ordering.keyPath());
        EOAttribute attribute = attributeAt(entity, ordering.keyPath());
        Crossing crossing = root.dialect.known.crossingOf(attribute);
        Field<?> field = ordering.isCaseInsensitive() && typeOf(attribute) == ColumnType.STRING
                ? DSL.lower(owner.text(attribute))
                : attribute.valueClass().isEnum() && typeOf(attribute) == ColumnType.STRING && columns.isEmpty()
                        ? root.dialect.byName(owner.column(attribute))
                        : !columns.isEmpty() && crossing.compared() != null
                                ? crossing.toSelect(owner.stored(attribute))
                                // Its own order is that of the instants, and an index has that.
                                : root.dialect.shiftsWithSession(attribute)
                                        ? owner.stored(attribute)
                                        : owner.column(attribute);
        sorted.add(field);
        // Saying where nulls go can keep a database from using an index, so it is said only where it changes something.
        if ((!attribute.allowsNull() && owner == root) || root.dialect.sortsNullsFirst()) {
            return ordering.isAscending() ? field.asc() : field.desc();
        }
        return ordering.isAscending() ? field.asc().nullsFirst() : field.desc().nullsLast();
    }
}
