package eo.control.internal.edit;

import static eo.control.internal.row.Records.entityOf;

import eo.control.EOGenericRecord;
import eo.control.internal.feed.Notice;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.Refresh;
import java.util.List;

/** Drops edits and loaded values at a user's wish. The caller has checked the lock. */
public final class Discards {
    private Discards() {}

    public static void revert(ObjectGraph graph) {
        graph.checkNotInHook("revert");
        graph.awaitWrites();
        if (graph.parent == null && graph.family.participation != null) {
            graph.family.participation.revert();
        }
        for (EOGenericRecord object : graph.changes.all()) {
            graph.editor.discardChanges(object);
            // The parent may have moved on during this hold, and reading from it is cheap.
            if (graph.parent != null) {
                graph.freshness.markStale(object);
            }
        }
        for (EOGenericRecord object :
                graph.parent == null ? List.<EOGenericRecord>of() : graph.restatements.objects()) {
            graph.freshness.markStale(object);
        }
        graph.forgetChanges();
        if (graph.source.endTransactions()) {
            graph.ownWrites.forgetAll();
            graph.freshness.apply(Notice.EVERYTHING);
        }
        if (graph.mergesAutomatically()) {
            graph.freshness.settle();
        } else {
            graph.freshness.settleStale();
        }
    }

    public static void refault(ObjectGraph graph, EOGenericRecord object) {
        Refresh.checkHasKey(object);
        graph.checkNotInHook("refaultObject");
        graph.freshness.refault(object);
        graph.source.refault(entityOf(object), object.globalID());
    }

    public static void invalidateAll(ObjectGraph graph) {
        revert(graph);
        graph.source.forgetEverything();
        graph.ownWrites.forgetAll();
        graph.freshness.apply(Notice.EVERYTHING);
    }
}
