package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EODialect;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.dialect.PortableJooq;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.Parts;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import eo.access.internal.write.KeyTable;
import eo.control.EOConstraintException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Creates the tables and sequences that a model needs and the database lacks. Those that exist are left as they are. */
public final class SchemaCreator {
    private final Dialect dialect;
    private final Collection<EOEntity> entities;

    public SchemaCreator(Dialect dialect, Collection<EOEntity> entities) {
        this.dialect = dialect;
        this.entities = entities;
    }

    public void create(Connections connections) {
        try (BorrowedConnection link = connections.borrow()) {
            Probes probes = new Probes(dialect, link);
            tableStatements(tables(entities).stream()
                            .filter(table -> !probes.hasTable(table.tableName()))
                            .toList())
                    .forEach(link::execute);
            keyStatements(
                            root -> link.query(
                                            RenderedSql.plain(
                                                    KeyTable.greatestKey(dialect, root)
                                                            .getSQL(),
                                                    0),
                                            new Object[0],
                                            row -> row.getLong(1))
                                    .get(0),
                            probes::hasSequence,
                            () -> probes.hasTable(KeyTable.NAME))
                    .forEach(link::execute);
            link.inspect(connection -> {
                dialect.known.learnMissing(connection);
                return true;
            });
        }
    }

    /** Another process may be doing the same. Returns the entities that take their keys from it. */
    public List<EOEntity> prepareKeyTable(Connections connections, StatementCache statements) {
        List<EOEntity> roots = entities.stream()
                .filter(entity -> entity.parentEntity() == null
                        && !entity.isReadOnly()
                        && !lineageOf(entity).concrete.isEmpty()
                        && mappingOf(mappingOf(entity).mainKey()).keySource == KeySource.KEY_TABLE)
                .toList();
        if (roots.isEmpty()) {
            return roots;
        }
        try (BorrowedConnection link = connections.borrow()) {
            Probes probes = new Probes(dialect, link);
            try {
                if (!probes.hasTable(KeyTable.NAME)) {
                    link.execute(KeyTable.create(dialect));
                }
            } catch (EOConstraintException | EODatabaseException e) {
                if (!probes.hasTable(KeyTable.NAME)) {
                    throw e;
                }
            }
        }
        KeyTable.addMissingRows(connections, statements, roots);
        return roots;
    }

    /** The statements for an empty database. */
    public static List<String> script(EODialect product, Collection<EOEntity> entities) {
        Dialect dialect = Dialects.unconnected(product, Parts.withEntities(entities));
        SchemaCreator creator = new SchemaCreator(dialect, entities);
        return Stream.concat(
                        creator.tableStatements(tables(entities)),
                        creator.keyStatements(root -> 0, sequence -> false, () -> false))
                .map(dialect.dsl::renderInlined)
                .toList();
    }

    /** One entity or part for each table. */
    static List<EOEntity> tables(Collection<EOEntity> entities) {
        return entities.stream()
                .flatMap(entity -> lineageOf(entity).parts.stream())
                .filter(part -> mappingOf(part).overTable().get(0).equals(part))
                .toList();
    }

    /** The keys come after all tables, since those may point at one another. */
    private Stream<Query> tableStatements(List<EOEntity> tables) {
        return Stream.concat(
                tables.stream().map(this::createTable), tables.stream().flatMap(this::indexesAndForeignKeys));
    }

    /** Even a statement with "if not exists" needs the right to create. */
    private Stream<Query> keyStatements(
            ToLongFunction<EOEntity> greatestKey, Predicate<String> hasSequence, BooleanSupplier hasKeyTable) {
        List<Query> statements = new ArrayList<>();
        boolean usesTable = false;
        for (EOEntity entity : entities) {
            AttributeMapping key = mappingOf(mappingOf(entity).mainKey());
            usesTable |= key.keySource == KeySource.KEY_TABLE;
            if (key.sequence != null
                    && entity.parentEntity() == null
                    && !lineageOf(entity).concrete.isEmpty()
                    && !hasSequence.test(key.sequence)) {
                statements.add(PortableJooq.createSequenceIfNotExists(dialect.dsl, dialect.tableName(key.sequence))
                        .startWith(Math.max(0, greatestKey.applyAsLong(entity)) + 1));
            }
        }
        return Stream.concat(
                statements.stream(),
                Stream.ofNullable(usesTable && !hasKeyTable.getAsBoolean() ? KeyTable.create(dialect) : null));
    }

    /** A column that only some sub-entities have must allow null for the others. */
    static boolean allowsNull(EOEntity table, EOAttribute attribute) {
        return attribute.allowsNull()
                || mappingOf(table).overTable().stream()
                        .anyMatch(part -> !lineageOf(part).whole.equals(part)
                                && mappingOf(part).counterpartOf(attribute) == null);
    }

    static Collection<EOAttribute> columnsOf(EOEntity table) {
        return ofTable(table, each -> mappingOf(each).storedAttributes(), each -> SqlNames.folded(each.columnName()));
    }

    private Query createTable(EOEntity entity) {
        Set<EOAttribute> indexed = new HashSet<>(entity.primaryKeyAttributes());
        indexes(entity).forEach(index -> indexed.addAll(index.attributes()));
        List<Field<?>> columns = new ArrayList<>();
        for (EOAttribute attribute : columnsOf(entity)) {
            DataType<?> type = dialect.dataType(
                    dialect.joinsUnlikeTypes() ? attribute : keyBehind(entity, attribute), indexed.contains(attribute));
            columns.add(DSL.field(
                    dialect.name(attribute.columnName()),
                    withDefault(
                            type.nullable(allowsNull(entity, attribute)).identity(attribute.isMadeByInsertion()),
                            dialect.defaultOf(attribute))));
        }
        return dialect.dsl
                .createTable(dialect.table(entity))
                .columns(columns)
                .constraint(DSL.constraint(dialect.name(SqlNames.constraint(entity, List.of(), "pkey")))
                        .primaryKey(dialect.columns(entity.primaryKeyAttributes())))
                .constraints(indexes(entity).stream()
                        .filter(TableIndex::unique)
                        .map(key -> DSL.constraint(dialect.name(key.name())).unique(dialect.columns(key.attributes())))
                        .toList())
                .storage(dialect.tableOptions());
    }

    /** The parts of all entities over a table, each once. */
    private static <T> Collection<T> ofTable(
            EOEntity entity, Function<EOEntity, List<T>> parts, Function<T, Object> identity) {
        Map<Object, T> all = new LinkedHashMap<>();
        mappingOf(entity)
                .overTable()
                .forEach(each -> parts.apply(each).forEach(part -> all.putIfAbsent(identity.apply(part), part)));
        return all.values();
    }

    private static Collection<EORelationship> foreignKeys(EOEntity entity) {
        return ofTable(
                entity,
                each -> each.toOneRelationships().stream()
                        .filter(toOne -> mappingOf(toOne).columns.stream().allMatch(part -> mappingOf(part).hasColumn))
                        .sorted(Comparator.comparing(toOne -> !mappingOf(toOne).constrained))
                        .toList(),
                toOne -> columnNames(mappingOf(toOne).columns));
    }

    private static List<String> columnNames(List<EOAttribute> attributes) {
        return attributes.stream()
                .map(attribute -> SqlNames.folded(attribute.columnName()))
                .toList();
    }

    /** The key that a foreign key column leads to in the end, or the attribute itself. */
    private static EOAttribute keyBehind(EOEntity entity, EOAttribute attribute) {
        Set<EOAttribute> seen = new HashSet<>();
        EOEntity owner = entity;
        EOAttribute column = attribute;
        while (seen.add(column)) {
            for (EORelationship toOne : owner.toOneRelationships()) {
                int part = mappingOf(toOne).columns.indexOf(column);
                if (part >= 0) {
                    owner = toOne.destination();
                    column = mappingOf(toOne).referenced.get(part);
                    break;
                }
            }
        }
        return column;
    }

    /** The model's, and one for each foreign key that no other index starts with. To-manys are read by those. */
    private static List<TableIndex> indexes(EOEntity entity) {
        List<TableIndex> indexes =
                new ArrayList<>(ofTable(entity, each -> mappingOf(each).indexes(), TableIndex::name));
        for (EORelationship toOne : foreignKeys(entity)) {
            List<EOAttribute> key = mappingOf(toOne).columns;
            if (Stream.concat(
                            Stream.of(entity.primaryKeyAttributes()),
                            indexes.stream().map(TableIndex::attributes))
                    .noneMatch(columns -> Collections.indexOfSubList(columnNames(columns), columnNames(key)) == 0)) {
                indexes.add(TableIndex.on(entity, key, false));
            }
        }
        return indexes;
    }

    private Stream<Query> indexesAndForeignKeys(EOEntity entity) {
        return Stream.concat(
                indexes(entity).stream()
                        .filter(index -> !index.unique())
                        .map(index -> dialect.dsl
                                .createIndex(dialect.name(index.name()))
                                .on(dialect.table(entity), dialect.columns(index.attributes()))),
                foreignKeys(entity).stream()
                        .filter(toOne -> mappingOf(toOne).constrained && dialect.has(toOne.destination()))
                        .flatMap(toOne -> lineageOf(toOne.destination())
                                .referencedTable()
                                .map(table -> foreignKey(entity, toOne, table))
                                .stream()));
    }

    private Query foreignKey(EOEntity entity, EORelationship toOne, EOEntity destination) {
        return dialect.dsl
                .alterTable(dialect.table(entity))
                .add(DSL.constraint(dialect.name(
                                SqlNames.constraint(entity, List.of(), SqlNames.snakeCase(toOne.name()) + "_fkey")))
                        .foreignKey(dialect.columns(mappingOf(toOne).columns))
                        .references(dialect.table(destination), dialect.columns(destination.primaryKeyAttributes())));
    }

    private static <T> DataType<T> withDefault(DataType<T> type, @Nullable Field<Object> given) {
        return given == null ? type : type.defaultValue(given.coerce(type));
    }
}
