package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Trigger;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.type.SqlType;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes an attribute of each column. */
final class Attributes {
    private static final int MAX_WIDTH = 10_485_760;
    private static final int MAX_PRECISION = 1000;
    private static final Pattern VERSION = Pattern.compile(
            "(?i)(lock|row|opt|optlock|record|object|entity|jpa)?(version|revision)(no|nr|num|number)?|optlock");

    /** A restriction could not name a key that is spelled so. */
    private static final Pattern KEYWORD = Pattern.compile("(?i)not|nil|null|true|false");

    private final Survey survey;
    private final ValueClasses classes;
    private final ModelProblems problems;
    private final Set<Trigger> allTriggers;

    Attributes(Survey survey, ValueClasses classes, ModelProblems problems) {
        this.survey = survey;
        this.classes = classes;
        this.problems = problems;
        this.allTriggers =
                survey.triggers.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    }

    /** The key comes first. */
    void define(Source source) throws SQLException {
        List<Trigger> updaters = allTriggers.stream()
                .filter(trigger -> trigger.updates(source.table.name().name()))
                .toList();
        for (String name : Stream.concat(source.key.stream(), source.columnNames().stream())
                .distinct()
                .toList()) {
            Column column = source.column(name);
            AttributeDefinition attribute = source.entity()
                    .addAttribute(
                            source.names.take(Names.ofKey(name)
                                    + (source.skipsNulls
                                                    && KEYWORD.matcher(name).matches()
                                            ? "Value"
                                            : "")),
                            classes.of(source, column));
            source.attributes.put(name, attribute);
            attribute.column = survey.spelled(name);
            attribute.primaryKey = source.key.contains(name);
            size(attribute, column);
            if (source.table.isView()) {
                continue;
            }
            attribute.required = attribute.primaryKey || column.is(Column.Trait.REQUIRED);
            attribute.readOnly = !attribute.primaryKey
                    && (column.is(Column.Trait.GENERATED)
                            || (column.is(Column.Trait.COUNTS) && !source.isForeign(column)));
            attribute.columnDefault = attribute.readOnly ? null : ColumnDefaults.of(column, attribute);
            if (!attribute.primaryKey && !attribute.readOnly) {
                noteTriggers(source, column, attribute, updaters);
                suggestVersion(source, column, attribute);
            }
        }
    }

    private static void size(AttributeDefinition attribute, Column column) {
        SqlType type = column.type();
        attribute.trimmed = type == SqlType.PADDED_TEXT;
        attribute.large = type == SqlType.LARGE_TEXT || type == SqlType.LARGE_BYTES;
        if ((type.isText() || type == SqlType.BYTES) && !attribute.large && column.size() <= MAX_WIDTH) {
            attribute.width = column.size();
        } else if (type == SqlType.DECIMAL
                && column.size() > 0
                && column.size() <= MAX_PRECISION
                && column.scale() >= 0
                && column.scale() <= column.size()) {
            attribute.precision = column.size();
            attribute.scale = column.scale();
        }
    }

    private static void noteTriggers(
            Source source, Column column, AttributeDefinition attribute, List<Trigger> updaters) {
        String name = column.name();
        boolean isTime = attribute.valueClass == Instant.class || attribute.valueClass == LocalDateTime.class;
        boolean isStamp = column.is(Column.Trait.STAMPED)
                || (isTime
                        && source.triggers.stream()
                                .anyMatch(trigger -> trigger.verbs().contains("UPDATE") && trigger.sets(name)));
        attribute.kept = isStamp
                || (!source.isForeign(column)
                        && updaters.stream()
                                .anyMatch(trigger ->
                                        trigger.updates(source.table.name().name(), name)));
        // A trigger that we cannot read may fill any column, so only the database can say that one lacks a value.
        attribute.readBack = !attribute.kept
                && source.triggers.stream()
                        .anyMatch(trigger -> trigger.sets(name)
                                || (attribute.required && !column.isFilled() && trigger.maySet("INSERT", name)));
    }

    /** Only a suggestion: a version that another writer does not advance would hide its updates. */
    private void suggestVersion(Source source, Column column, AttributeDefinition attribute) {
        if (VERSION.matcher(attribute.name).matches()
                && column.type().carrier.isWhole()
                && !source.key.isEmpty()
                && !source.isForeign(column)
                && !attribute.kept
                && !attribute.readBack) {
            problems.warn(
                    source.place(column),
                    "looks like a version. If every writer advances it, give " + source.entityName + "."
                            + attribute.name + " userInfo = {eo = {version = Y;};}, and saves will check it alone");
        }
    }

    /** After the relationships, which may rename attributes. */
    static void addIndexes(Source source) {
        source.indexes.stream()
                .filter(index -> !source.table.isView() && !index.primary())
                .filter(index -> index.unique()
                        || source.foreignKeys.stream()
                                .noneMatch(
                                        foreign -> Set.copyOf(foreign.columns()).equals(Set.copyOf(index.columns()))))
                .forEach(index -> source.entity()
                        .addIndex(
                                index.columns().stream()
                                        .distinct()
                                        .map(column -> source.attribute(column).name)
                                        .toList(),
                                index.unique()));
    }
}
