package eo.control;

import eo.control.internal.graph.Lifecycle;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.ObjectState;
import org.jspecify.annotations.Nullable;

/** See {@link Lifecycle.Setters}. */
final class StateBridge implements Lifecycle.Setters {
    @Override
    public void place(EOGenericRecord object, ObjectGraph graph, EOClassDescription entity, EOGlobalID id) {
        object.place(graph, entity, id);
    }

    @Override
    public void setCondition(
            EOGenericRecord object,
            ObjectState state,
            @Nullable EOSnapshot baseline,
            @Nullable Object @Nullable [] edits) {
        object.setCondition(state, baseline, edits);
    }
}
