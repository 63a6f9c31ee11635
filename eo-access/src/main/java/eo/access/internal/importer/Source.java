package eo.access.internal.importer;

import static java.util.Objects.requireNonNull;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.Trigger;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.EntityDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One table or view, and the entity that is being made of it. */
final class Source {
    final Table table;
    /** Its name as a model spells it. */
    final String spelled;
    /** Without those that a model could not tell from another. */
    final List<Column> columns;

    final List<Index> indexes;
    final List<ForeignKey> foreignKeys;
    final List<Trigger> triggers;

    /** The columns that stand as its primary key. Empty if it has none. */
    List<String> key = List.of();
    /** Whether it shows only the rows that have a key. Another source then shows them all. */
    boolean skipsNulls;

    String entityName = "";
    /** By the names of their columns. */
    final Map<String, AttributeDefinition> attributes = new HashMap<>();

    final Names names = new Names();

    private @Nullable EntityDefinition entity;

    Source(
            Table table,
            String spelled,
            List<Column> columns,
            List<Index> indexes,
            List<ForeignKey> foreignKeys,
            List<Trigger> triggers) {
        this.table = table;
        this.spelled = spelled;
        this.columns = columns;
        this.indexes = indexes.stream().filter(index -> has(index.columns())).toList();
        this.foreignKeys = new ArrayList<>(foreignKeys);
        this.triggers = triggers;
    }

    Source copy() {
        return new Source(table, spelled, columns, indexes, foreignKeys, triggers);
    }

    EntityDefinition define(String modelName) {
        entity = new EntityDefinition(modelName, entityName);
        entity.table = spelled;
        return entity;
    }

    EntityDefinition entity() {
        return requireNonNull(entity);
    }

    boolean has(List<String> columnNames) {
        return columnNames.stream()
                .allMatch(name ->
                        columns.stream().anyMatch(column -> column.name().equals(name)));
    }

    Column column(String name) {
        return requireNonNull(table.column(name));
    }

    AttributeDefinition attribute(String column) {
        return requireNonNull(attributes.get(column));
    }

    boolean isKey(List<String> columnNames) {
        return Set.copyOf(columnNames).equals(Set.copyOf(key));
    }

    boolean isUnique(List<String> columnNames) {
        return isKey(columnNames)
                || indexes.stream()
                        .anyMatch(index ->
                                index.unique() && Set.copyOf(index.columns()).equals(Set.copyOf(columnNames)));
    }

    boolean isForeign(Column column) {
        return foreignKeys.stream().anyMatch(foreign -> foreign.columns().contains(column.name()));
    }

    /** Whether it is made of two foreign keys, and nothing else. */
    boolean onlyJoins() {
        List<String> joined = foreignKeys.stream()
                .flatMap(foreign -> foreign.columns().stream())
                .toList();
        return foreignKeys.size() == 2
                && joined.size() == columns.size()
                && Set.copyOf(joined).size() == columns.size();
    }

    List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    /** For warnings. */
    String place() {
        return (table.isView() ? "The view " : "The table ") + spelled;
    }

    String place(Column column) {
        return "The column " + spelled + "." + column.name();
    }
}
