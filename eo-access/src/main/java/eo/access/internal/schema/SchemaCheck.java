package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ColumnType;
import eo.access.internal.write.KeyTable;
import eo.access.internal.write.TablesWithoutRollback;
import eo.control.internal.Text;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Name;
import org.jspecify.annotations.Nullable;

/** Compares a database's tables with its models. */
public final class SchemaCheck {
    private final Connections connections;
    private final Collection<EOEntity> entities;
    private final Dialect dialect;
    private final List<String> found = new ArrayList<>();

    public SchemaCheck(Connections connections, Collection<EOEntity> entities) {
        this.connections = connections;
        this.entities = entities;
        this.dialect = connections.dialect;
    }

    public List<String> differences() {
        try (BorrowedConnection link = connections.borrow()) {
            for (EOEntity table : SchemaCreator.tables(entities)) {
                check(link, table);
            }
            checkSourcesOfKeys(link);
        }
        return List.copyOf(found);
    }

    private void add(String place, String difference) {
        found.add(Text.printable(place + ": " + difference + "."));
    }

    private void checkSourcesOfKeys(BorrowedConnection link) {
        Probes probes = new Probes(dialect, link);
        boolean sawKeyTable = false;
        for (EOEntity entity : entities) {
            AttributeMapping key = mappingOf(mappingOf(entity).mainKey());
            try {
                if (key.sequence != null && entity.parentEntity() == null) {
                    checkSequence(probes, entity, key.sequence);
                } else if (key.keySource == KeySource.KEY_TABLE && !entity.isReadOnly() && !sawKeyTable) {
                    sawKeyTable = true;
                    checkKeyTable(probes, entity);
                }
            } catch (EODatabaseException e) {
                if (!dialect.is(e, Failure.NO_RIGHT)) {
                    throw e;
                }
                add(
                        entity.name(),
                        key.sequence != null
                                ? "this role may not use the sequence " + key.sequence
                                        + ", or it is missing. Grant its use"
                                : "this role may not use the table " + KeyTable.NAME
                                        + ", or it is missing. Grant select, insert and update on it");
            }
        }
    }

    private void checkSequence(Probes probes, EOEntity entity, String sequence) {
        if (!probes.hasSequence(sequence)) {
            add(entity.name(), "the sequence " + sequence + " is missing");
        } else if (probes.link()
                .ask(dialect.lacksRightTo(dialect.tableName(sequence)))
                .isPresent()) {
            add(entity.name(), "this role may not use the sequence " + sequence + ". Grant its use");
        }
    }

    /** The first insert makes the table, if the role may. */
    private void checkKeyTable(Probes probes, EOEntity entity) {
        if (probes.hasTable(KeyTable.NAME)) {
            checkEngine(probes.link(), entity.name(), KeyTable.NAME);
        } else if (!probes.mayCreateKeyTable()) {
            add(
                    entity.name(),
                    "the table " + KeyTable.NAME
                            + ", which gives its keys, is missing, and this role may not create it");
        }
    }

    private void checkEngine(BorrowedConnection link, String entity, String table) {
        link.ask(dialect.engineWithoutRollback(dialect.tableName(table)))
                .ifPresent(engine -> add(entity, TablesWithoutRollback.describe(table, engine)));
    }

    private void check(BorrowedConnection link, EOEntity table) {
        Name name = dialect.tableName(table.tableName());
        String schema = name.qualified()
                ? name.first()
                : link.ask(dialect.schemaOf(name)).orElse(null);
        link.inspect(connection -> {
            compare(new Catalogue(connection, schema), table, requireNonNull(name.last()));
            return true;
        });
        if (!lineageOf(table).whole.isReadOnly()) {
            checkEngine(link, lineageOf(table).whole.name(), table.tableName());
        }
    }

    private void compare(Catalogue catalogue, EOEntity table, String name) throws SQLException {
        Map<String, Catalogue.Column> columns = new LinkedHashMap<>();
        catalogue.columns(name).forEach(column -> columns.put(SqlNames.folded(column.name()), column));
        String entity = lineageOf(table).whole.name();
        if (columns.isEmpty()) {
            add(entity, "the table " + table.tableName() + " is missing");
            return;
        }
        for (EOAttribute attribute : SchemaCreator.columnsOf(table)) {
            Catalogue.Column column = columns.remove(SqlNames.folded(attribute.columnName()));
            String problem = column == null
                    ? "is missing"
                    : difference(attribute, SchemaCreator.allowsNull(table, attribute), column);
            if (problem != null) {
                add(
                        entity + "." + attribute,
                        "the column " + table.tableName() + "." + attribute.columnName() + " " + problem);
            }
        }
        columns.values().stream()
                .filter(column -> !column.nullable()
                        && !column.hasDefault()
                        && !column.identity()
                        && !column.generated()
                        && !lineageOf(table).whole.isReadOnly())
                .forEach(column -> add(
                        entity,
                        "the column " + table.tableName() + "." + column.name()
                                + " needs a value, and the model has no attribute for it"));
        List<String> key = catalogue.primaryKey(name).stream()
                .map(SqlNames::folded)
                .sorted()
                .toList();
        if (!key.isEmpty()
                && !key.equals(table.primaryKeyAttributes().stream()
                        .map(part -> SqlNames.folded(part.columnName()))
                        .sorted()
                        .toList())) {
            add(entity, "the primary key of " + table.tableName() + " is " + key);
        }
    }

    private static @Nullable String difference(EOAttribute attribute, boolean allowsNull, Catalogue.Column column) {
        ColumnType type = column.type();
        if (type != null
                && mappingOf(attribute).readFormat == null
                && !typeOf(attribute).fitsColumnOf(type)) {
            return "is " + column.typeName() + ", which does not hold "
                    + typeOf(attribute).valueClass.getSimpleName() + " values";
        } else if (allowsNull && !column.nullable() && !attribute.isReadOnly()) {
            return "needs a value, and the model allows null";
        } else if (typeOf(attribute) == type
                && typeOf(attribute).isSized()
                && column.size() > 0
                && mappingOf(attribute).size > column.size()) {
            return "has a width of " + column.size() + ", and the model allows " + mappingOf(attribute).size;
        }
        return attribute.isMadeByInsertion() && !column.identity() ? "is no identity column" : null;
    }
}
