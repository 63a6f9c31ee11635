package eo.control.internal.edit;

import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;

import eo.control.EOGenericRecord;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.Intent;
import eo.control.internal.row.ObjectState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the delete rules of an earlier save have done in a context. It is never the user's edit, so it can be taken back. */
public final class RuleEffects {
    private RuleEffects() {}

    /** Undoes what rules have done to the context's objects, as far as that is still unsaved. */
    public static void takeBack(ObjectGraph graph) {
        for (EOGenericRecord object : graph.changes.withIntent(Intent::isDerived)) {
            Intent intent = graph.changes.intentOf(object);
            if (intent.deletedBy() == Intent.Cause.RULE && stateOf(object) == ObjectState.DELETED) {
                graph.editor.undelete(object);
            }
            // If the rule has cleared a link that was only just made, the object is clean and may be a fault by now.
            graph.loader.loadFaults(List.of(object));
            intent.nullified().forEach((toOne, former) -> {
                @Nullable Object[] values = valuesOf(object);
                // An owner that is not here any more has been deleted for good.
                if (graph.identities.get(former) != null && values != null && values[toOne.index()] == null) {
                    graph.editor.pointByRule(object, toOne, former);
                }
            });
        }
    }
}
