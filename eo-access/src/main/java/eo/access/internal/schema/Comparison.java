package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.TableName;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.model.SqlNames;
import eo.access.internal.write.TablesWithoutRollback;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A database beside its models. Making it changes nothing there. */
public final class Comparison {
    /** What is wrong with a source of keys, and is for an administrator to cure. */
    public record Refusal(String entityName, String what) {}

    /** With the roots that use them. */
    public final Map<String, List<EOEntity>> missingSequences = new LinkedHashMap<>();

    public final List<Refusal> refusals = new ArrayList<>();
    /** By folded name. */
    private final Map<String, TableComparison> tables = new LinkedHashMap<>();

    private final Dialect dialect;
    private final Probes probes;
    private boolean lacksKeyTable;

    public Comparison(Dialect dialect, BorrowedConnection link, Collection<EOEntity> entities) {
        this.dialect = dialect;
        this.probes = new Probes(dialect, link);
        for (TableComparison table : link.inspect(connection -> compareTables(connection, entities))) {
            // The catalogue lacks what is only another name for a table.
            if (table.actual != null || !probes.mayRead(table.layout.tableName())) {
                tables.put(SqlNames.folded(table.layout.tableName()), table);
            }
        }
        KeySources.sequencesOf(dialect, entities).forEach(this::checkSequence);
        KeySources.usersOfKeyTable(dialect, entities).stream().findFirst().ifPresent(this::checkKeyTable);
    }

    private List<TableComparison> compareTables(Connection connection, Collection<EOEntity> entities)
            throws SQLException {
        Map<EOEntity, Table> found = dialect.known.learnAll(connection);
        Catalogue catalogue = dialect.catalogue(connection);
        Catalogue.Scope scope =
                Catalogue.Scope.of(found.values().stream().map(Table::name).toList());
        Map<TableName, List<Index>> indexes = catalogue.indexes(scope);
        Map<TableName, List<ForeignKey>> foreignKeys =
                catalogue.foreignKeys(scope).stream().collect(Collectors.groupingBy(ForeignKey::source));
        return TableLayout.allOf(entities).stream()
                .map(layout -> {
                    Table actual = found.get(layout.entity);
                    return actual == null
                            ? new TableComparison(dialect, layout, null, List.of(), List.of())
                            : new TableComparison(
                                    dialect,
                                    layout,
                                    actual,
                                    indexes.getOrDefault(actual.name(), List.of()),
                                    foreignKeys.getOrDefault(actual.name(), List.of()));
                })
                .toList();
    }

    private void checkSequence(String sequence, List<EOEntity> roots) {
        unlessRefused(roots.get(0), "the sequence " + sequence + ", or it is missing. Grant its use", () -> {
            if (!probes.hasSequence(sequence)) {
                missingSequences.put(sequence, roots);
            } else if (probes.link()
                    .ask(dialect.lacksRightTo(dialect.tableName(sequence)))
                    .isPresent()) {
                refusals.add(new Refusal(
                        roots.get(0).name(), "this role may not use the sequence " + sequence + ". Grant its use"));
            }
        });
    }

    /** The first insert makes the table, if the role may. */
    private void checkKeyTable(EOEntity user) {
        unlessRefused(
                user,
                "the table " + KeyTable.NAME + ", or it is missing. Grant select, insert and update on it",
                () -> {
                    lacksKeyTable = !probes.hasTable(KeyTable.NAME);
                    if (!lacksKeyTable) {
                        probes.engineWithoutRollback(KeyTable.NAME)
                                .ifPresent(engine -> refusals.add(new Refusal(
                                        user.name(), TablesWithoutRollback.describe(KeyTable.NAME, engine))));
                    } else if (!probes.mayCreateKeyTable()) {
                        refusals.add(new Refusal(
                                user.name(),
                                "the table " + KeyTable.NAME
                                        + ", which gives its keys, is missing, and this role may not create it"));
                    }
                });
    }

    private void unlessRefused(EOEntity user, String what, Runnable check) {
        try {
            check.run();
        } catch (EODatabaseException e) {
            if (!dialect.is(e, Failure.NO_RIGHT)) {
                throw e;
            }
            refusals.add(new Refusal(user.name(), "this role may not use " + what));
        }
    }

    public Collection<TableComparison> tables() {
        return tables.values();
    }

    public @Nullable TableComparison tableOf(EOEntity entityOrPart) {
        return tables.get(SqlNames.folded(entityOrPart.tableName()));
    }

    public boolean lacksKeyTable() {
        return lacksKeyTable;
    }

    /** Without those that the database could not have: to a view, or to a table without a key that we do not write. */
    public List<TableLayout.Link> missingLinks(TableComparison table) {
        return table.layout.links(dialect).stream()
                .filter(link -> {
                    TableComparison target = tableOf(link.target());
                    return target != null
                            && table.keepsForeignKeys()
                            && target.keepsForeignKeys()
                            && table.foreignKeysOn(link.columns()).stream().noneMatch(key -> serves(key, link))
                            && (target.actual == null
                                    || target.layout.takesInserts()
                                    || target.hasUniqueKey(link.referenced()));
                })
                .toList();
    }

    /** In a hierarchy, a table further up will do too. */
    private boolean serves(ForeignKey key, TableLayout.Link link) {
        return Stream.concat(Stream.of(link.target()), lineageOf(lineageOf(link.target()).whole).parts.stream())
                .anyMatch(part -> {
                    TableComparison table = tableOf(part);
                    return table != null
                            && table.actual != null
                            && table.actual.name().equals(key.target())
                            && (!part.tableName().equals(link.target().tableName())
                                    || TableComparison.areSame(key.targetColumns(), link.referenced()));
                });
    }
}
