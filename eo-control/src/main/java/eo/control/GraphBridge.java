package eo.control;

import eo.control.internal.graph.FaultBatch;
import eo.control.internal.graph.GraphAccess;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ToMany;
import eo.control.internal.shared.SharedView;
import org.jspecify.annotations.Nullable;

/** See {@link GraphAccess}. */
final class GraphBridge implements GraphAccess {
    @Override
    public ObjectGraph graph(EOEditingContext context) {
        return context.graph;
    }

    @Override
    public SharedView sharedView(EOSharedEditingContext context) {
        return context.refresher.view();
    }

    @Override
    public ObjectGraph graph(EOGenericRecord object) {
        return object.graph();
    }

    @Override
    public @Nullable ToMany @Nullable [] lists(EOGenericRecord object) {
        return object.lists;
    }

    @Override
    public void setLists(EOGenericRecord object, @Nullable ToMany[] lists) {
        object.lists = lists;
    }

    @Override
    public @Nullable FaultBatch batch(EOGenericRecord object) {
        return object.batch;
    }

    @Override
    public void setBatch(EOGenericRecord object, FaultBatch batch) {
        object.batch = batch;
    }
}
