package eo.control.internal.graph;

import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOSharedEditingContext;
import eo.control.internal.Bridges;
import eo.control.internal.shared.SharedView;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** What objects and contexts keep for this package. */
public interface GraphAccess {
    GraphAccess GRAPHS = Bridges.load(MethodHandles.lookup(), GraphAccess.class, "eo.control.GraphBridge");

    ObjectGraph graph(EOEditingContext context);

    SharedView sharedView(EOSharedEditingContext context);

    ObjectGraph graph(EOGenericRecord object);

    /** The object's lists, by the index of their relationships. */
    @Nullable
    ToMany @Nullable [] lists(EOGenericRecord object);

    void setLists(EOGenericRecord object, @Nullable ToMany[] lists);

    @Nullable
    FaultBatch batch(EOGenericRecord object);

    void setBatch(EOGenericRecord object, FaultBatch batch);
}
