package eo.access.internal.migration;

import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.model.TableIndex;
import eo.access.internal.schema.Comparison;
import eo.access.internal.schema.Ddl;
import eo.access.internal.schema.SchemaCheck;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.Query;
import org.jooq.impl.DSL;

/** Plans keys, indexes and foreign keys, once all tables and columns are planned. */
final class KeySteps {
    private final Dialect dialect;
    private final Comparison comparison;
    private final Ddl ddl;
    private final StoredRows rows;
    private final Plan plan;

    /** Each as its table's layout and its columns. */
    private final Set<List<Object>> newUniqueKeys = new HashSet<>();

    KeySteps(Dialect dialect, Comparison comparison, Ddl ddl, StoredRows rows, Plan plan) {
        this.dialect = dialect;
        this.comparison = comparison;
        this.ddl = ddl;
        this.rows = rows;
        this.plan = plan;
    }

    void addKeysAndIndexes(TableComparison table) {
        TableLayout layout = table.layout;
        if (table.actual == null) {
            newUniqueKeys.add(keyOf(table, layout.primaryKey));
        } else if (!plan.holdsBack(layout.entity, layout.primaryKey)) {
            addPrimaryKey(table);
        }
        for (TableIndex index : table.missingIndexes()) {
            if (index.unique() && table.actual == null) {
                newUniqueKeys.add(keyOf(table, index.attributes()));
            } else {
                addIndex(table, index);
            }
        }
        // A foreign key that has done without an index so far is left alone.
        List<TableLayout.Link> links = comparison.missingLinks(table);
        layout.impliedIndexes().stream()
                .filter(index -> !table.isView() && !table.hasIndexStartingWith(index.attributes()))
                .filter(index -> index.attributes().stream().anyMatch(column -> table.columnOf(column) == null)
                        || links.stream().anyMatch(link -> link.columns().equals(index.attributes())))
                .forEach(index -> addIndex(table, index));
    }

    private void addPrimaryKey(TableComparison table) {
        TableLayout layout = table.layout;
        table.otherPrimaryKey()
                .ifPresent(other -> decide(
                        table,
                        "the primary key of " + layout.tableName() + " is " + other
                                + ". Correct the model, or make its key unique too",
                        Stream.of(plan.render(
                                ddl.addIndex(layout, TableIndex.on(layout.entity, layout.primaryKey, true))))));
        if (!table.lacksPrimaryKey()) {
            return;
        }
        String name = SchemaCheck.name("primary key", layout, layout.primaryKey);
        if (layout.primaryKey.stream()
                .map(table::columnOf)
                .anyMatch(column -> column != null && !column.is(Column.Trait.REQUIRED))) {
            decide(
                    table,
                    name + " is missing, and a column of it allows null",
                    Stream.of(plan.render(ddl.addPrimaryKey(layout))));
        } else {
            addUnlessRepeated(table, name, layout.primaryKey, ddl.addPrimaryKey(layout));
        }
    }

    private void addIndex(TableComparison table, TableIndex index) {
        TableLayout layout = table.layout;
        if (plan.holdsBack(layout.entity, index.attributes())) {
            return;
        }
        Query statement = ddl.addIndex(layout, index);
        String name = SchemaCheck.name(index.unique() ? "unique key" : "index", layout, index.attributes());
        if (table.actual != null
                && !dialect.columnSql()
                        .canAddIndex(
                                index.attributes().stream()
                                        .map(part -> asItWillBe(table, part))
                                        .toList(),
                                index.unique())) {
            decide(
                    table,
                    name + " is missing, and its columns are too large for one, or of a type that has no order",
                    Stream.of(plan.render(statement)));
        } else if (index.unique()) {
            addUnlessRepeated(table, name, index.attributes(), statement);
        } else {
            plan.add(statement);
        }
    }

    private void addUnlessRepeated(TableComparison table, String name, List<EOAttribute> key, Query statement) {
        if (table.isSpread()) {
            decide(
                    table,
                    name + " is missing. The table has partitions, so the key must have the columns that choose them",
                    Stream.of(plan.render(statement)));
            return;
        }
        rows.duplicates(table, key)
                .ifPresentOrElse(
                        query -> decide(
                                table,
                                name + " is missing, and rows repeat it. Find them, and correct them first",
                                Stream.of(query, plan.render(statement))),
                        () -> {
                            plan.add(statement);
                            newUniqueKeys.add(keyOf(table, key));
                        });
    }

    void addForeignKeys(TableComparison table) {
        for (TableLayout.Link link : comparison.missingLinks(table)) {
            TableComparison target = requireNonNull(comparison.tableOf(link.target()));
            if (plan.holdsBack(table.layout.entity, link.columns())
                    || plan.holdsBack(link.target(), link.referenced())) {
                continue;
            }
            String name = SchemaCheck.name(table.layout, link);
            String statement = plan.render(ddl.addForeignKey(table.layout, inOrderOf(target, link)));
            List<ForeignKey> others = table.foreignKeysOn(link.columns());
            if (!others.isEmpty()) {
                decide(
                        table,
                        name + " is missing, and one to " + others.get(0).target() + " "
                                + others.get(0).targetColumns()
                                + " is in its place. Replace that, once the rows point at the right ones",
                        Stream.concat(
                                others.stream()
                                        .map(other -> plan.render(dialect.dsl
                                                .alterTable(dialect.table(table.layout.entity))
                                                .dropForeignKey(DSL.name(other.name())))),
                                Stream.of(statement)));
            } else if (!target.hasUniqueKey(link.referenced())
                    && !newUniqueKeys.contains(keyOf(target, link.referenced()))) {
                decide(table, name + " is missing, and needs a unique key there first", Stream.of(statement));
            } else if (!IntStream.range(0, link.columns().size())
                    .allMatch(i -> areAlike(
                            table,
                            link.columns().get(i),
                            target,
                            link.referenced().get(i)))) {
                decide(
                        table,
                        name + " is missing, and needs columns of the same type and collation at both ends",
                        Stream.of(statement));
            } else {
                rows.orphans(table, link, target)
                        .ifPresentOrElse(
                                query -> decide(
                                        table,
                                        name
                                                + " is missing, and rows point at nothing. Find them, and correct them first",
                                        Stream.of(query, statement)),
                                () -> plan.add(statement));
            }
        }
    }

    /** MariaDB wants the columns as the key has them. */
    private static TableLayout.Link inOrderOf(TableComparison target, TableLayout.Link link) {
        List<String> own = TableLayout.namesOf(link.referenced());
        List<Integer> places = target.uniqueKeyOn(link.referenced()).orElse(own).stream()
                .map(own::indexOf)
                .toList();
        return new TableLayout.Link(
                link.name(),
                places.stream().map(link.columns()::get).toList(),
                link.target(),
                places.stream().map(link.referenced()::get).toList());
    }

    private Column asItWillBe(TableComparison table, EOAttribute attribute) {
        Column column = plan.columnOf(table.layout.entity, attribute);
        return column != null ? column : ddl.describe(table.layout, attribute);
    }

    /** A new column is declared as its key is. */
    private boolean areAlike(
            TableComparison table, EOAttribute attribute, TableComparison target, EOAttribute referenced) {
        Column own = plan.columnOf(table.layout.entity, attribute);
        Column key = plan.columnOf(target.layout.entity, referenced);
        Column theirs = asItWillBe(target, referenced);
        if (own == null) {
            return true;
        } else if (!dialect.columnSql().needsSameType(key)) {
            return !own.declaration().startsWith("numeric")
                    || !theirs.declaration().matches(".*int(eger)?");
        }
        return kindOf(own.declaration()).equals(kindOf(theirs.declaration()))
                && (key == null
                        ? dialect.columnSql().tableOptions().endsWith(own.collation())
                        : own.collation().equals(key.collation()));
    }

    /** Without what two ends of a foreign key may differ in. */
    private static String kindOf(String declaration) {
        return declaration
                .replaceFirst("(?<=int|char|binary)\\(\\d+\\)", "")
                .replaceFirst("^var", "")
                .replace(", ", ",");
    }

    private static List<Object> keyOf(TableComparison table, List<EOAttribute> columns) {
        return List.of(table.layout, Set.copyOf(TableLayout.namesOf(columns)));
    }

    private void decide(TableComparison table, String what, Stream<String> sql) {
        plan.decide(SchemaCheck.sentence(table.layout.entityName(), what), sql.toList());
    }
}
