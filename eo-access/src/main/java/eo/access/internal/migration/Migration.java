package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.model.Parts;
import eo.access.internal.schema.Comparison;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import eo.access.internal.write.TablesWithoutRollback;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.Name;

/** Plans what brings one database up to its models. Nothing is dropped or narrowed: such steps are left to a person. */
public final class Migration {
    private final Dialect dialect;
    private final Comparison comparison;
    private final Plan plan;
    private final Ddl ddl;
    private final StoredRows rows;
    /** Those that exist, or will. */
    private final List<TableComparison> tables = new ArrayList<>();

    private Migration(Dialect dialect, BorrowedConnection link, Comparison comparison) {
        this.dialect = dialect;
        this.comparison = comparison;
        this.plan = new Plan(dialect);
        this.rows = new StoredRows(dialect, link);
        this.ddl = new Ddl(
                dialect,
                (entity, attribute) -> Stream.concat(
                                lineageOf(entity).referencedTable().stream(), lineageOf(entity).parts.stream())
                        .filter(part -> mappingOf(part).propertyNamed(attribute.name()) != null)
                        .findFirst()
                        .map(part -> plan.columnOf(part, Parts.copyIn(part, attribute)))
                        .orElse(null));
    }

    public static Plan plan(Dialect dialect, BorrowedConnection link, Comparison comparison) {
        Migration migration = new Migration(dialect, link, comparison);
        migration.avoidTakenNames();
        migration.chooseTables();
        migration.createSchemas();
        migration.createKeySources();
        migration.changeColumns();
        migration.createTables();
        migration.addKeys();
        return migration.plan;
    }

    private void avoidTakenNames() {
        ddl.avoid(rows.link().inspect(connection -> {
            Catalogue catalogue = dialect.catalogue(connection);
            Set<String> schemas = new HashSet<>(catalogue.searchPath());
            comparison.tables().stream()
                    .map(table -> dialect.tableName(table.layout.tableName()))
                    .filter(Name::qualified)
                    .forEach(name -> schemas.add(requireNonNull(name.first())));
            return catalogue.keyNames(schemas);
        }));
    }

    /** An empty table in place of a view would answer each query wrongly. */
    private void chooseTables() {
        for (TableComparison table : comparison.tables()) {
            TableLayout layout = table.layout;
            if (table.actual == null && layout.primaryKey.isEmpty() && !layout.takesInserts()) {
                layout.columns().forEach(attribute -> plan.holdBack(layout.entity, attribute));
                plan.decide(
                        SchemaCheck.sentence(
                                layout.entityName(),
                                layout.tableName() + " is missing. Create the view, or the table if it is one"),
                        List.of(plan.render(ddl.createTable(layout))));
            } else {
                tables.add(table);
            }
            table.unfitEngine()
                    .ifPresent(engine -> plan.decide(
                            SchemaCheck.sentence(
                                    layout.entityName(), TablesWithoutRollback.describe(layout.tableName(), engine)),
                            List.of("alter table " + dialect.dsl.render(dialect.table(layout.entity))
                                    + " engine = InnoDB")));
        }
    }

    private void createSchemas() {
        ddl.createSchemas(
                        Stream.concat(
                                comparison.missingSequences.keySet().stream(),
                                tables.stream()
                                        .filter(table -> table.actual == null)
                                        .map(table -> table.layout.tableName())),
                        () -> rows.link()
                                .inspect(connection ->
                                        dialect.catalogue(connection).reachableSchemas()))
                .forEach(plan::add);
    }

    /** Before the tables, whose defaults may use them. */
    private void createKeySources() {
        comparison.missingSequences.forEach((sequence, roots) -> plan.add(ddl.createSequence(
                sequence, roots.stream().mapToLong(this::greatestKey).max().orElse(0))));
        if (comparison.lacksKeyTable()) {
            plan.add(KeyTable.create(dialect));
        }
        comparison.refusals.forEach(
                refusal -> plan.decide(SchemaCheck.sentence(refusal.entityName(), refusal.what()), List.of()));
    }

    private long greatestKey(EOEntity root) {
        return lineageOf(root).concrete.stream()
                .map(member -> lineageOf(member).parts.get(0))
                .mapToLong(part -> {
                    TableComparison table = comparison.tableOf(part);
                    return table == null
                            ? 0
                            : rows.greatest(
                                    table, Parts.copyIn(part, mappingOf(root).mainKey()));
                })
                .max()
                .orElse(0);
    }

    /** New columns come last, since a foreign key may be declared as a key is that was widened. */
    private void changeColumns() {
        NewColumns newColumns = new NewColumns(dialect, ddl, rows, plan);
        List<Runnable> additions = new ArrayList<>();
        for (TableComparison table : tables) {
            for (EOAttribute attribute : table.layout.columns()) {
                Column column = table.columnOf(attribute);
                if (column != null) {
                    new ColumnUpdate(ddl, rows, plan, table, column).planFor(attribute);
                } else if (table.actual != null) {
                    additions.add(() -> newColumns.add(table, attribute));
                }
            }
            table.unfilledColumns()
                    .forEach(column -> new ColumnUpdate(ddl, rows, plan, table, column).reportUnfilled());
        }
        additions.forEach(Runnable::run);
    }

    private void createTables() {
        for (TableComparison table : tables) {
            if (table.actual == null) {
                plan.add(ddl.createTable(table.layout));
                reportRowsLeftBehind(table.layout);
            }
        }
    }

    /** A sub-entity may have been in its parent's table so far. */
    private void reportRowsLeftBehind(TableLayout layout) {
        EOEntity whole = lineageOf(layout.entity).whole;
        EOEntity parent = whole.parentEntity();
        TableComparison above =
                parent == null ? null : comparison.tableOf(lineageOf(whole).root());
        if (above != null && rows.ofKind(above, whole).isPresent()) {
            plan.decide(
                    SchemaCheck.sentence(
                            whole.name(),
                            "the table " + layout.tableName() + " is new, and " + above.layout.tableName()
                                    + " has rows of this entity. Copy them, or they will not show as such"),
                    List.of());
        }
    }

    private void addKeys() {
        KeySteps steps = new KeySteps(dialect, comparison, ddl, rows, plan);
        tables.forEach(steps::addKeysAndIndexes);
        tables.forEach(steps::addForeignKeys);
    }
}
