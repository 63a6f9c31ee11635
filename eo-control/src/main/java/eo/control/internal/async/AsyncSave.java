package eo.control.internal.async;

import static java.util.Objects.requireNonNull;

import eo.control.EOUsageException;
import eo.control.internal.edit.RuleEffects;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.save.MergeAttempts;
import eo.control.internal.save.Preparation;
import eo.control.internal.save.Save;
import eo.control.internal.save.SaveOutcome;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One call of {@code saveChangesAsync}: it does all that needs the context, and leaves the rest to the stack's writer. */
public final class AsyncSave {
    private final ObjectGraph graph;
    private final WriteBehind writes;
    private final Preparation edits;
    private @Nullable CompletableFuture<Void> result;

    private AsyncSave(ObjectGraph graph) {
        this.graph = graph;
        this.writes = WriteBehind.of(graph);
        this.edits = new Preparation(graph);
    }

    /** A child saves into its parent at once. */
    public static CompletableFuture<Void> run(ObjectGraph graph) {
        graph.checkNotInHook("saveChangesAsync");
        if (graph.parent == null) {
            return new AsyncSave(graph).run();
        }
        new Save(graph).run();
        return CompletableFuture.allOf();
    }

    private CompletableFuture<Void> run() {
        checkNoTransaction();
        writes.prepare();
        graph.restatements.load();
        allOrNothing(() -> {
            edits.tellDelegate();
            edits.checkTokens();
            edits.validate(edits.settle());
            // A hook may have opened one.
            checkNoTransaction();
            result = writes.send(graph.changes.toSave(), edits.changesForListeners());
        });
        startAfresh();
        return requireNonNull(result);
    }

    private void checkNoTransaction() {
        if (graph.root().hasTransactions()) {
            throw new EOUsageException("An asynchronous save cannot be part of the open transaction of " + graph.context
                    + ". Call saveChanges.");
        }
    }

    /** Only the writer merges, so a conflict here stands. */
    private void allOrNothing(Runnable steps) {
        new SaveOutcome(graph, new MergeAttempts(graph), SaveOutcome.Observer.NONE)
                .guard(() -> graph.editor.atomically(() -> {
                    RuleEffects.takeBack(graph);
                    steps.run();
                }));
    }

    private void startAfresh() {
        graph.changes.forgetIntentions();
        graph.absences.reset();
        edits.droppedJoins().forEach(writes::aliasOnceStored);
        graph.undo.clear();
        graph.events.flush();
    }
}
