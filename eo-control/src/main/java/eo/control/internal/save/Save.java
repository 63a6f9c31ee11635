package eo.control.internal.save;

import eo.control.EOChanges;
import eo.control.EOException;
import eo.control.EOGenericRecord;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.graph.Lifecycle;
import eo.control.internal.graph.ObjectGraph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call of {@code saveChanges} or {@code flushChanges}. {@link #steps} lists its steps. If one fails, all are undone. */
public final class Save {
    private final ObjectGraph graph;
    private final Preparation edits;
    private final MergeAttempts merges;
    private final SaveOutcome outcome;

    /** A flush does not, and neither does a save in a transaction that the context has joined. */
    private final boolean commits;

    public Save(ObjectGraph graph) {
        this(graph, SaveOutcome.Observer.NONE);
    }

    public Save(ObjectGraph graph, SaveOutcome.Observer observer) {
        this(graph, false, observer);
    }

    private Save(ObjectGraph graph, boolean isFlush, SaveOutcome.Observer observer) {
        graph.checkNotInHook(isFlush ? "flushChanges" : "saveChanges");
        this.graph = graph;
        this.commits = !isFlush && !graph.root().transactions.areJoined();
        this.edits = new Preparation(graph);
        this.merges = new MergeAttempts(graph);
        this.outcome = new SaveOutcome(graph, merges, observer);
    }

    public static void flush(ObjectGraph graph) {
        if (graph.parent != null) {
            throw new EOUsageException(
                    "Only a root context has a transaction to flush into. Save this child into its parent, and flush that.");
        }
        new Save(graph, true, SaveOutcome.Observer.NONE).run();
    }

    public void run() {
        try {
            steps();
        } catch (EOException e) {
            throw graph.family.translated(e);
        }
    }

    private void steps() {
        awaitEarlierWrites();
        repeatUntilMerged(() -> {
            edits.tellDelegate();
            edits.checkTokens();
            Validation findings = edits.settle();
            edits.validate(findings);
            checkRestatedValues();
            store();
        });
        startAfresh();
        notifyUsers();
    }

    private void awaitEarlierWrites() {
        graph.awaitWrites();
        graph.restatements.load();
    }

    /** A conflict goes to the merge policy. If that resolves it, the steps run again. */
    private void repeatUntilMerged(Runnable steps) {
        outcome.guard(() -> merges.run(steps));
    }

    /** A value that was set to what it seemed to be already may have been stale. */
    private void checkRestatedValues() {
        graph.restatements.check();
    }

    private void store() {
        if (graph.parent == null) {
            new SaveToStores(graph, outcome, commits).run();
        } else {
            new SaveToParent(graph, graph.parent, outcome).run();
        }
    }

    /** Nothing is unsaved any more, and after a commit no transaction stays open. */
    private void startAfresh() {
        graph.forgetChanges();
        edits.droppedJoins().forEach(Lifecycle::alias);
        if (graph.parent != null) {
            return;
        }
        // A bulk change has told the context already.
        boolean ranOwnSql = graph.root().takeLent();
        boolean wroteUnannounced = commits
                ? graph.source.endTransactions()
                : graph.root().transactions.anyHasUnannounced();
        if (wroteUnannounced && ranOwnSql) {
            graph.freshness.afterOwnWrite(List.of(Notice.EVERYTHING), OwnWrite.UNKNOWN);
        }
    }

    /** The objects' {@code did} hooks, and then the listeners. */
    private void notifyUsers() {
        graph.events.flush();
        outcome.runHooks();
        EOChanges saved = edits.changesForListeners();
        if (saved != null && !outcome.waitsForCommit()) {
            graph.events.saved(saved);
        }
    }

    /** The stored row that an object's conflict was resolved against, if it had one. */
    public @Nullable EOSnapshot mergedWith(EOGenericRecord object) {
        return merges.baselineOf(object);
    }
}
