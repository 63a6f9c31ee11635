package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Index;
import eo.access.internal.dialect.ColumnSql;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableComparison.Flaw;
import eo.access.internal.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Plans the changes of one column that exists. */
final class ColumnUpdate {
    private final Dialect dialect;
    private final ColumnSql changes;
    private final Ddl ddl;
    private final StoredRows rows;
    private final Plan plan;
    private final TableComparison table;
    private final Name tableName;
    /** These come last, since on MariaDB each declares the whole column as it will be by then. */
    private final List<Runnable> decisions = new ArrayList<>();
    /** As it is after the statements so far. */
    private Column column;

    private @Nullable String otherClauses;

    ColumnUpdate(Ddl ddl, StoredRows rows, Plan plan, TableComparison table, Column column) {
        this.dialect = rows.dialect();
        this.changes = dialect.columnSql();
        this.ddl = ddl;
        this.rows = rows;
        this.plan = plan;
        this.table = table;
        this.tableName = dialect.tableName(table.layout.tableName());
        this.column = column;
    }

    void planFor(EOAttribute attribute) {
        Set<Flaw> flaws = table.flawsOf(attribute, column);
        if (table.isView()) {
            flaws.forEach(flaw -> decide(
                    attribute,
                    SchemaCheck.describe(flaw, attribute, column) + ". Change the view or the model",
                    List.of()));
            return;
        } else if (flaws.contains(Flaw.OTHER_TYPE)) {
            convert(attribute);
            return;
        }
        // A new default may need the wider type.
        if (widen(attribute, flaws.contains(Flaw.TOO_NARROW))) {
            setDefault(attribute);
        }
        if (flaws.contains(Flaw.REFUSES_NULL)) {
            allowNull(attribute);
        }
        plan.note(table.layout.entity, attribute, column);
        decisions.forEach(Runnable::run);
        suggestNotNull(attribute);
        if (flaws.contains(Flaw.DOES_NOT_COUNT)) {
            decide(
                    attribute,
                    "is no identity column. Make it one, once its other writers are ready for that",
                    changes.addCounter(tableName, whole(), rows.greatest(table, attribute) + 1));
        } else if (mappingOf(attribute).primaryKey
                && column.is(Column.Trait.GENERATED)
                && column.is(Column.Trait.COUNTS)
                && !attribute.isMadeByInsertion()
                && table.layout.takesInserts()) {
            decide(attribute, "takes no key but the database's own. Declare it as an identity", List.of());
        }
    }

    /** For one that no attribute fills, though it needs a value. */
    void reportUnfilled() {
        plan.decide(
                SchemaCheck.sentence(
                        table.layout.entityName(),
                        SchemaCheck.describeUnfilled(table.layout, column)
                                + ". Add one, give the column a default, or let it be null"),
                table.isView() ? List.of() : List.of(setRequired(false)));
    }

    /** The default is put aside meanwhile, since the database would not convert it. */
    private void convert(EOAttribute attribute) {
        Column other = new Column(
                column.name(),
                column.type(),
                ddl.declarationOf(ddl.dataType(table.layout, attribute)),
                0,
                0,
                null,
                column.traits(),
                column.clauses().replaceFirst("^ collate \\S+", ""));
        List<String> sql = new ArrayList<>(changes.convert(tableName, other));
        if (column.defaultSql() != null) {
            String constant = column.defaultConstant();
            sql.add(0, changes.setDefault(tableName, other));
            sql.add(changes.setDefault(
                    tableName,
                    other.defaultingTo(
                            constant == null ? "<value>" : dialect.dsl.renderInlined(DSL.inline(constant)))));
        }
        plan.holdBack(table.layout.entity, attribute);
        decide(
                attribute,
                SchemaCheck.describe(Flaw.OTHER_TYPE, attribute, column) + ". Its values have to be converted",
                sql);
    }

    /** Returns whether the column will be wide enough. */
    private boolean widen(EOAttribute attribute, boolean isTooNarrow) {
        boolean isWidest = column.type() == SqlType.DECIMAL && column.size() >= dialect.maxDigits();
        DataType<?> wider =
                isWidest ? null : Widening.of(mappingOf(attribute), column, dialect.dataType(attribute, false));
        if (wider == null) {
            if (isTooNarrow) {
                decide(
                        attribute,
                        SchemaCheck.describe(Flaw.TOO_NARROW, attribute, column) + ". Change its type or the model",
                        List.of());
            }
            return !isTooNarrow;
        }
        String declaration = ddl.declarationOf(wider) + Widening.modifiersOf(column);
        String risk = riskOfWidening(mappingOf(attribute), declaration);
        String problem = "is " + column.declaration() + ", and the model needs " + declaration
                + ". It is left as it is, since " + risk;
        if (risk == null) {
            setType(declaration).forEach(plan::add);
        } else {
            decisions.add(() -> decide(attribute, problem, setType(declaration)));
        }
        return risk == null;
    }

    private @Nullable String riskOfWidening(AttributeMapping wanted, String declaration) {
        String risk = Widening.riskFor(column, wanted);
        if (risk != null) {
            return risk;
        } else if (wanted.large && isIndexed(index -> true)) {
            return "an index has it";
        } else if (table.isSpread()) {
            return "the table has partitions";
        } else if (table.indexes.stream()
                .anyMatch(index -> index.columns().contains(column.name()) && !fits(index, declaration))) {
            return "an index would be too wide";
        } else if (ask(
                catalogue -> catalogue.pinsType(requireNonNull(table.actual).name(), column.name()))) {
            return "a view, a trigger or a foreign key depends on its type. Drop that first, and create it again afterwards";
        }
        return riskOfRepeating();
    }

    private boolean fits(Index index, String declaration) {
        return changes.canIndex(
                index.columns().stream()
                        .map(name -> name.equals(column.name())
                                ? column.declaredAs(declaration)
                                : plan.columnOf(table, name))
                        .toList(),
                index.primary(),
                index.unique());
    }

    private @Nullable String riskOfRepeating() {
        return column.is(Column.Trait.GARBLED_DEFAULT)
                ? "its default may have characters that the catalogue cannot show"
                : null;
    }

    private void setDefault(EOAttribute attribute) {
        Field<Object> given = dialect.columnSql().defaultOf(attribute);
        if (given != null
                && (!column.isFilled() || new StoredDefaults(dialect, rows.link()).differ(attribute, column))) {
            column = column.defaultingTo(dialect.dsl.renderInlined(given));
            plan.add(changes.setDefault(tableName, whole()));
        }
    }

    private void allowNull(EOAttribute attribute) {
        String risk = column.is(Column.Trait.DOMAIN)
                ? "it has the type of a domain"
                : column.is(Column.Trait.COUNTS)
                        ? "it counts"
                        : isIndexed(Index::primary) ? "it is in the table's primary key" : riskOfRepeating();
        if (risk == null) {
            plan.add(setRequired(false));
        } else {
            decisions.add(() -> decide(
                    attribute,
                    "needs a value, and the model allows null. It is left as it is, since " + risk,
                    List.of(setRequired(false))));
        }
    }

    /** A key that other rows may lack, or that of a join table, is required only of our own rows. */
    private void suggestNotNull(EOAttribute attribute) {
        if (!table.layout.allowsNull(attribute)
                && !column.is(Column.Trait.REQUIRED)
                && table.layout.takesInserts()
                && !attribute.isReadOnly()
                && (!mappingOf(attribute).primaryKey || table.lacksPrimaryKey())) {
            decide(
                    attribute,
                    "allows null, and the model does not. Forbid it, if no other writer needs it",
                    List.of(plan.fill(table.layout, attribute, DSL.noCondition()), setRequired(true)));
        }
    }

    private List<String> setType(String declaration) {
        column = column.declaredAs(declaration);
        return changes.setType(tableName, whole());
    }

    private String setRequired(boolean required) {
        column = column.requiring(required);
        return changes.setNullability(tableName, whole());
    }

    /** With all that a change has to repeat. */
    private Column whole() {
        if (otherClauses == null) {
            otherClauses = ask(catalogue -> catalogue.otherClausesOf(requireNonNull(table.actual), column.name()));
        }
        return column.with(otherClauses);
    }

    private boolean isIndexed(Predicate<Index> kind) {
        return table.indexes.stream()
                .filter(kind)
                .anyMatch(index -> index.columns().contains(column.name()));
    }

    private <T> T ask(BorrowedConnection.Call<Catalogue, T> question) {
        return rows.link().inspect(connection -> question.on(dialect.catalogue(connection)));
    }

    private void decide(EOAttribute attribute, String what, List<String> sql) {
        plan.decide(SchemaCheck.aboutColumn(table.layout, attribute, what), sql);
    }
}
