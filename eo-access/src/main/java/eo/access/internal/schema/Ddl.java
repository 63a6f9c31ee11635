package eo.access.internal.schema;

import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.PortableJooq;
import eo.access.internal.model.JoinValues;
import eo.access.internal.model.Mappings;
import eo.access.internal.model.RelationshipMapping;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import eo.access.internal.type.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jooq.Constraint;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jooq.impl.DefaultDataType;
import org.jspecify.annotations.Nullable;

/** The statements that add what a {@link TableLayout} wants. */
public final class Ddl {
    private final Dialect dialect;
    private final BiFunction<EOEntity, EOAttribute, @Nullable Column> existing;

    /** Those of indexes and constraints, in lower case. */
    private final Set<String> names = new HashSet<>();

    /** The function gives the column that an entity's attribute has, if that exists already. */
    public Ddl(Dialect dialect, BiFunction<EOEntity, EOAttribute, @Nullable Column> existing) {
        this.dialect = dialect;
        this.existing = existing;
    }

    /** Keeps new keys from the names that the database has. */
    public void avoid(Collection<String> taken) {
        taken.forEach(name -> names.add(SqlNames.folded(name)));
    }

    /** A table may have been renamed, or two lists of columns may give one name. */
    private Name freeName(String wanted) {
        String name = wanted;
        for (int n = 2; !names.add(name); n++) {
            name = SqlNames.shortened(wanted + n);
        }
        return dialect.name(name);
    }

    /** With its unique keys. Indexes and foreign keys follow. */
    public Query createTable(TableLayout table) {
        List<Constraint> keys = new ArrayList<>();
        if (!table.primaryKey.isEmpty()) {
            keys.add(primaryKey(table));
        }
        table.primaryKey.stream()
                .skip(1)
                .filter(part -> part.isMadeByInsertion() && dialect.columnSql().indexesCounters())
                .forEach(counter -> keys.add(unique(table, TableIndex.on(table.entity, List.of(counter), true))));
        table.statedIndexes().stream().filter(TableIndex::unique).forEach(key -> keys.add(unique(table, key)));
        return dialect.dsl
                .createTable(dialect.table(table.entity))
                .columns(table.columns().stream()
                        .<Field<?>>map(attribute -> column(
                                table,
                                attribute,
                                table.allowsNull(attribute),
                                dialect.columnSql().defaultOf(attribute)))
                        .toList())
                .constraints(keys)
                .storage(dialect.columnSql().tableOptions());
    }

    public Query addColumn(
            TableLayout table, EOAttribute attribute, boolean allowsNull, @Nullable Field<Object> given) {
        return dialect.dsl.alterTable(dialect.table(table.entity)).add(column(table, attribute, allowsNull, given));
    }

    public Query addPrimaryKey(TableLayout table) {
        return dialect.dsl.alterTable(dialect.table(table.entity)).add(primaryKey(table));
    }

    public Query addIndex(TableLayout table, TableIndex index) {
        return index.unique()
                ? dialect.dsl.alterTable(dialect.table(table.entity)).add(unique(table, index))
                : dialect.dsl
                        .createIndex(freeName(index.name()))
                        .on(dialect.table(table.entity), partsOf(table, index));
    }

    public Query addForeignKey(TableLayout table, TableLayout.Link link) {
        return dialect.dsl
                .alterTable(dialect.table(table.entity))
                .add(DSL.constraint(freeName(link.name()))
                        .foreignKey(dialect.columns(link.columns()))
                        .references(dialect.table(link.target()), dialect.columns(link.referenced())));
    }

    /** For the schemas that some tables and sequences name, apart from the known ones. */
    public List<Query> createSchemas(Stream<String> names, Supplier<List<String>> known) {
        List<String> wanted = names.map(dialect::tableName)
                .filter(Name::qualified)
                .map(name -> requireNonNull(name.first()))
                .distinct()
                .toList();
        List<String> there = wanted.isEmpty() ? List.of() : known.get();
        return wanted.stream()
                .filter(schema -> !there.contains(schema))
                .<Query>map(schema -> dialect.dsl.createSchemaIfNotExists(DSL.name(schema)))
                .toList();
    }

    public Query createSequence(String name, long greatestKey) {
        return PortableJooq.createSequenceIfNotExists(dialect.dsl, dialect.tableName(name))
                .startWith(Math.max(0, greatestKey) + 1);
    }

    private Constraint primaryKey(TableLayout table) {
        return DSL.constraint(freeName(SqlNames.constraint(table.entity, List.of(), "pkey")))
                .primaryKey(dialect.columns(table.primaryKey));
    }

    private Constraint unique(TableLayout table, TableIndex key) {
        return DSL.constraint(freeName(key.name())).unique(partsOf(table, key));
    }

    private List<Field<?>> partsOf(TableLayout table, TableIndex index) {
        return dialect.columnSql()
                .indexParts(
                        index.attributes().stream()
                                .map(part -> Objects.requireNonNullElseGet(
                                        existing.apply(table.entity, part), () -> describe(table, part)))
                                .toList(),
                        index.unique());
    }

    private Field<?> column(
            TableLayout table, EOAttribute attribute, boolean allowsNull, @Nullable Field<Object> given) {
        return DSL.field(
                dialect.name(attribute.columnName()),
                withDefault(
                        dataType(table, attribute).nullable(allowsNull).identity(attribute.isMadeByInsertion()),
                        given));
    }

    private <T> DataType<T> withDefault(DataType<T> type, @Nullable Field<Object> given) {
        return given == null
                ? type
                : type.defaultValue(dialect.columnSql().defaultFor(type, given).coerce(type));
    }

    /** Where a foreign key must be declared as its key is, that is the key which it leads to in the end. */
    public DataType<?> dataType(TableLayout table, EOAttribute attribute) {
        Set<EOAttribute> seen = new HashSet<>();
        List<EOEntity> owners = table.parts;
        EOAttribute key = attribute;
        while (seen.add(key)) {
            EOAttribute from = key;
            RelationshipMapping join = owners.stream()
                    .flatMap(owner -> owner.toOneRelationships().stream())
                    .map(Mappings::mappingOf)
                    .filter(toOne -> toOne.columns.contains(from)
                            && !toOne.joinsTextToNumber()
                            && !JoinValues.are(toOne.destination))
                    .findFirst()
                    .orElse(null);
            if (join == null) {
                break;
            }
            owners = List.of(join.destination);
            key = join.referenced.get(join.columns.indexOf(from));
            Column column = existing.apply(join.destination, key);
            if (column != null && dialect.columnSql().needsSameType(column)) {
                return DefaultDataType.getDefaultDataType(
                        column.declaration() + (column.collation().isEmpty() ? "" : " collate " + column.collation()));
            }
        }
        return dialect.dataType(dialect.columnSql().needsSameType(null) ? key : attribute, table.isIndexed(attribute));
    }

    /** The column that an attribute would get, as far as its name, its declaration and null go. */
    public Column describe(TableLayout table, EOAttribute attribute) {
        return new Column(
                dialect.column(attribute).getName(),
                SqlType.OTHER,
                declarationOf(dataType(table, attribute)),
                0,
                0,
                null,
                table.allowsNull(attribute) ? Set.of() : Set.of(Column.Trait.REQUIRED),
                "");
    }

    /** A type as a new column would have it. jOOQ spells it so only within a statement. */
    public String declarationOf(DataType<?> type) {
        String statement =
                dialect.dsl.renderInlined(dialect.dsl.alterTable("t").add(DSL.unquotedName("eo_column"), type));
        return statement.replaceFirst("^.*?eo_column ", "").replaceFirst(" null$", "");
    }
}
