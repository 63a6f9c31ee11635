package eo.control;

import static eo.control.Records.entityOf;

import java.util.List;

/** Drops edits and loaded values at a user's wish. The caller has checked the lock. */
final class Discards {
    private Discards() {}

    static void revert(ObjectGraph graph) {
        graph.checkNotInHook("revert");
        graph.awaitWrites();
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

    static void refault(ObjectGraph graph, EOGenericRecord object) {
        graph.checkNotInHook("refaultObject");
        graph.freshness.refault(object);
        graph.source.refault(entityOf(object), object.globalID());
    }

    static void invalidateAll(ObjectGraph graph) {
        revert(graph);
        graph.source.forgetEverything();
        graph.ownWrites.forgetAll();
        graph.freshness.apply(Notice.EVERYTHING);
    }
}
