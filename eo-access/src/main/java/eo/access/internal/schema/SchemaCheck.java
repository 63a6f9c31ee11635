package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.write.TablesWithoutRollback;
import eo.control.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a {@link Comparison} into sentences. */
public final class SchemaCheck {
    /** One difference. It is fatal if statements would fail for it, and not if only a key or an index is missing. */
    public record Difference(String sentence, boolean isFatal) {}

    private final List<Difference> found = new ArrayList<>();

    private SchemaCheck() {}

    public static List<Difference> differencesIn(Comparison comparison) {
        SchemaCheck check = new SchemaCheck();
        for (TableComparison table : comparison.tables()) {
            if (table.actual == null) {
                check.add(table.layout.entityName(), "the table " + table.layout.tableName() + " is missing", true);
            } else {
                check.addColumns(table);
                check.addKeys(table, comparison.missingLinks(table));
            }
        }
        comparison.missingSequences.forEach(
                (sequence, roots) -> check.add(roots.get(0).name(), "the sequence " + sequence + " is missing", true));
        comparison.refusals.forEach(refusal -> check.add(refusal.entityName(), refusal.what(), true));
        return List.copyOf(check.found);
    }

    private void add(String place, String difference, boolean isFatal) {
        found.add(new Difference(sentence(place, difference), isFatal));
    }

    public static String sentence(String place, String difference) {
        return Text.printable(place + ": " + difference + ".");
    }

    /** A sentence about an attribute's column, which starts with the verb. */
    public static String aboutColumn(TableLayout table, EOAttribute attribute, String what) {
        return sentence(
                table.entityName() + "." + attribute,
                "the column " + table.tableName() + "." + attribute.columnName() + " " + what);
    }

    private void addColumns(TableComparison table) {
        TableLayout layout = table.layout;
        for (EOAttribute attribute : layout.columns()) {
            Column column = table.columnOf(attribute);
            (column == null
                            ? Stream.of("is missing")
                            : table.flawsOf(attribute, column).stream().map(flaw -> describe(flaw, attribute, column)))
                    .forEach(problem -> found.add(new Difference(aboutColumn(layout, attribute, problem), true)));
        }
        table.unfilledColumns().forEach(column -> add(layout.entityName(), describeUnfilled(layout, column), true));
        table.unfitEngine()
                .ifPresent(engine ->
                        add(layout.entityName(), TablesWithoutRollback.describe(layout.tableName(), engine), true));
    }

    public static String describe(TableComparison.Flaw flaw, EOAttribute attribute, Column column) {
        return switch (flaw) {
            case OTHER_TYPE ->
                "is " + column.declaration() + ", which does not hold "
                        + typeOf(attribute).valueClass.getSimpleName() + " values";
            case REFUSES_NULL -> "needs a value, and the model allows null";
            case TOO_NARROW ->
                "has a width of " + column.size() + ", and the model allows " + mappingOf(attribute).size;
            case DOES_NOT_COUNT -> "is no identity column";
        };
    }

    public static String describeUnfilled(TableLayout table, Column column) {
        return "the column " + table.tableName() + "." + column.name()
                + " needs a value, and the model has no attribute for it";
    }

    private void addKeys(TableComparison table, List<TableLayout.Link> missingLinks) {
        TableLayout layout = table.layout;
        String entity = layout.entityName();
        table.otherPrimaryKey()
                .ifPresent(key -> add(entity, "the primary key of " + layout.tableName() + " is " + key, true));
        if (table.lacksPrimaryKey()) {
            add(entity, name("primary key", layout, layout.primaryKey) + " is missing", false);
        }
        table.missingIndexes()
                .forEach(index -> add(
                        entity,
                        name(index.unique() ? "unique key" : "index", layout, index.attributes()) + " is missing",
                        false));
        missingLinks.forEach(link -> add(entity, name(layout, link) + " is missing", false));
    }

    public static String name(String kind, TableLayout table, List<EOAttribute> columns) {
        return "the " + kind + " on " + table.tableName()
                + columns.stream().map(EOAttribute::columnName).collect(Collectors.joining(", ", " (", ")"));
    }

    public static String name(TableLayout table, TableLayout.Link link) {
        return name("foreign key", table, link.columns()) + " to "
                + link.target().tableName();
    }
}
