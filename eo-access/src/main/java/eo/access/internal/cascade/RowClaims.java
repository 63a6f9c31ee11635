package eo.access.internal.cascade;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.model.SqlNames;
import eo.access.internal.write.WriteChannel;
import eo.control.EOGlobalID;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Decides whose the rows are that hold an owner's key in the foreign key of a to-one, and that its entity does not show.
 * The same columns may serve another relationship, even one to another table.
 *
 * @param table the entity's part that has the to-one
 */
record RowClaims(WriteChannel channel, EOEntity entity, EOEntity table, EORelationship toOne) {
    /** Those of the rows that fall under the delete rule of this to-one's inverse. */
    List<EOGlobalID> ours(List<EOGlobalID> hidden) {
        Set<EOGlobalID> ours = new LinkedHashSet<>(hidden);
        for (EOEntity twin : mappingOf(table).overTable()) {
            EOEntity other = lineageOf(twin).whole;
            if (!lineageOf(entity).concrete.contains(other)
                    && twin.toOneRelationships().stream().anyMatch(theirs -> isRival(other, theirs))) {
                channel.reader.rows(other, List.copyOf(ours), false).stream()
                        .filter(row -> row.classDescription().equals(other))
                        .forEach(row -> ours.remove(lineageOf(entity).objectID(row.globalID())));
            }
        }
        return ours.isEmpty()
                        || (mayNameKindOfOwner() && !channel.connection.run(link -> link.inspect(this::isEnforced)))
                ? List.of()
                : List.copyOf(ours);
    }

    /** An entity that shows the whole table, and only follows the same link, claims nothing. */
    private boolean isRival(EOEntity other, EORelationship theirs) {
        if (!columnsOf(theirs).equals(columnsOf(toOne))) {
            return false;
        }
        EOEntity owner = lineageOf(toOne.destination()).root();
        EOEntity theirOwner = lineageOf(theirs.destination()).root();
        return lineageOf(other).isMapped()
                || (theirOwner.equals(owner)
                        ? theirs.inverse() != null
                        : !mappingOf(toOne.destination()).twins().contains(theirOwner));
    }

    private static Set<String> columnsOf(EORelationship toOne) {
        return toOne.foreignKeyAttributes().stream()
                .map(part -> SqlNames.folded(part.columnName()))
                .collect(Collectors.toSet());
    }

    /** With {@code kind = 'post'}, the other rows may point into tables that the model does not know. */
    private boolean mayNameKindOfOwner() {
        return lineageOf(entity).concrete.stream()
                .flatMap(kind -> lineageOf(kind).discriminators.values().stream())
                .anyMatch(value -> !(value instanceof Boolean));
    }

    /** Whether the database has the foreign key, which proves that each row points at the owner's table. */
    private boolean isEnforced(Connection connection) throws SQLException {
        Dialect dialect = channel.dialect;
        String[] name = dialect.tableName(table.tableName()).getName();
        String place = name.length > 1 ? name[0] : null;
        boolean hasSchemas = connection.getMetaData().supportsSchemasInTableDefinitions();
        Set<String> ownerTables = lineageOf(toOne.destination())
                .allParts()
                .map(part -> SqlNames.folded(
                        String.valueOf(dialect.tableName(part.tableName()).last())))
                .collect(Collectors.toSet());
        Set<String> enforced = new HashSet<>();
        try (ResultSet row = connection
                .getMetaData()
                .getImportedKeys(
                        hasSchemas || place == null ? connection.getCatalog() : place,
                        hasSchemas && place != null ? place : connection.getSchema(),
                        name[name.length - 1])) {
            while (row.next()) {
                if (ownerTables.contains(SqlNames.folded(row.getString("PKTABLE_NAME")))) {
                    enforced.add(SqlNames.folded(row.getString("FKCOLUMN_NAME")));
                }
            }
        }
        return enforced.containsAll(columnsOf(toOne));
    }
}
