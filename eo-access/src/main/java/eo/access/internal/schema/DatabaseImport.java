package eo.access.internal.schema;

import static java.util.Objects.requireNonNull;

import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.jdbc.SqlErrors;
import eo.access.internal.linker.ModelLinker;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.ModelDefinition;
import eo.access.internal.model.ModelMapping;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import eo.access.internal.model.ToManyDefinition;
import eo.access.internal.model.ToOneDefinition;
import eo.access.internal.type.ColumnType;
import eo.control.EODeleteRule;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Makes a model of a database's tables. */
public final class DatabaseImport {
    private static final int MAX_WIDTH = 10_485_760;
    private static final int MAX_PRECISION = 1000;

    /** A table with a primary key, and the names that have been given out in its entity. */
    private static final class Table {
        final String name;
        final List<Catalogue.Column> columns;
        final List<String> key;
        final List<Catalogue.ForeignKey> foreignKeys;
        final List<Catalogue.Index> indexes;
        final Map<String, AttributeDefinition> attributes = new HashMap<>();
        final Set<String> taken = new HashSet<>();

        Table(Catalogue catalogue, String name) throws SQLException {
            this.name = name;
            this.columns = catalogue.columns(name);
            this.key = catalogue.primaryKey(name);
            this.foreignKeys = new ArrayList<>(catalogue.foreignKeys(name));
            this.indexes = catalogue.indexes(name);
            foreignKeys.sort(
                    Comparator.comparing(foreign -> foreign.columns().keySet().toString()));
        }

        boolean isJoin() {
            List<String> foreign = foreignKeys.stream()
                    .flatMap(each -> each.columns().keySet().stream())
                    .toList();
            return foreignKeys.size() == 2
                    && foreign.size() == columns.size()
                    && key.size() == columns.size()
                    && Set.copyOf(foreign).equals(Set.copyOf(key));
        }
    }

    private final Dialect dialect;
    private final ModelDefinition model;
    private final ModelProblems problems;
    private final Map<String, Table> tables = new LinkedHashMap<>();
    private final Map<Table, EntityDefinition> entities = new HashMap<>();

    private DatabaseImport(Dialect dialect, String name) {
        this.dialect = dialect;
        this.model = new ModelDefinition(name);
        this.problems = new ModelProblems("Model " + name);
    }

    public static ModelMapping read(DataSource source, String name) {
        try (Connection connection = source.getConnection()) {
            return read(connection, name);
        } catch (SQLException e) {
            throw SqlErrors.inConnecting(e, List.of());
        }
    }

    public static ModelMapping read(Connection connection, String name) throws SQLException {
        return new DatabaseImport(Dialects.of(connection.getMetaData(), List.of()), name)
                .read(new Catalogue(connection, null));
    }

    private ModelMapping read(Catalogue catalogue) throws SQLException {
        for (String name : catalogue.tables()) {
            if (SqlNames.folded(name).matches("eo_pk_table|flyway_schema_history|databasechangelog(lock)?")) {
                continue;
            }
            Table table = new Table(catalogue, name);
            if (table.key.isEmpty()
                    || table.columns.stream()
                            .anyMatch(column -> table.key.contains(column.name()) && column.type() == null)) {
                problems.warn("The table " + name, "is left out, because it has no primary key that EO can use");
            } else {
                tables.put(name, table);
            }
        }
        Set<String> names = new HashSet<>();
        tables.values()
                .forEach(table -> define(table, unique(SqlNames.capitalized(singular(keyName(table.name))), names)));
        tables.values().forEach(table -> table.foreignKeys.removeIf(foreign -> !isUsable(table, foreign)));
        Map<Table, List<ToOneDefinition>> toOnes = new LinkedHashMap<>();
        tables.values()
                .forEach(table -> toOnes.put(
                        table,
                        table.foreignKeys.stream()
                                .map(foreign -> addToOne(table, foreign))
                                .toList()));
        toOnes.forEach(this::addInverses);
        return ModelLinker.link(List.of(model), problems).get(0);
    }

    private EntityDefinition entityOf(Table table) {
        return requireNonNull(entities.get(table));
    }

    private Table targetOf(Catalogue.ForeignKey foreign) {
        return requireNonNull(tables.get(foreign.table()));
    }

    private void define(Table table, String name) {
        EntityDefinition entity = new EntityDefinition(model.name, name);
        entity.table = spelled(table.name);
        model.entities.add(entity);
        entities.put(table, entity);
        for (Catalogue.Column column : table.columns.stream()
                .sorted(Comparator.comparing(
                        each -> table.key.contains(each.name()) ? table.key.indexOf(each.name()) : table.key.size()))
                .toList()) {
            ColumnType type = column.type();
            if (type == null) {
                problems.warn(
                        "The column " + table.name + "." + column.name(),
                        "is left out, because EO does not know its type, " + column.typeName());
                continue;
            }
            String key = unique(keyName(column.name()), table.taken);
            AttributeDefinition attribute = entity.addAttribute(key, type.valueClass);
            attribute.column = spelled(column.name());
            attribute.primaryKey = table.key.contains(column.name());
            attribute.required = attribute.primaryKey || !column.nullable();
            attribute.readOnly = !attribute.primaryKey && (column.generated() || column.identity());
            attribute.trimmed = column.jdbcType() == Types.CHAR && type == ColumnType.STRING;
            attribute.large = List.of(Types.CLOB, Types.NCLOB, Types.BLOB).contains(column.jdbcType());
            if (type.isSized()
                    && !attribute.large
                    && column.size() > 0
                    && column.size() <= MAX_WIDTH
                    && column.jdbcType() != Types.OTHER) {
                attribute.width = column.size();
            } else if (type == ColumnType.DECIMAL
                    && column.size() > 0
                    && column.size() <= MAX_PRECISION
                    && column.scale() >= 0
                    && column.scale() <= column.size()) {
                attribute.precision = column.size();
                attribute.scale = column.scale();
            } else if (column.identity() && table.key.equals(List.of(column.name())) && type.isWhole()) {
                attribute.keySource = KeySource.IDENTITY;
            }
            table.attributes.put(column.name(), attribute);
        }
        table.indexes.stream()
                .filter(index -> table.attributes.keySet().containsAll(index.columns()))
                .filter(index -> index.unique()
                        || table.foreignKeys.stream()
                                .noneMatch(foreign -> foreign.columns().keySet().equals(Set.copyOf(index.columns()))))
                .forEach(index -> entity.addIndex(
                        index.columns().stream()
                                .map(column -> requireNonNull(table.attributes.get(column)).name)
                                .toList(),
                        index.unique()));
    }

    private boolean isUsable(Table table, Catalogue.ForeignKey foreign) {
        Table target = tables.get(foreign.table());
        boolean usable = target != null
                && Set.copyOf(foreign.columns().values()).equals(Set.copyOf(target.key))
                && table.attributes.keySet().containsAll(foreign.columns().keySet());
        if (!usable) {
            problems.warn(
                    "The foreign key " + table.name + foreign.columns().keySet(),
                    "gets no relationship, because it leads to no entity's primary key");
        }
        return usable;
    }

    private ToOneDefinition addToOne(Table table, Catalogue.ForeignKey foreign) {
        Table target = targetOf(foreign);
        Map<String, AttributeDefinition> byTarget = new HashMap<>();
        foreign.columns().forEach((column, there) -> byTarget.put(there, requireNonNull(table.attributes.get(column))));
        List<AttributeDefinition> key = target.key.stream()
                .map(part -> requireNonNull(byTarget.get(part)))
                .toList();
        AttributeDefinition first = key.get(0);
        String name = key.size() == 1 ? first.name.replaceFirst("(?<=.)Id$", "") : "id";
        if (key.size() == 1 && name.equals(first.name) && !name.equals("id")) {
            // The relationship gets the column's name, as in reportsTo.
            table.taken.remove(name.toLowerCase(Locale.ROOT));
            rename(table, first, unique(name + "Id", table.taken));
        }
        name = unique(name.equals("id") ? SqlNames.camelCase(entityOf(target).name) : name, table.taken);
        key.forEach(part -> part.visible = part.primaryKey && key.size() > 1 && !table.isJoin());
        ToOneDefinition toOne = entityOf(table).addToOne(name, entityOf(target).name);
        toOne.foreignKey = key.stream().map(part -> part.name).toList();
        return toOne;
    }

    private void rename(Table table, AttributeDefinition attribute, String name) {
        UnaryOperator<List<String>> renamed = keys -> keys.stream()
                .map(key -> key.equals(attribute.name) ? name : key)
                .toList();
        entityOf(table)
                .indexes
                .replaceAll(index -> new TableIndex.Definition(renamed.apply(index.keys()), index.unique()));
        entityOf(table).toOnes.forEach(toOne -> toOne.foreignKey = renamed.apply(toOne.foreignKey));
        attribute.name = name;
    }

    private void addInverses(Table table, List<ToOneDefinition> toOnes) {
        for (int i = 0; i < toOnes.size(); i++) {
            Catalogue.ForeignKey foreign = table.foreignKeys.get(i);
            ToOneDefinition toOne = toOnes.get(i);
            Table owner = targetOf(foreign);
            Set<String> columns = foreign.columns().keySet();
            boolean single = columns.equals(Set.copyOf(table.key))
                    || table.indexes.stream()
                            .anyMatch(index -> index.unique() && columns.equals(Set.copyOf(index.columns())));
            boolean ambiguous = owner.equals(table)
                    || table.foreignKeys.stream()
                                    .filter(other -> other.table().equals(foreign.table()))
                                    .count()
                            > 1;
            String noun = SqlNames.camelCase(entityOf(table).name);
            String name = unique(
                    (single ? noun : plural(noun)) + (ambiguous ? "By" + SqlNames.capitalized(toOne.name) : ""),
                    owner.taken);
            ToManyDefinition toMany = entityOf(owner).addToMany(name, entityOf(table).name, toOne.name);
            toMany.single = single;
            if (table.isJoin()) {
                String far = toOnes.get(1 - i).name;
                toMany.visible = false;
                toMany.deleteRule = EODeleteRule.CASCADE;
                entityOf(owner).addFlattened(unique(plural(far), owner.taken), name + "." + far);
            } else if (columns.stream().allMatch(column -> requireNonNull(table.attributes.get(column)).required)) {
                toMany.deleteRule = EODeleteRule.DENY;
            }
        }
    }

    /** In lower case where the database would fold that to the name, and in quotes where it would fold the name to another. */
    private String spelled(String name) {
        return SqlNames.checked(Stream.of(name.toLowerCase(Locale.ROOT), name)
                .filter(plain ->
                        !plain.contains(".") && name.equals(dialect.name(plain).last()))
                .findFirst()
                .orElse('"' + name + '"'));
    }

    private static String keyName(String sqlName) {
        String name = SqlNames.camelCase(sqlName);
        return SqlNames.isKey(name) ? name : "_" + name;
    }

    /** Whatever the letter case, since entities become files. */
    private static String unique(String wanted, Set<String> taken) {
        String name = wanted;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            name = wanted + n;
        }
        return name;
    }

    private static String singular(String noun) {
        return noun.matches("(?i).*(ss|us|is|series|species|news)|.{0,2}s")
                ? noun
                : noun.replaceFirst("(?<=[Mm]ov|[Cc]ook)ies$", "ie")
                        .replaceFirst("ies$", "y")
                        .replaceFirst("(?<=ss|x|ch|sh|tus)es$|s$", "");
    }

    private static String plural(String noun) {
        return noun.matches(".*[^aeiou]y")
                ? noun.substring(0, noun.length() - 1) + "ies"
                : noun.matches(".*(s|x|ch|sh)") ? noun + "es" : noun + "s";
    }
}
