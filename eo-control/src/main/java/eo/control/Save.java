package eo.control;

import static eo.control.ErrorAccess.ERRORS;
import static eo.control.ObjectGraph.graphOf;
import static eo.control.Records.baselineOf;
import static eo.control.Records.currentRowOf;
import static eo.control.Records.entityOf;
import static eo.control.Records.hasUnsavedChanges;
import static eo.control.Records.isLive;
import static eo.control.Records.valuesOf;
import static eo.control.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One call of {@code saveChanges}: the steps that roots and children share. If one fails, all are undone. */
final class Save {
    final Merges merges;
    private final ObjectGraph graph;

    /** The hooks to run once everything is committed. */
    private final List<Runnable> afterwards = new ArrayList<>();

    private @Nullable EOChanges stored;

    /** The new join rows that made a link again, each with the one that stands for it. */
    private final Map<EOGenericRecord, EOGenericRecord> droppedJoins = new HashMap<>(0);

    // For the writer: who is told of each row before its commit, and after.
    BiConsumer<EOGenericRecord, EOSnapshot> performed = (object, row) -> {};
    private BiConsumer<EOGenericRecord, @Nullable EOSnapshot> committed = (object, row) -> {};

    Save(ObjectGraph graph) {
        this.graph = graph;
        this.merges = new Merges(graph);
    }

    void run() {
        graph.awaitWrites();

        graph.restatements.load();
        attempt(() -> merges.run(() -> {
            prepare();
            graph.restatements.check();
            store();
        }));
        graph.forgetChanges();
        droppedJoins.forEach(graph::alias);
        // A bulk change has told the context already.
        boolean ranOwnSql = graph.root().hasLentTransaction();
        if (graph.source.endTransactions() && ranOwnSql) {
            graph.freshness.afterOwnWrite(List.of(Notice.EVERYTHING), OwnWrite.UNKNOWN);
        }
        graph.events.flush();
        afterwards.forEach(Runnable::run);
        if (stored != null) {
            graph.events.saved(stored);
        }
    }

    /** Does all that needs the context, and leaves the rest to the stack's writer. */
    CompletableFuture<Void> runBehind() {
        WriteBehind writes = graph.family.writeBehind();
        checkNoTransaction();
        writes.prepare();
        graph.restatements.load();
        List<CompletableFuture<Void>> result = new ArrayList<>(1);
        attempt(() -> graph.editor.atomically(() -> {
            DeleteRules.takeBack(graph);
            prepare();
            // A hook may have opened one.
            checkNoTransaction();
            result.add(writes.send(changedOrVouchedFor(), stored));
        }));
        graph.changes.forgetIntentions();
        graph.absences.reset();
        droppedJoins.forEach(graph.family.writeBehind()::aliasOnceStored);
        graph.undo.clear();
        graph.events.flush();
        return result.get(0);
    }

    private void checkNoTransaction() {
        if (graph.root().hasTransactions()) {
            throw new EOUsageException("An asynchronous save cannot be part of the open transaction of " + graph.context
                    + ". Call saveChanges.");
        }
    }

    /** The writer's save. The owner has run the rules and hooks, so only what a merge changes is validated. */
    void replay(
            BiConsumer<EOGenericRecord, EOSnapshot> beforeCommit,
            BiConsumer<EOGenericRecord, @Nullable EOSnapshot> afterCommit) {
        performed = beforeCommit;
        committed = afterCommit;

        merges.run(() -> {
            graph.restatements.check();
            droppedJoins.clear();
            droppedJoins.putAll(JoinRows.dropDuplicates(graph));
            new Validation(graph).checkAgain(merges.objects());
            store();
        });
        droppedJoins.forEach((join, twin) -> afterCommit.accept(join, baselineOf(twin)));
        // A merge, or a write that changed nothing, leaves objects that needed no statement.
        graph.identities.objects().forEach(object -> afterCommit.accept(object, baselineOf(object)));
    }

    private void attempt(Runnable steps) {
        graph.events.flush();
        try {
            whileSaving(steps);
        } catch (RuntimeException e) {
            prepareForRetry(graph, e);
            afterwards.forEach(Runnable::run);
            graph.events.saveFailed(e);
            throw e;
        }
    }

    private void whileSaving(Runnable steps) {
        graph.isSaving = true;
        try {
            steps.run();
        } finally {
            graph.isSaving = false;
        }
    }

    private void prepare() {
        droppedJoins.clear();
        graph.events.delegate.willSaveChanges(graph.context);
        graph.changes.warnOfSkippedMembers();
        checkTokens();
        graph.absences.check();
        settleEdits();
        stored = graph.events.pendingChanges();
    }

    private void store() {
        List<EOGenericRecord> changed = changedOrVouchedFor();
        try {
            graph.source.save(this, changed);
        } catch (EOConstraintException e) {
            throw missedRows(changed, e) ? ERRORS.afterMissedRows(e) : e;
        }
    }

    private boolean missedRows(List<EOGenericRecord> changed, EOConstraintException failure) {
        try {
            return new Ownership(graph).missedRows(changed);
        } catch (EOException unreadable) {
            failure.addSuppressed(unreadable);
            return false;
        }
    }

    /** A token's object is checked even if it is not edited. */
    private List<EOGenericRecord> changedOrVouchedFor() {
        if (graph.changes.expectedTokens().isEmpty()) {
            return graph.changes.all();
        }
        List<EOGenericRecord> changed = new ArrayList<>(graph.changes.all());
        for (EOGenericRecord object : graph.changes.expectedTokens().keySet()) {
            if (!graph.changes.has(object)) {
                changed.add(object);
            }
        }
        return changed;
    }

    static void prepareForRetry(ObjectGraph graph, RuntimeException failure) {
        if (failure instanceof EOOptimisticLockException conflicts) {
            for (EOConflict conflict : conflicts.conflicts()) {
                EOGenericRecord object = graph.identities.get(conflict.globalID());
                if (object != null) {
                    graph.freshness.conflicted(object, conflict);
                }
            }
        } else if (failure instanceof EOConstraintException) {
            // Rows that we have not seen may point at what we delete.
            graph.changes.all().stream().filter(object -> !isLive(object)).forEach(graph.freshness::suspectLists);
        } else if (failure instanceof EOUnknownOutcomeException || failure instanceof EOPartialSaveException) {
            graph.undo.clear();
            graph.freshness.defer(Notice.EVERYTHING);
        }
    }

    private void checkTokens() {
        if (graph.changes.expectedTokens().isEmpty()) {
            return;
        }
        List<EOConflict> conflicts = new ArrayList<>();
        graph.changes.expectedTokens().forEach((object, token) -> {
            if (!object.baselineToken().equals(token)) {
                // The token does not hold the old values, so the baseline that we have stands in for them.
                EOSnapshot baseline = requireNonNull(baselineOf(object));
                conflicts.add(new EOConflict(baseline, isLive(object) ? currentRowOf(object) : null, baseline));
                // It may be our copy that is old.
                graph.source.suspect(entityOf(object), object.globalID());
            }
        });
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    /** Delete rules and hooks may both edit, so they run until neither has anything new to look at. */
    private void settleEdits() {
        Validation validation = new Validation(graph);
        // A child may hand half-filled objects to its parent.
        boolean toStores = graph.parent == null;
        DeleteRules rules = new DeleteRules(graph, toStores ? validation::tell : object -> {});
        do {
            if (toStores) {
                droppedJoins.putAll(JoinRows.dropDuplicates(graph));
            }
            rules.propagate();
        } while (toStores && validation.runHooksOfNewChanges());

        JoinRows.separatePositions(graph);
        rules.addDenials(validation.problems);
        if (toStores) {
            validation.askModel();
        }
        if (!validation.problems.isEmpty()) {
            throw ERRORS.invalid(validation.problems);
        }
    }

    /** The parent store has the object as this row, or for null, has it no longer. */
    void markSaved(EOGenericRecord object, @Nullable EOSnapshot row) {
        graph.editor.keepChanges();
        if (graph.parent == null && hasUnsavedChanges(object)) {
            afterCommit(object, row, afterwards);
        }
        committed.accept(object, row);
        EOSnapshot former = baselineOf(object);
        @Nullable Object[] sent = valuesOf(object);
        Lifecycle.markSaved(object, row);
        if (row != null) {
            merges.noteUnseen(object, row);
        }
        if (row != null && sent != null && graph.parent == null) {
            graph.freshness.stored(object, former, sent, row);
        }
    }

    /** Adds the hook for an object that still has its old baseline, and is now stored as this row. */
    static void afterCommit(EOGenericRecord object, @Nullable EOSnapshot row, List<Runnable> hooks) {
        if (SaveHooks.AFTER.existFor(object) && (row != null || baselineOf(object) != null)) {
            Runnable hook = row == null
                    ? object::didDelete
                    : baselineOf(object) == null ? object::didInsert : object::didUpdate;
            hooks.add(() -> AfterTheFact.run(object, hook));
        }
    }

    /** Keeps the key of a new object that is still unsaved: saved rows may point at it, or it may be saved itself. */
    static void keepKey(EOGenericRecord object, EOSnapshot row) {
        ObjectGraph graph = graphOf(object);
        for (EOAttributeDescription key : entityOf(object).primaryKeyAttributes()) {
            if (key.isGenerated()) {
                graph.editor.setAttribute(object, key, slotsOf(row)[key.index()]);
            }
        }
        graph.editor.keepChanges();
    }

    /** Our own save has changed what other objects of this context show, such as those of twins. */
    void outdate(Collection<Notice> notices, List<EORowChange> changes) {
        if (!notices.isEmpty()) {
            graph.freshness.afterOwnWrite(notices, OwnWrite.ofRows(changes));
        }
    }
}
