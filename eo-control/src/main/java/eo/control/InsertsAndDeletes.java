package eo.control;

import static eo.control.Records.stateOf;

/** Turns a user's insert or delete into one step to undo. The caller has checked the lock. */
final class InsertsAndDeletes {
    private InsertsAndDeletes() {}

    /** An object made with {@code new} joins the context, and a deleted one comes back. */
    static void insert(ObjectGraph graph, EOGenericRecord object) {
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

    static void delete(ObjectGraph graph, EOGenericRecord object) {
        graph.editor.step(() -> graph.editor.delete(object));
    }
}
