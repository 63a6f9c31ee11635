package eo.access.internal.write;

import static java.util.Objects.requireNonNull;

import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.Conditions;
import eo.access.internal.select.Joins;
import eo.control.EOQualifier;
import java.util.List;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a change by qualifier. The qualifier has slots.
 *
 * @param set null for a delete
 * @param join null for the entity's own table
 */
record BulkShape(
        EOEntity entity,
        EOQualifier qualifier,
        @Nullable SetClause set,
        @Nullable EORelationship join) implements StatementCache.Shape {
    @Override
    public RenderedSql render(Dialect dialect) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        if (join != null) {
            Joins root = Joins.root(dialect, entity, qualifier);
            Condition matches = new Conditions(root, placeholders).of(qualifier);
            List<Field<Object>> key = root.columns(entity.primaryKeyAttributes());
            // Locked, so that no row loses its links and then stops matching.
            return placeholders.render(
                    dialect,
                    dialect.deleteAmong(
                            dialect.table(join.destination()),
                            dialect.columns(requireNonNull(join.inverse()).foreignKeyAttributes()),
                            DSL.select(IntStream.range(0, key.size())
                                            .mapToObj(i -> key.get(i)
                                                    .as(Dialect.keyFields(key.size())
                                                            .get(i)))
                                            .toList())
                                    .from(root.from())
                                    .where(matches),
                            root.forUpdate(null)));
        }
        Joins target = Joins.target(dialect, entity);
        Condition matches = target.correlated(new Conditions(target, placeholders).of(qualifier));

        return set != null
                ? set.update(dialect, placeholders, matches)
                : placeholders.render(
                        dialect,
                        dialect.delete(dialect.table(entity), dialect.columns(entity.primaryKeyAttributes()), matches));
    }
}
