package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Index;
import eo.access.internal.dialect.ColumnChanges;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import eo.access.internal.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Plans the columns of the tables that exist. */
final class ColumnSteps {
    private final Dialect dialect;
    private final ColumnChanges changes;
    private final Ddl ddl;
    private final StoredRows rows;
    private final Plan plan;

    ColumnSteps(Dialect dialect, Ddl ddl, StoredRows rows, Plan plan) {
        this.dialect = dialect;
        this.changes = dialect.columnChanges();
        this.ddl = ddl;
        this.rows = rows;
        this.plan = plan;
    }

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
            holdBack(table, attribute, "is missing. Add it to the view", List.of());
        } else if (mappingOf(attribute).primaryKey
                && (table.otherPrimaryKey().isPresent() || attribute.isMadeByInsertion() || rows.any(table))) {
            holdBack(table, attribute, "is missing, and is part of the primary key", List.of(plan.render(statement)));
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
                    table,
                    attribute,
                    "is missing. It is required and has no default, and the table has rows. Give it a default, or fill it",
                    List.of(
                            plan.render(ddl.addColumn(layout, attribute, true, null)),
                            fill(table, attribute),
                            changes.setNullability(nameOf(table), filled)));
        } else {
            plan.add(statement);
        }
    }

    void change(TableComparison table, EOAttribute attribute, Column column) {
        Set<TableComparison.Flaw> flaws = table.flawsOf(attribute, column);
        if (table.isView()) {
            flaws.forEach(flaw -> decide(
                    table,
                    attribute,
                    SchemaCheck.describe(flaw, attribute, column) + ". Change the view or the model",
                    List.of()));
            return;
        } else if (flaws.contains(TableComparison.Flaw.OTHER_TYPE)) {
            Column other = new Column(
                    column.name(),
                    column.type(),
                    ddl.declarationOf(ddl.dataType(table.layout, attribute)),
                    0,
                    0,
                    null,
                    column.traits(),
                    "");
            holdBack(
                    table,
                    attribute,
                    SchemaCheck.describe(TableComparison.Flaw.OTHER_TYPE, attribute, column)
                            + ". Its values have to be converted",
                    changes.setType(nameOf(table), other));
            return;
        }
        Column now = setDefault(table, attribute, column);
        if (flaws.contains(TableComparison.Flaw.REFUSES_NULL)) {
            now = allowNull(table, attribute, now);
        }
        // The type comes last, since what is left to decide must declare the column as it will be by then.
        now = widen(table, attribute, now, flaws.contains(TableComparison.Flaw.TOO_NARROW));
        plan.note(table.layout.entity, attribute, now);
        if (!table.layout.allowsNull(attribute)
                && !now.is(Column.Trait.REQUIRED)
                && table.layout.takesInserts()
                && !attribute.isReadOnly()
                && (!mappingOf(attribute).primaryKey || table.lacksPrimaryKey())) {
            decide(
                    table,
                    attribute,
                    "allows null, and the model does not. Forbid it, if no other writer needs it",
                    List.of(
                            fill(table, attribute),
                            changes.setNullability(
                                    nameOf(table), whole(table, now).requiring(true))));
        }
        if (flaws.contains(TableComparison.Flaw.DOES_NOT_COUNT)) {
            decide(
                    table,
                    attribute,
                    "is no identity column. Make it one, once its other writers are ready for that",
                    List.of(changes.addCounter(nameOf(table), whole(table, now), rows.greatest(table, attribute) + 1)));
        }
    }

    private Column setDefault(TableComparison table, EOAttribute attribute, Column column) {
        Field<Object> given = dialect.defaultOf(attribute);
        if (given == null || (column.isFilled() && !hasOtherConstant(attribute, column))) {
            return column;
        }
        Column changed = column.defaultingTo(dialect.dsl.renderInlined(given));
        plan.add(changes.setDefault(nameOf(table), changed));
        return changed;
    }

    /** False where we cannot tell. */
    private static boolean hasOtherConstant(EOAttribute attribute, Column column) {
        Object given = requireNonNull(mappingOf(attribute).columnDefault).value();
        String constant = column.defaultConstant();
        if (given == null || constant == null || column.is(Column.Trait.GARBLED_DEFAULT)) {
            return false;
        }
        Object wanted = mappingOf(attribute).store(given);
        if (wanted instanceof Boolean yes) {
            return constant.matches(yes ? "(?i)0|false" : "(?i)1|true");
        } else if (wanted instanceof String text) {
            return column.type().isText() && !text.stripTrailing().equals(constant.stripTrailing());
        } else if (!typeOf(attribute).isExact() || !constant.matches("-?\\d+(\\.\\d+)?")) {
            return false;
        }
        BigDecimal number = new BigDecimal(wanted.toString());
        BigDecimal stored = new BigDecimal(constant);
        return stored.compareTo(number) != 0
                && (column.size() == 0 || stored.compareTo(number.setScale(column.scale(), RoundingMode.HALF_UP)) != 0);
    }

    private Column allowNull(TableComparison table, EOAttribute attribute, Column column) {
        String statement =
                changes.setNullability(nameOf(table), whole(table, column).requiring(false));
        String risk = column.is(Column.Trait.DOMAIN)
                ? "it has the type of a domain"
                : column.is(Column.Trait.COUNTS)
                        ? "it counts"
                        : isIndexed(table, column, Index::primary)
                                ? "it is in the table's primary key"
                                : riskOfRepeating(column);
        if (risk != null) {
            decide(
                    table,
                    attribute,
                    "needs a value, and the model allows null. It is left as it is, since " + risk,
                    List.of(statement));
            return column;
        }
        plan.add(statement);
        return column.requiring(false);
    }

    private Column widen(TableComparison table, EOAttribute attribute, Column column, boolean isTooNarrow) {
        AttributeMapping wanted = mappingOf(attribute);
        DataType<?> wider = Widening.of(wanted, column, dialect.dataType(attribute, false));
        if (wider == null) {
            if (isTooNarrow) {
                decide(
                        table,
                        attribute,
                        SchemaCheck.describe(TableComparison.Flaw.TOO_NARROW, attribute, column)
                                + ". Change its type or the model",
                        List.of());
            }
            return column;
        }
        String declaration = ddl.declarationOf(wider);
        List<String> statements =
                changes.setType(nameOf(table), whole(table, column).declaredAs(declaration));
        String risk = riskOfWidening(table, wanted, column);
        if (risk != null) {
            decide(
                    table,
                    attribute,
                    "is " + column.declaration() + ", and the model needs " + declaration
                            + ". It is left as it is, since " + risk,
                    statements);
            return column;
        }
        statements.forEach(plan::add);
        return column.declaredAs(declaration);
    }

    private @Nullable String riskOfWidening(TableComparison table, AttributeMapping wanted, Column column) {
        String risk = Widening.riskFor(column, wanted);
        if (risk != null) {
            return risk;
        } else if (wanted.large && isIndexed(table, column, index -> true)) {
            return "an index has it";
        } else if (rows.link()
                .inspect(connection -> dialect.catalogue(connection)
                        .pinsType(requireNonNull(table.actual).name(), column.name()))) {
            return "a view, a trigger or a foreign key depends on its type. Drop that first, and create it again afterwards";
        }
        return riskOfRepeating(column);
    }

    private static @Nullable String riskOfRepeating(Column column) {
        return column.is(Column.Trait.GARBLED_DEFAULT)
                ? "its default may have characters that the catalogue cannot show"
                : null;
    }

    /** One that no attribute fills, though it needs a value. */
    void reportUnfilled(TableComparison table, Column column) {
        plan.decide(
                SchemaCheck.sentence(
                        table.layout.entityName(),
                        SchemaCheck.describeUnfilled(table.layout, column)
                                + ". Add one, give the column a default, or let it be null"),
                table.isView()
                        ? List.of()
                        : List.of(changes.setNullability(
                                nameOf(table), whole(table, column).requiring(false))));
    }

    private static boolean isIndexed(TableComparison table, Column column, Predicate<Index> kind) {
        return table.indexes.stream()
                .filter(kind)
                .anyMatch(index -> index.columns().contains(column.name()));
    }

    /** With all that a change has to repeat. */
    private Column whole(TableComparison table, Column column) {
        return column.with(rows.link()
                .inspect(connection -> dialect.catalogue(connection)
                        .otherClausesOf(requireNonNull(table.actual).name(), column.name())));
    }

    private Name nameOf(TableComparison table) {
        return dialect.tableName(table.layout.tableName());
    }

    private String fill(TableComparison table, EOAttribute attribute) {
        return plan.render(dialect.dsl
                .update(dialect.table(table.layout.entity))
                .set(dialect.column(attribute), (Object) DSL.field("<value>"))
                .where(dialect.column(attribute).isNull()));
    }

    private void holdBack(TableComparison table, EOAttribute attribute, String what, List<String> sql) {
        plan.holdBack(table.layout.entity, attribute);
        decide(table, attribute, what, sql);
    }

    private void decide(TableComparison table, EOAttribute attribute, String what, List<String> sql) {
        plan.decide(SchemaCheck.aboutColumn(table.layout, attribute, what), sql);
    }
}
