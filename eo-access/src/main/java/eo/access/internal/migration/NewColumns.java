package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import eo.access.internal.type.SqlType;
import java.util.List;
import java.util.Set;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Plans the columns that existing tables lack. */
record NewColumns(Dialect dialect, Ddl ddl, StoredRows rows, Plan plan) {
    /** What the rows that exist get in a new column. */
    static @Nullable Field<Object> fillingOf(Dialect dialect, EOAttribute attribute) {
        Field<Object> given = dialect.defaultOf(attribute);
        return given == null && attribute.isVersion() ? DSL.field("1") : given;
    }

    void add(TableComparison table, EOAttribute attribute) {
        TableLayout layout = table.layout;
        Field<Object> filling = fillingOf(dialect, attribute);
        Query statement = ddl.addColumn(layout, attribute, layout.allowsNull(attribute), filling);
        if (table.isView()) {
            holdBack(layout, attribute, "is missing. Add it to the view", List.of());
        } else if (mappingOf(attribute).primaryKey
                && (table.otherPrimaryKey().isPresent() || attribute.isMadeByInsertion() || rows.any(table))) {
            holdBack(layout, attribute, "is missing, and is part of the primary key", List.of(plan.render(statement)));
        } else if (filling == null && !layout.allowsNull(attribute) && rows.any(table)) {
            Column filled = new Column(
                    dialect.column(attribute).getName(),
                    SqlType.OTHER,
                    ddl.declarationOf(ddl.dataType(layout, attribute)),
                    0,
                    0,
                    null,
                    Set.of(Column.Trait.REQUIRED),
                    "");
            holdBack(
                    layout,
                    attribute,
                    "is missing. It is required and has no default, and the table has rows. Give it a default, or fill it",
                    List.of(
                            plan.render(ddl.addColumn(layout, attribute, true, null)),
                            plan.fill(layout, attribute),
                            dialect.columnChanges().setNullability(dialect.tableName(layout.tableName()), filled)));
        } else {
            plan.add(statement);
        }
    }

    private void holdBack(TableLayout table, EOAttribute attribute, String what, List<String> sql) {
        plan.holdBack(table.entity, attribute);
        plan.decide(SchemaCheck.aboutColumn(table, attribute, what), sql);
    }
}
