package eo.control.internal.row;

import static eo.control.internal.report.ErrorAccess.ERRORS;
import static eo.control.internal.row.RowAccess.ROWS;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import org.jspecify.annotations.Nullable;

/**
 * Looks inside an object. These are functions, not its methods, because users extend its class and must be free to use any
 * name there. The caller holds the lock of the object's context; only those that say so check it.
 */
public final class Records {
    private Records() {}

    public static EOClassDescription entityOf(EOGenericRecord object) {
        return ROWS.entity(object);
    }

    public static ObjectState stateOf(EOGenericRecord object) {
        return ROWS.state(object);
    }

    /** The row as it was read. A fault has none, and neither has a new object or a shared one. */
    public static @Nullable EOSnapshot baselineOf(EOGenericRecord object) {
        return ROWS.baseline(object);
    }

    /** All slots, if any has been edited. */
    public static @Nullable Object @Nullable [] editsOf(EOGenericRecord object) {
        return ROWS.edits(object);
    }

    public static boolean isShared(EOGenericRecord object) {
        return ROWS.state(object) == ObjectState.SHARED;
    }

    public static boolean isFault(EOGenericRecord object) {
        return ROWS.state(object) == ObjectState.STORED && ROWS.baseline(object) == null;
    }

    /** Whether it is in a context, and not deleted. */
    public static boolean isLive(EOGenericRecord object) {
        ObjectState state = ROWS.state(object);
        return state == ObjectState.STORED
                || state == ObjectState.INSERTED
                || (state == ObjectState.SHARED && valuesOf(object) != null);
    }

    public static boolean hasUnsavedChanges(EOGenericRecord object) {
        return ROWS.edits(object) != null || ROWS.state(object) == ObjectState.DELETED;
    }

    /** The slots as they are now, or null for a fault. */
    public static @Nullable Object @Nullable [] valuesOf(EOGenericRecord object) {
        @Nullable Object[] edits = ROWS.edits(object);
        if (edits != null) {
            return edits;
        }
        EOSnapshot row = isShared(object) ? ROWS.home(object).sharedRow(object) : ROWS.baseline(object);
        return row == null ? null : ROWS.slots(row);
    }

    /** Checks the lock, fires the fault if there is one, and returns the slots. */
    public static @Nullable Object[] loadedValuesOf(EOGenericRecord object) {
        return ROWS.home(object).loadedValues(object);
    }

    /** Checks the lock, and returns the value as users get it. */
    public static @Nullable Object read(EOGenericRecord object, EOPropertyDescription property) {
        return ROWS.home(object).read(object, property);
    }

    /** The row as it is now. The object is not a fault. */
    public static EOSnapshot currentRowOf(EOGenericRecord object) {
        if (isShared(object)) {
            EOSnapshot row = ROWS.home(object).sharedRow(object);
            if (row == null) {
                throw ERRORS.notFound(object.globalID());
            }
            return row;
        }
        @Nullable Object[] edits = ROWS.edits(object);
        return edits == null
                ? requireNonNull(ROWS.baseline(object))
                : ROWS.snapshot(entityOf(object), object.globalID(), edits.clone());
    }

    /** Checks the lock, and returns the row as it was read. */
    public static EOSnapshot storedRowOf(EOGenericRecord object) {
        loadedValuesOf(object);
        EOSnapshot row = isShared(object) ? currentRowOf(object) : ROWS.baseline(object);
        if (row == null) {
            throw new EOUsageException(object + " has not been saved, so it has no baseline.");
        }
        return row;
    }
}
