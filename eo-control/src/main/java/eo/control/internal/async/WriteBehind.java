package eo.control.internal.async;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.store.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.control.EOChanges;
import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOPartialSaveException;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.control.internal.feed.ChangeRing;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.graph.Editor;
import eo.control.internal.graph.Lifecycle;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.Unset;
import eo.control.internal.graph.WritesUnderWay;
import eo.control.internal.queue.ExecutorBinding;
import eo.control.internal.queue.WorkQueue;
import eo.control.internal.row.Intent;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import eo.control.internal.save.SaveOutcome;
import eo.control.internal.store.Coordinator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The owner's side of a root context's asynchronous saves. Guarded by the context's lock.
 *
 * <p>A sent object keeps its edits and its baseline until the outcome is picked up, so it stays in its lists and is
 * never made a fault. The change set merely leaves it out while it equals what was sent. After a failure there is
 * therefore nothing to put back.
 */
final class WriteBehind implements WritesUnderWay {
    /** An object with writes under way. */
    private static final class Sent {
        PendingWrite.Row last;

        /** The latest write that has succeeded. The object's values follow it once no other is under way. */
        PendingWrite.@Nullable Row committed;

        Sent(PendingWrite.Row last) {
            this.last = last;
        }
    }

    private final ObjectGraph graph;
    private final Deque<PendingWrite> writes = new ArrayDeque<>();
    private final Map<EOGenericRecord, Sent> sent = new HashMap<>();

    /** Filled by the writer. A query may find a new row before its outcome is picked up, and must get the same object. */
    private final Map<EOGlobalID, EOGlobalID> newKeys = new ConcurrentHashMap<>();

    /** Whether a write has failed that those under way may build on. */
    private boolean troubled;

    /** See {@link Lifecycle#alias}. */
    private final Map<EOGenericRecord, EOGenericRecord> droppedJoins = new HashMap<>();

    private WriteBehind(ObjectGraph graph) {
        this.graph = graph;
    }

    /** It is made at the root context's first asynchronous save. */
    static WriteBehind of(ObjectGraph root) {
        return (WriteBehind) root.family.writes(() -> new WriteBehind(root));
    }

    @Override
    public boolean has(EOGenericRecord object) {
        return sent.containsKey(object);
    }

    @Override
    public Set<EOGenericRecord> objects() {
        return sent.keySet();
    }

    @Override
    public @Nullable Object @Nullable [] lastSent(EOGenericRecord object) {
        return requireNonNull(sent.get(object)).last.values;
    }

    void aliasOnceStored(EOGenericRecord dropped, EOGenericRecord twin) {
        droppedJoins.put(dropped, twin);
    }

    @Override
    public boolean differs(EOGenericRecord object) {
        @Nullable Object[] values = requireNonNull(sent.get(object)).last.values;
        return values != null
                && (!isLive(object)
                        || !RowEdits.differences(entityOf(object), values, requireNonNull(valuesOf(object)))
                                .isEmpty());
    }

    /** Gets ready for another write, which should not be doomed from the start. */
    void prepare() {
        pickUp();
        if (troubled
                || !graph.absences.isEmpty()
                || graph.changes.expectedTokens().keySet().stream().anyMatch(this::has)) {
            awaitAll();
        }
    }

    /** Hands validated changes to the writer. If that refuses them, nothing has changed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Waking cannot fail.
    CompletableFuture<Void> send(List<EOGenericRecord> toSave, @Nullable EOChanges changes) {
        Set<EOGenericRecord> changed = new LinkedHashSet<>(toSave);
        graph.restatements.objects().stream()
                .filter(object -> isLive(object) && !isFault(object))
                .forEach(changed::add);
        WorkQueue writer = graph.family.coordinator.stack.background().writer();
        Coordinator stores = graphOf(writer.context).family.coordinator;
        changed.stream().map(Records::entityOf).distinct().forEach(entity -> checkReaches(graph, stores, entity));
        PendingWrite write = new PendingWrite(graph.mergePolicy(), changes);
        List<EOGenericRecord> neverStored = new ArrayList<>();
        for (EOGenericRecord object : changed) {
            Sent earlier = sent.get(object);
            if (earlier == null && baselineOf(object) == null && !isLive(object)) {
                neverStored.add(object);
            } else {
                PendingWrite.Row row = write
                .new Row(
                        object,
                        earlier == null ? null : earlier.last,
                        graph.changes.expectedTokens().get(object));
                noteDestinations(row);
            }
        }
        Object author = graph.root().author();
        Map<EOGlobalID, EOGlobalID> keys = newKeys;
        WorkQueue.Task<Void> task =
                writer.submit(WorkQueue.asSupplier(() -> WriterSave.run(write, stores, author, keys)), false);
        write.task = task;
        writes.add(write);
        for (PendingWrite.Row row : write.rows) {
            sent.computeIfAbsent(row.object, unused -> new Sent(row)).last = row;
            Lifecycle.markSent(row.object);
        }
        neverStored.forEach(graph.editor::discardChanges);
        List<ExecutorBinding> bound = graph.family.bindings();
        if (!bound.isEmpty()) {
            task.future.whenComplete((unused, failure) -> bound.forEach(ExecutorBinding::wake));
        }
        return task.future;
    }

    static void checkReaches(ObjectGraph graph, Coordinator writers, EOClassDescription entity) {
        ChangeRing feed = graph.family.coordinator.feedFor(entity);
        if (writers.stores().stream().map(STORES::feed).noneMatch(feed::equals)) {
            throw new EOUsageException(entity
                    + " is in a store that the stack's writer does not have. Save and fetch it in the plain way.");
        }
    }

    private void noteDestinations(PendingWrite.Row row) {
        for (EORelationshipDescription toOne : row.entity.toOneRelationships()) {
            if (row.values != null
                    && row.values[toOne.index()] instanceof EOGlobalID id
                    && id.isTemporary()
                    && resolved(id).isTemporary()) {
                Sent destination = sent.get(graph.identities.get(id));
                if (destination != null) {
                    row.write().destinations.put(id, destination.last);
                }
            }
        }
    }

    @Override
    public boolean adopt(EOGlobalID permanent) {
        EOGlobalID temporary = newKeys.isEmpty() ? null : newKeys.remove(permanent);
        EOGenericRecord object = temporary == null ? null : graph.identities.get(temporary);
        if (object != null) {
            Lifecycle.identify(object, permanent);
        }
        return object != null;
    }

    @Override
    public void awaitAll() {
        while (!writes.isEmpty() && !graph.editor.isJournaling()) {
            requireNonNull(writes.getLast().task).await();
            writes.forEach(write -> requireNonNull(write.task).await());
            pickUp();
        }
    }

    /** Takes in the outcomes that are ready. */
    private void pickUp() {
        takeIn(false).forEach(Runnable::run);
    }

    @Override
    public List<Runnable> takeIn(boolean mayMoveOn) {
        List<Runnable> afterwards = new ArrayList<>(0);
        while (!writes.isEmpty() && requireNonNull(writes.element().task).isOver() && !graph.editor.isJournaling()) {
            PendingWrite write = writes.remove();
            Throwable failure = requireNonNull(write.task).failure();
            write.rows.forEach(row -> settle(row, mayMoveOn, afterwards));
            graph.freshness.afterSideEffects(write.sideEffects);
            write.keptKeys.forEach((row, stored) -> newKeys.remove(stored.globalID(), row.id));
            if (failure instanceof RuntimeException error) {
                failed(write, error);
                afterwards.add(() -> graph.events.saveFailed(error));
            } else if (failure == null && write.changes != null) {
                EOChanges changes = write.changes;
                afterwards.add(() -> graph.events.saved(changes));
            }
            troubled = !writes.isEmpty() && (troubled || failure != null);
            if (writes.isEmpty()) {
                droppedJoins.forEach(Lifecycle::alias);
                droppedJoins.clear();
                graph.changes.resetIfEmpty();
            }
        }
        return afterwards;
    }

    private void failed(PendingWrite write, RuntimeException error) {
        write.keptKeys.forEach((row, stored) -> {
            if (!write.committed.contains(row)
                    && stateOf(row.object) == ObjectState.INSERTED
                    && (!row.object.globalID().isTemporary()
                            || error instanceof EOUnknownOutcomeException
                            || error instanceof EOPartialSaveException)) {
                SaveOutcome.keepKey(row.object, stored);
            }
        });
        SaveOutcome.prepareForRetry(graph, error);
    }

    private void settle(PendingWrite.Row row, boolean mayMoveOn, List<Runnable> afterwards) {
        EOGenericRecord object = row.object;
        Sent state = requireNonNull(sent.get(object));
        if (row.write().committed.contains(row)) {
            state.committed = row;
            if (!row.isOnlyChecked) {
                SaveOutcome.afterCommit(object, row.stored, afterwards);
            }
            if (row.stored != null) {
                Lifecycle.identify(object, row.stored.globalID());
            }
            outdateTwins(row);
        } else {
            if (row.token != null) {
                graph.changes.expect(object, row.token);
            }
            graph.editor.intend(object, intent -> intent.after(row.intent));
        }
        boolean last = state.last == row;
        if (last) {
            sent.remove(object);
        }
        PendingWrite.Row done = state.committed;
        if (done == null) {
            graph.editor.moveUnseen(object, new Editor.Before(object));
        } else if (done.seen == null) {
            graph.editor.moveUnseen(object, new Editor.Before(ObjectState.GONE, null));
            graph.changes.setIntent(object, Intent.NONE);
        } else {
            EOSnapshot seen = done.seen;
            UnaryOperator<Editor.Before> rebase = before -> new Editor.Before(
                    before.state() == ObjectState.INSERTED ? ObjectState.STORED : before.state(),
                    seen,
                    last
                            ? Unset.withNullsSet(
                                    row.entity,
                                    RowEdits.overlay(seen, requireNonNull(done.values), requireNonNull(before.edits())),
                                    before.intent(),
                                    requireNonNull(before.edits()))
                            : before.edits(),
                    before.intent());
            graph.undo.replace(object, rebase);
            EOSnapshot former = baselineOf(object);
            graph.editor.moveUnseen(object, rebase.apply(new Editor.Before(object)));
            if (done == row) {
                graph.freshness.stored(object, former, requireNonNull(done.values), seen);
            }

            if (seen != done.stored
                    && (mayMoveOn || !graph.identities.isPinned(object))
                    && !hasUnsavedChanges(object)) {
                graph.editor.moveUnseen(object, new Editor.Before(ObjectState.STORED, done.stored));
            } else if (seen != done.stored) {
                graph.freshness.conflicted(object, new EOConflict(seen, null, done.stored));
            }
        }
    }

    private void outdateTwins(PendingWrite.Row row) {
        EOSnapshot before = row.storedBefore;
        EOSnapshot after = row.stored;
        if (!ENTITIES.twins(row.entity).isEmpty() && (before != null || after != null)) {
            List<EORowChange> change = List.of(
                    after == null
                            ? new EORowChange.Delete(requireNonNull(before))
                            : before == null ? new EORowChange.Insert(after) : new EORowChange.Update(before, after));
            graph.freshness.afterOwnWrite(Notice.forTwins(change), OwnWrite.ofRows(change));
        }
    }

    @Override
    public void forget() {
        writes.clear();
        sent.clear();
    }
}
