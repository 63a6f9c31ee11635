package eo.access.internal.schema;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.model.Parts;
import eo.control.EOConstraintException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jooq.Query;
import org.jooq.SQLDialect;

/** Creates the tables and sequences that a model needs and the database lacks. Those that exist are left as they are. */
public final class SchemaCreator {
    private final Dialect dialect;
    private final Collection<EOEntity> entities;
    private final Ddl ddl;

    public SchemaCreator(Dialect dialect, Collection<EOEntity> entities) {
        this.dialect = dialect;
        this.entities = entities;
        this.ddl = new Ddl(dialect, (entity, attribute) -> dialect.known.columnOf(attribute));
    }

    public void create(Connections connections) {
        try (BorrowedConnection link = connections.borrow()) {
            Probes probes = new Probes(dialect, link);
            List<TableLayout> missing = TableLayout.allOf(entities).stream()
                    .filter(table -> !probes.hasTable(table.tableName()))
                    .toList();
            schemaStatements(
                            missing,
                            () -> link.inspect(
                                    connection -> dialect.catalogue(connection).reachableSchemas()))
                    .forEach(link::execute);
            tableStatements(missing).forEach(link::execute);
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
        List<EOEntity> roots = KeySources.usersOfKeyTable(dialect, entities);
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
    public static List<String> script(SQLDialect product, Collection<EOEntity> entities) {
        Dialect dialect = Dialects.unconnected(product, Parts.withEntities(entities));
        SchemaCreator creator = new SchemaCreator(dialect, entities);
        List<TableLayout> tables = TableLayout.allOf(entities);
        return Stream.of(
                        creator.schemaStatements(tables, List::of).stream(),
                        creator.tableStatements(tables),
                        creator.keyStatements(root -> 0, sequence -> false, () -> false))
                .flatMap(statements -> statements)
                .map(dialect.dsl::renderInlined)
                .toList();
    }

    private List<Query> schemaStatements(List<TableLayout> tables, Supplier<List<String>> known) {
        return ddl.createSchemas(
                Stream.concat(
                        tables.stream().map(TableLayout::tableName),
                        KeySources.sequencesOf(dialect, entities).keySet().stream()),
                known);
    }

    /** The keys come after all tables, since those may point at one another. */
    private Stream<Query> tableStatements(List<TableLayout> tables) {
        return Stream.concat(
                tables.stream().map(ddl::createTable),
                tables.stream()
                        .flatMap(table -> Stream.concat(
                                table.indexes().stream()
                                        .filter(index -> !index.unique())
                                        .map(index -> ddl.addIndex(table, index)),
                                table.links(dialect).stream().map(link -> ddl.addForeignKey(table, link)))));
    }

    /** Even a statement with "if not exists" needs the right to create. */
    private Stream<Query> keyStatements(
            ToLongFunction<EOEntity> greatestKey, Predicate<String> hasSequence, BooleanSupplier hasKeyTable) {
        List<Query> statements = new ArrayList<>();
        KeySources.sequencesOf(dialect, entities).forEach((sequence, roots) -> {
            if (!hasSequence.test(sequence)) {
                statements.add(ddl.createSequence(
                        sequence, roots.stream().mapToLong(greatestKey).max().orElse(0)));
            }
        });
        if (entities.stream().anyMatch(entity -> KeySources.namesKeyTable(dialect, entity))
                && !hasKeyTable.getAsBoolean()) {
            statements.add(KeyTable.create(dialect));
        }
        return statements.stream();
    }
}
