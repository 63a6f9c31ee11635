package eo.control.internal.index;

import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.internal.Bridges;
import java.lang.invoke.MethodHandles;

/** The marks that {@link IdentityMap} and {@link ChangedObjects} keep on each object, in place of a table. For those two alone. */
public interface MarkAccess {
    MarkAccess MARKS = Bridges.load(MethodHandles.lookup(), MarkAccess.class, "eo.control.MarkBridge");

    /** The ID under which its context has the object: the temporary one, until {@link #refile}. */
    EOGlobalID filedID(EOGenericRecord object);

    void refile(EOGenericRecord object);

    int lastHold(EOGenericRecord object);

    void setLastHold(EOGenericRecord object, int hold);

    boolean isInChangeSet(EOGenericRecord object);

    void setInChangeSet(EOGenericRecord object, boolean isIn);
}
