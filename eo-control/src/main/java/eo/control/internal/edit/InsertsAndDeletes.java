package eo.control.internal.edit;

import static eo.control.internal.row.Records.stateOf;

import eo.control.EOGenericRecord;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.ObjectState;

/** Turns a user's insert or delete into one step to undo. The caller has checked the lock. */
public final class InsertsAndDeletes {
    private InsertsAndDeletes() {}

    /** An object made with {@code new} joins the context, and a deleted one comes back. */
    public static void insert(ObjectGraph graph, EOGenericRecord object) {
        if (stateOf(object) == ObjectState.UNATTACHED) {
            graph.editor.insert(object, graph.family.coordinator.entityFor(object.getClass()));
        } else if (stateOf(graph.ownSettled(object)) == ObjectState.DELETED) {
            graph.editor.step(() -> {
                graph.editor.undelete(object);
                // A child's save may have run its rules. A save that is under way sees to that itself.
                if (!graph.isSaving()) {
                    RuleEffects.takeBack(graph);
                }
            });
        }
    }

    public static void delete(ObjectGraph graph, EOGenericRecord object) {
        graph.editor.step(() -> graph.editor.delete(object));
    }
}
