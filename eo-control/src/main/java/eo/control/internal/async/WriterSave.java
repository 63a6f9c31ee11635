package eo.control.internal.async;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOConflictResolver;
import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOMergePolicy;
import eo.control.EORelationshipDescription;
import eo.control.EOResolution;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.entity.Slots;
import eo.control.internal.graph.Lifecycle;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.Unset;
import eo.control.internal.row.Conflicts;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.RowEdits;
import eo.control.internal.save.JoinRows;
import eo.control.internal.save.MergeAttempts;
import eo.control.internal.save.SaveOutcome;
import eo.control.internal.save.SaveToStores;
import eo.control.internal.save.Validation;
import eo.control.internal.store.Coordinator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The writer's side of an asynchronous save: it makes the same changes in a context of its own, and saves that. */
final class WriterSave implements SaveOutcome.Observer {
    private final PendingWrite write;
    private final ObjectGraph graph;
    private final Map<EOGlobalID, EOGlobalID> newKeys;
    private final Map<EOGenericRecord, PendingWrite.Row> standIns = new LinkedHashMap<>();

    /** The owner's temporary IDs are not ours to resolve, so each has a counterpart here. */
    private final Map<EOGlobalID, EOGlobalID> ids = new HashMap<>();

    private WriterSave(PendingWrite write, ObjectGraph graph, Map<EOGlobalID, EOGlobalID> newKeys) {
        this.newKeys = newKeys;
        this.write = write;
        this.graph = graph;
    }

    /** Fills {@code newKeys}, from permanent ID to the owner's, before anybody can read those rows. */
    static void run(PendingWrite write, Coordinator coordinator, Object author, Map<EOGlobalID, EOGlobalID> newKeys) {
        try (EOEditingContext context = new EOEditingContext(coordinator.face)) {
            graphOf(context).root().signAs(author);
            context.setMergePolicy(
                    write.mergePolicy == EOMergePolicy.ERROR
                            ? EOMergePolicy.ERROR
                            : conflict -> resolve(conflict, write.mergePolicy));
            context.withLock(() -> new WriterSave(write, graphOf(context), newKeys).save());
        } finally {
            write.rows.forEach(row -> row.previous = null);
            write.destinations.clear();
        }
    }

    private void save() {
        write.destinations.forEach(
                (id, row) -> ids.put(id, requireNonNull(succeeded(row).stored).globalID()));
        write.rows.forEach(this::addStandIn);
        standIns.forEach(this::edit);
        Map<EOGenericRecord, EOSnapshot> sent = new HashMap<>();
        standIns.keySet().forEach(object -> sent.put(object, currentRowOf(object)));
        MergeAttempts merges = new MergeAttempts(graph);
        try {
            store(merges);
        } finally {
            standIns.forEach((object, part) -> {
                boolean merged = merges.objects().contains(object);
                part.seen = merged ? withKeys(requireNonNull(sent.get(object))) : part.stored;
                part.storedBefore = merged ? merges.baselineOf(object) : part.storedBefore;
            });
        }
    }

    /** The owner has run the rules and hooks, so only what a merge changes is validated. */
    private void store(MergeAttempts merges) {
        SaveOutcome outcome = new SaveOutcome(graph, merges, this);
        Map<EOGenericRecord, EOGenericRecord> droppedJoins = new HashMap<>();
        merges.run(() -> {
            graph.restatements.check();
            droppedJoins.clear();
            droppedJoins.putAll(JoinRows.dropDuplicates(graph));
            new Validation(graph).checkAgain(merges.objects());
            new SaveToStores(graph, outcome, true).run();
        });
        droppedJoins.forEach((join, twin) -> committed(join, baselineOf(twin)));
        // A merge, or a write that changed nothing, leaves objects that needed no statement.
        graph.identities.objects().stream()
                .filter(object -> !isFault(object))
                .forEach(object -> committed(object, baselineOf(object)));
    }

    @Override
    public void performed(EOGenericRecord object, EOSnapshot row) {
        PendingWrite.Row part = standIns.get(object);
        if (part != null && part.baseline == null && part.previous == null) {
            newKeys.put(row.globalID(), part.id);
            write.keptKeys.put(part, row);
        }
    }

    @Override
    public void committed(EOGenericRecord object, @Nullable EOSnapshot row) {
        PendingWrite.Row part = standIns.get(object);
        if (part != null) {
            write.committed.add(part);
            part.stored = row;
        }
    }

    @Override
    public void caused(List<EOSideEffect> effects) {
        write.sideEffects.addAll(effects);
    }

    private static PendingWrite.Row succeeded(PendingWrite.Row earlier) {
        if (!earlier.write().committed.contains(earlier)) {
            throw new EOUsageException(
                    "Nothing was saved: this save builds on an earlier one of " + earlier.id
                            + ", which failed. The changes of both are pending again once the context is next locked or saved.");
        }
        return earlier;
    }

    /** No hook wakes it: the owner's object has run those. */
    private void addStandIn(PendingWrite.Row row) {
        EOSnapshot baseline = row.previous == null ? row.baseline : succeeded(row.previous).seen;
        EOGenericRecord object = ENTITIES.newObject(row.entity);
        if (baseline == null) {
            graph.editor.insertAs(
                    object, row.entity, row.id.isTemporary() ? ENTITIES.temporaryID(rootNameOf(row.entity)) : row.id);
        } else {
            Lifecycle.attach(object, graph, row.entity, baseline.globalID(), ObjectState.STORED);
            Lifecycle.fill(object, baseline);
            graph.identities.add(object);
        }
        row.storedBefore = baseline;
        ids.put(row.id, object.globalID());
        standIns.put(object, row);
    }

    private void edit(EOGenericRecord object, PendingWrite.Row row) {
        EOSnapshot baseline = baselineOf(object);
        if (row.values == null) {
            graph.editor.delete(object);
        } else if (baseline == null || row.previous == null) {
            graph.editor.become(object, stateOf(object), translated(row.entity, row.values));
        } else {
            graph.editor.become(
                    object,
                    stateOf(object),
                    Unset.withNullsSet(
                            row.entity,
                            RowEdits.overlay(
                                    baseline,
                                    translated(row.entity, requireNonNull(row.previous.values)),
                                    translated(row.entity, row.values)),
                            row.intent,
                            row.values));
        }
        graph.editor.intend(
                object, intent -> intent.withRestated(row.intent.restated()).withCleared(row.intent.cleared()));
        if (row.token != null) {
            graph.changes.expect(object, row.token);
        }
    }

    private @Nullable Object[] translated(EOClassDescription entity, @Nullable Object[] values) {
        @Nullable Object[] row = values.clone();
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            if (row[toOne.index()] instanceof EOGlobalID temporary && temporary.isTemporary()) {
                RowEdits.put(entity, row, toOne, ids.getOrDefault(temporary, temporary));
            }
        }
        return row;
    }

    private EOSnapshot withKeys(EOSnapshot row) {
        return ROWS.snapshot(row.classDescription(), row.globalID(), translated(row.classDescription(), slotsOf(row)));
    }

    /** Objects must not vanish or return behind their owner's back, so its next save decides on deletes and orphans. */
    private static EOResolution resolve(EOConflict conflict, EOConflictResolver policy) {
        if (conflict.ours().isEmpty() || conflict.stored().isEmpty()) {
            return EOResolution.refuse();
        }
        EOResolution answer = requireNonNull(policy.resolve(conflict), "A resolver must answer.");
        return Stream.of(layoutOf(conflict.baseline().classDescription()).owningLinks)
                        .anyMatch(toOne -> mayOrphan(conflict, answer, toOne))
                ? EOResolution.refuse()
                : answer;
    }

    /** Whether the answer takes back what one side has done to a link, and so leaves an object that the rules have not looked at. */
    private static boolean mayOrphan(EOConflict conflict, EOResolution answer, EORelationshipDescription toOne) {
        EOSnapshot ours = conflict.ours().orElseThrow();
        EOSnapshot stored = conflict.stored().orElseThrow();
        Object result = ROWS.values(answer).containsKey(toOne.name())
                ? RowEdits.converted(
                        ours.classDescription(), toOne, ROWS.values(answer).get(toOne.name()))
                : destinationIn(ROWS.side(answer) == Conflicts.Side.OURS ? ours : stored, toOne);
        return (toOne.ownsDestination() || result == null)
                && Stream.of(ours, stored)
                        .anyMatch(side -> !side.agreesWith(conflict.baseline(), toOne)
                                && !Slots.same(destinationIn(side, toOne), result));
    }
}
