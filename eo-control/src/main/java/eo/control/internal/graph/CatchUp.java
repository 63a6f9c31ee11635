package eo.control.internal.graph;

import eo.control.internal.feed.Notice;
import java.util.Set;
import java.util.function.Consumer;

/** Takes in what has been saved elsewhere, and hands it down to the context's children. */
public final class CatchUp implements Consumer<Notice> {
    private final ObjectGraph graph;

    CatchUp(ObjectGraph graph) {
        this.graph = graph;
    }

    @Override
    public void accept(Notice notice) {
        graph.freshness.defer(notice);
        graph.events.heard(notice);
    }

    void atStartOfHold() {
        graph.source.readNotices(this);
        if (graph.mergesAutomatically()) {
            graph.freshness.endHold();
            graph.freshness.settle();
        }
        if (graph.hasChildren()) {
            handDown();
            graph.forEachChild(child -> {
                if (child.wasClosedItself()) {
                    child.discard();
                } else {
                    child.catchUp.atStartOfHold();
                }
            });
        }
    }

    /** In the middle of a hold, at the user's wish. A child takes in what its parent has by now. */
    public void now() {
        graph.checkNotInHook("mergeChanges");
        if (graph.parent != null) {
            graph.parent.catchUp.handDown();
        } else if (graph.family.writes != null) {
            graph.family.writes.takeIn(true).forEach(Runnable::run);
        }
        graph.source.readNotices(this);
        graph.freshness.endHold();
        graph.events.whileMerging(graph.freshness::settle);
    }

    private void handDown() {
        Set<Notice> notices = graph.freshness.takeNoticesForChildren();
        graph.forEachChild(child -> notices.forEach(child.catchUp));
    }
}
