package eo.access.internal.write;

import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.AttributeSql;
import eo.access.internal.select.Conditions;
import eo.access.internal.select.Joins;
import eo.control.EOQualifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a change by qualifier. The qualifier has slots; the values to set are the arguments after them.
 *
 * @param join null for the entity's own table
 */
record BulkShape(
        EOEntity entity,
        EOQualifier qualifier,
        List<EOAttribute> written,
        int firstValue,
        @Nullable EORelationship join)
        implements StatementCache.Shape {
    @Override
    public RenderedSql render(Dialect dialect) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        if (join != null) {
            Joins root = Joins.root(dialect, entity);
            Condition matches = new Conditions(root, placeholders).of(qualifier);
            List<Field<Object>> key = root.columns(entity.primaryKeyAttributes());
            // Locked, so that no row loses its links and then stops matching.
            return placeholders.render(
                    dialect,
                    dialect.deleteAmong(
                            dialect.table(join.destination()),
                            dialect.columns(requireNonNull(join.inverse()).foreignKeyAttributes()),
                            DSL.sql(
                                    "{0}" + dialect.forUpdate(Joins.ROOT, null),
                                    DSL.select(IntStream.range(0, key.size())
                                                    .mapToObj(i -> key.get(i)
                                                            .as(Dialect.keyFields(key.size())
                                                                    .get(i)))
                                                    .toList())
                                            .from(root.from())
                                            .where(matches))));
        }
        Joins target = Joins.target(dialect, entity);
        Condition matches = target.correlated(new Conditions(target, placeholders).of(qualifier));
        if (written.isEmpty()) {
            return placeholders.render(
                    dialect, dialect.dsl.deleteFrom(dialect.table(entity)).where(matches));
        }
        return placeholders.render(
                dialect,
                dialect.dsl
                        .update(dialect.table(entity))
                        .set(assignments(dialect, entity, written, firstValue, placeholders))
                        .where(matches));
    }

    static Map<Field<Object>, Field<?>> assignments(
            Dialect dialect,
            EOEntity entity,
            List<EOAttribute> written,
            int firstValue,
            RenderedSql.Placeholders placeholders) {
        Map<Field<Object>, Field<?>> values = new LinkedHashMap<>();
        written.forEach(attribute -> values.put(
                dialect.column(attribute),
                AttributeSql.toWrite(dialect, attribute, placeholders.of(firstValue + values.size(), attribute))));
        EOAttribute version = mappingOf(entity).tableVersion();
        if (version != null) {
            values.put(dialect.column(version), WriteShape.nextVersion(dialect, version));
        }
        return values;
    }
}
