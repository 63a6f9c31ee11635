package eo.access.internal.importer;

import static java.util.Objects.requireNonNull;

import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.catalog.TableName;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.ToManyDefinition;
import eo.access.internal.model.ToOneDefinition;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.ValueMapping;
import eo.control.EODeleteRule;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a to-one of each foreign key, with its inverse, and a many-to-many of each join table. */
final class Relationships {
    private record Link(Source source, ForeignKey key, Source target, ToOneDefinition toOne) {}

    private final Map<TableName, Source> targets;
    private final ModelProblems problems;

    Relationships(Map<TableName, Source> targets, ModelProblems problems) {
        this.targets = targets;
        this.problems = problems;
    }

    /** Takes the foreign keys that can get no relationship out of the source. All sources have their attributes. */
    void dropUnusable(Source source) {
        source.foreignKeys.removeIf(key -> {
            String obstacle = obstacleTo(source, key);
            if (obstacle != null) {
                problems.warn(
                        "The foreign key " + source.spelled + key.columns(), "gets no relationship, since " + obstacle);
            }
            return obstacle != null;
        });
    }

    private @Nullable String obstacleTo(Source source, ForeignKey key) {
        Source target = targets.get(key.target());
        if (target == null) {
            return key.target() + " is not imported with it";
        } else if (!source.has(key.columns()) || !target.has(key.targetColumns())) {
            return "a column is left out";
        } else if (target.key.isEmpty() || !target.isUnique(key.targetColumns())) {
            return key.targetColumns() + " is no unique key of " + target.spelled;
        } else if (Set.copyOf(key.columns()).size() < key.columns().size()
                || (key.target().equals(key.source()) && key.columns().equals(key.targetColumns()))) {
            return "it names a column twice";
        }
        return IntStream.range(0, key.columns().size())
                        .allMatch(i -> typeOf(source, key.columns().get(i))
                                .joins(typeOf(target, key.targetColumns().get(i))))
                ? null
                : "its type is not that of " + target.spelled + key.targetColumns();
    }

    private static ColumnType typeOf(Source source, String column) {
        return requireNonNull(ValueMapping.of(source.attribute(column).valueClass, null))
                .type();
    }

    /** To-ones get their names before any inverse does. */
    void define(List<Source> sources) {
        List<List<Link>> bySource = sources.stream()
                .map(source -> source.foreignKeys.stream()
                        .map(key -> addToOne(source, key))
                        .toList())
                .toList();
        bySource.forEach(links -> links.forEach(this::join));
        // Nothing could keep a list of rows without keys up to date.
        bySource.stream()
                .filter(links -> !links.isEmpty() && !links.get(0).source().key.isEmpty())
                .forEach(links -> links.forEach(link -> addInverse(link, links)));
    }

    private Source targetOf(ForeignKey key) {
        return requireNonNull(targets.get(key.target()));
    }

    private Link addToOne(Source source, ForeignKey key) {
        Source target = targetOf(key);
        AttributeDefinition first = source.attribute(key.columns().get(0));
        String name = key.columns().size() == 1 ? first.name.replaceFirst("(?<=.)Id$", "") : "id";
        if (name.equals(first.name) && !name.equals("id")) {
            // The relationship gets the column's name, as in reportsTo.
            source.names.giveBack(name);
            first.name = source.names.take(name + "Id");
        }
        name = source.names.take(name.equals("id") ? Names.ofKey(target.entityName) : name);
        return new Link(source, key, target, source.entity().addToOne(name, target.entityName));
    }

    /** Once all attributes have their last names. */
    private void join(Link link) {
        ForeignKey key = link.key();
        boolean toKey = link.target().isKey(key.targetColumns());
        List<String> there = toKey ? link.target().key : key.targetColumns();
        link.toOne().references = toKey
                ? List.of()
                : there.stream()
                        .map(column -> link.target().attribute(column).name)
                        .toList();
        link.toOne().foreignKey = there.stream()
                .map(column -> link.source()
                        .attribute(key.columns().get(key.targetColumns().indexOf(column)))
                        .name)
                .toList();
        key.columns().forEach(column -> link.source().attribute(column).visible = staysVisible(link.source(), column));
    }

    /** A part that a row has even without the link must be there for users to set. */
    private boolean staysVisible(Source source, String column) {
        AttributeDefinition attribute = source.attribute(column);
        List<ForeignKey> keys = source.foreignKeys.stream()
                .filter(key -> key.columns().contains(column))
                .toList();
        return (attribute.primaryKey
                        && !isJoin(source)
                        && keys.stream().anyMatch(key -> key.columns().size() > 1))
                || (attribute.required && keys.stream().noneMatch(key -> isRequired(source, key)));
    }

    private static boolean isRequired(Source source, ForeignKey key) {
        return key.columns().stream().allMatch(column -> source.attribute(column).required);
    }

    private boolean isJoin(Source source) {
        return source.onlyJoins()
                && source.isKey(source.columnNames())
                && source.foreignKeys.stream().allMatch(key -> targetOf(key).isKey(key.targetColumns()));
    }

    private void addInverse(Link link, List<Link> ofSource) {
        Source source = link.source();
        Source owner = link.target();
        boolean single = source.isUnique(link.key().columns());
        boolean ambiguous = owner.equals(source)
                || ofSource.stream()
                                .filter(other -> other.target().equals(owner))
                                .count()
                        > 1;
        String noun = Names.ofKey(source.entityName);
        String name = owner.names.take((single ? noun : Names.plural(noun))
                + (ambiguous ? "By" + SqlNames.capitalized(link.toOne().name) : ""));
        ToManyDefinition toMany = owner.entity().addToMany(name, source.entityName, link.toOne().name);
        toMany.single = single;
        if (isJoin(source)) {
            String far = ofSource.get(1 - ofSource.indexOf(link)).toOne().name;
            toMany.visible = false;
            toMany.deleteRule = EODeleteRule.CASCADE;
            owner.entity().addFlattened(owner.names.take(Names.plural(far)), name + "." + far);
        } else if (link.key().onDelete() == ForeignKey.Action.CASCADE) {
            toMany.deleteRule = EODeleteRule.CASCADE;
        } else if (link.key().onDelete() == ForeignKey.Action.HIDDEN
                || (link.key().onDelete() == ForeignKey.Action.SET
                        && link.key().columns().stream()
                                .anyMatch(column -> source.column(column).defaultSql() != null))) {
            // Only the database knows what happens, as it does whether a column is set to null or to its default.
            toMany.deleteRule = EODeleteRule.NO_ACTION;
        } else if (isRequired(source, link.key())) {
            toMany.deleteRule = EODeleteRule.DENY;
        }
    }
}
