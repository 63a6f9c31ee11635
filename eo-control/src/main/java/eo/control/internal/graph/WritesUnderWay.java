package eo.control.internal.graph;

import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A root context's asynchronous saves, as the rest of the context has to know them. Guarded by the context's lock. */
public interface WritesUnderWay {
    /** Whether the object is sent: part of a write whose outcome has not been picked up. */
    boolean has(EOGenericRecord object);

    Set<EOGenericRecord> objects();

    /** The values of a sent object's latest write, or null for a delete. */
    @Nullable
    Object @Nullable [] lastSent(EOGenericRecord object);

    /** Whether a sent object has changed again. */
    boolean differs(EOGenericRecord object);

    /** Gives a new object the permanent ID that a read has come across. Returns whether it was one of ours. */
    boolean adopt(EOGlobalID permanent);

    /** Waits for the writes, and picks them up. Inside a save or an undo group that has to wait. */
    void awaitAll();

    /**
     * Takes in the outcomes that are ready, and returns the hooks to run. Unless {@code mayMoveOn}, objects that the hold has seen
     * do not show what a merge has brought.
     */
    List<Runnable> takeIn(boolean mayMoveOn);

    /** The context is closed. Its writes go on, and a failure shows in the future and the log. */
    void forget();
}
