package eo.control.internal.row;

import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import eo.control.EOSnapshot;
import org.jspecify.annotations.Nullable;

/** What an object needs of its context to show its values. */
public interface ObjectHome {
    /** Checks the lock, fires the fault if there is one, and returns the slots. */
    @Nullable
    Object[] loadedValues(EOGenericRecord object);

    /** The value as users get it: a copy of an attribute's, a related object, or a list. */
    @Nullable
    Object read(EOGenericRecord object, EOPropertyDescription property);

    /** The row of a shared object, or null once that is deleted. */
    @Nullable
    EOSnapshot sharedRow(EOGenericRecord object);
}
