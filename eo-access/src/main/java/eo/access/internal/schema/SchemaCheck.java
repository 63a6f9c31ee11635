package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.SqlErrors;
import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ColumnType;
import eo.control.internal.Text;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
            for (EOEntity entity : entities) {
                String sequence = mappingOf(entity.primaryKeyAttributes().get(0)).sequence;
                if (sequence != null && entity.parentEntity() == null && !hasSequence(link, sequence)) {
                    add(entity.name(), "the sequence " + sequence + " is missing");
                }
            }
        } catch (SQLException e) {
            throw SqlErrors.inStatement(dialect, "a look at the tables", e);
        }
        return List.copyOf(found);
    }

    private void add(String place, String difference) {
        found.add(Text.printable(place + ": " + difference + "."));
    }

    /** Asking for no values uses up none. */
    private boolean hasSequence(BorrowedConnection link, String sequence) {
        try {
            link.query(
                    RenderedSql.plain(dialect.nextValues(dialect.tableName(sequence)), 1),
                    new Object[] {0},
                    row -> true);
            return true;
        } catch (EODatabaseException e) {
            if (e.isRetrySafe()) {
                throw e;
            }
            return false;
        }
    }

    private void check(BorrowedConnection link, EOEntity table) throws SQLException {
        String[] name = dialect.tableName(table.tableName()).getName();
        Catalogue catalogue = new Catalogue(link.connection, name.length > 1 ? name[0] : null);
        Map<String, Catalogue.Column> columns = new LinkedHashMap<>();
        catalogue.columns(name[name.length - 1]).forEach(column -> columns.put(SqlNames.folded(column.name()), column));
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
        List<String> key = catalogue.primaryKey(name[name.length - 1]).stream()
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
