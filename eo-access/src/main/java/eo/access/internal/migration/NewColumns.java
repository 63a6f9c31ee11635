package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Plans the columns that existing tables lack. */
record NewColumns(Dialect dialect, Ddl ddl, StoredRows rows, Plan plan) {
    private static final String NEEDS_VALUES =
            "is missing. It is required and has no default, and the table has rows. Give it a default, or fill it";

    /** What the rows that exist get in a new column. */
    static @Nullable Field<Object> fillingOf(Dialect dialect, EOAttribute attribute) {
        Field<Object> given = dialect.columnSql().defaultOf(attribute);
        return given == null && attribute.isVersion() ? DSL.field("1") : given;
    }

    void add(TableComparison table, EOAttribute attribute) {
        TableLayout layout = table.layout;
        Field<Object> filling = fillingOf(dialect, attribute);
        Query statement = ddl.addColumn(layout, attribute, layout.allowsNull(attribute), filling);
        if (table.isView()) {
            holdBack(layout, attribute, "is missing. Add it to the view", List.of());
        } else if (attribute.isMadeByInsertion()) {
            holdBack(layout, attribute, "is missing, and is to be the primary key", List.of(plan.render(statement)));
        } else if (filling != null && !dialect.columnSql().addsWithDefault(attribute)) {
            addAndFill(layout, attribute, filling);
        } else if (filling != null || attribute.allowsNull() || !rows.any(table)) {
            plan.add(statement);
        } else if (layout.allowsNull(attribute)) {
            addForSubEntity(table, attribute, statement);
        } else {

            holdBack(
                    layout,
                    attribute,
                    NEEDS_VALUES,
                    List.of(
                            plan.render(ddl.addColumn(layout, attribute, true, null)),
                            plan.fill(layout, attribute, DSL.noCondition()),
                            dialect.columnSql()
                                    .setNullability(
                                            dialect.tableName(layout.tableName()), ddl.describe(layout, attribute))));
        }
    }

    private void addAndFill(TableLayout layout, EOAttribute attribute, Field<Object> filling) {
        plan.add(ddl.addColumn(layout, attribute, true, null));
        plan.add(dialect.withoutIndex(RenderedSql.plain(
                        plan.render(dialect.dsl
                                .update(dialect.table(layout.entity))
                                .set(Map.of(dialect.column(attribute), filling))),
                        0))
                .text());
        plan.add(dialect.columnSql()
                .setDefault(
                        dialect.tableName(layout.tableName()),
                        ddl.describe(layout, attribute).defaultingTo(dialect.dsl.renderInlined(filling))));
    }

    /** Its column allows null for the other rows. */
    private void addForSubEntity(TableComparison table, EOAttribute attribute, Query statement) {
        EOEntity owner = table.layout.parts.stream()
                .filter(part -> mappingOf(part).counterpartOf(attribute) != null)
                .map(part -> lineageOf(part).whole)
                .max(Comparator.comparing(entity -> lineageOf(entity).concrete.size()))
                .orElseThrow();
        rows.ofKind(table, owner)
                .ifPresentOrElse(
                        own -> holdBack(
                                table.layout,
                                attribute,
                                NEEDS_VALUES,
                                List.of(plan.render(statement), plan.fill(table.layout, attribute, own))),
                        () -> plan.add(statement));
    }

    private void holdBack(TableLayout table, EOAttribute attribute, String what, List<String> sql) {
        plan.holdBack(table.entity, attribute);
        plan.decide(SchemaCheck.aboutColumn(table, attribute, what), sql);
    }
}
