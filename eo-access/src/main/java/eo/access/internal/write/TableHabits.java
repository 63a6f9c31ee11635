package eo.access.internal.write;

import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.Trigger;
import eo.access.internal.dialect.Dialect;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the catalogue says of a table at its first write.
 *
 * @param table null if the catalogue does not have it
 */
record TableHabits(@Nullable Table table, List<Trigger> triggers) {
    static TableHabits read(Dialect dialect, EOEntity entity, Connection connection) throws SQLException {
        Table table = dialect.known.learnAgain(connection, entity);
        if (table == null) {
            return new TableHabits(null, List.of());
        }
        Catalogue catalogue = dialect.catalogue(connection);
        return new TableHabits(
                table,
                catalogue.mayHideTriggersOf(table)
                        ? List.of(Trigger.UNSEEN)
                        : catalogue
                                .triggers(Catalogue.Scope.of(List.of(table.name())))
                                .getOrDefault(table.name(), List.of()));
    }

    boolean triggerMaySet(String verb, String column) {
        return triggers.stream().anyMatch(trigger -> trigger.maySet(verb, column));
    }

    /** Whether an insert that leaves the column out gives it a value. */
    boolean fills(String column) {
        Column found = table == null ? null : table.column(column);
        return found != null && found.isFilled();
    }

    /** Whether such a statement may leave another value in the column than it gives, or than was there. */
    boolean changes(String verb, String column) {
        Column found = table == null ? null : table.column(column);
        return triggerMaySet(verb, column)
                || (found != null
                        && verb.equals("UPDATE")
                        && (found.is(Column.Trait.STAMPED) || found.is(Column.Trait.GENERATED)));
    }
}
