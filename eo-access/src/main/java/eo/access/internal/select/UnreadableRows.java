package eo.access.internal.select;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.driver.ColumnNote;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOSnapshot;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds the row to the error about a value that could not be read. */
final class UnreadableRows {
    private UnreadableRows() {}

    static EOSnapshot read(EOEntity entity, EOSnapshot.Reader<SQLException> values) throws SQLException {
        try {
            return EOSnapshot.of(entity, values);
        } catch (SQLException e) {
            EOGlobalID id = idOf(entity, values);
            if (id != null) {
                ColumnNote.addRow(e, id.toString());
            }
            throw e;
        } catch (EOModelException e) {
            EOGlobalID id = idOf(entity, values);
            throw id == null ? e : new EOModelException(e.getMessage() + " The row is " + id + ".");
        }
    }

    /** Null if the fault is in the key. */
    private static @Nullable EOGlobalID idOf(EOEntity entity, EOSnapshot.Reader<SQLException> values) {
        List<Object> key = new ArrayList<>();
        try {
            for (EOAttribute part : entity.primaryKeyAttributes()) {
                Object value = values.valueOf(part);
                if (value == null) {
                    return null;
                }
                key.add(value);
            }
        } catch (SQLException | EOModelException unreadable) {
            return null;
        }
        return EOGlobalID.of(entity.name(), key.toArray());
    }
}
