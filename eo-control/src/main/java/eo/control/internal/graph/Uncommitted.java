package eo.control.internal.graph;

import static eo.control.internal.row.Records.baselineOf;

import eo.control.EOChanges;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.internal.feed.Notice;
import eo.control.internal.report.AfterTheFact;
import eo.control.internal.row.ObjectState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The objects that a root context shows as stored, though their transaction is still open: after a flush, or after a save in a
 * transaction that it has joined.
 */
public final class Uncommitted {
    /** What all the transaction's saves have done to one object. */
    private record Effect(boolean isNew, boolean isDeleted) {}

    private final ObjectGraph graph;
    private Map<EOGenericRecord, Effect> effects = Map.of();
    private int rollbacks;

    Uncommitted(ObjectGraph graph) {
        this.graph = graph;
    }

    public boolean isEmpty() {
        return effects.isEmpty();
    }

    /** Moves on whenever baselines are dropped that were never committed. */
    public int rollbacks() {
        return rollbacks;
    }

    /** The object has just been written, and still has its old baseline. */
    public void note(EOGenericRecord object, boolean isDeleted) {
        effects = effects.isEmpty() ? new LinkedHashMap<>() : effects;
        Effect earlier = effects.get(object);
        effects.put(object, new Effect(earlier != null ? earlier.isNew() : baselineOf(object) == null, isDeleted));
    }

    /** Takes out the objects of the stores that have committed. Returns what tells their hooks and the listeners. */
    public Runnable commit(Predicate<EOCooperatingObjectStore> hasCommitted) {
        List<Runnable> hooks = new ArrayList<>();
        List<EOEnterpriseObject> inserted = new ArrayList<>();
        List<EOEnterpriseObject> updated = new ArrayList<>();
        List<EOEnterpriseObject> deleted = new ArrayList<>();
        Map<EOGenericRecord, Effect> rest = new LinkedHashMap<>();
        effects.forEach((object, effect) -> {
            if (!hasCommitted.test(graph.family.coordinator.storeFor(object.entityName()))) {
                rest.put(object, effect);
            } else if (!effect.isNew() || !effect.isDeleted()) {
                (effect.isNew() ? inserted : effect.isDeleted() ? deleted : updated).add(object);
                Runnable hook =
                        effect.isNew() ? object::didInsert : effect.isDeleted() ? object::didDelete : object::didUpdate;
                hooks.add(() -> AfterTheFact.run(object, hook));
            }
        });
        effects = rest;
        return () -> {
            hooks.forEach(Runnable::run);
            graph.events.saved(new EOChanges(List.copyOf(inserted), List.copyOf(updated), List.copyOf(deleted)));
        };
    }

    /**
     * The transaction is undone, so the whole family drops its edits and reads again. An edit cannot stay: its baseline may
     * have a version that was never committed, and that somebody else's save is about to use.
     */
    void rollBack() {
        rollbacks++;
        dropEdits(graph);
        // Backwards, since a new object may have taken the key of a deleted one.
        List<Map.Entry<EOGenericRecord, Effect>> backwards = new ArrayList<>(effects.entrySet());
        Collections.reverse(backwards);
        backwards.forEach(each -> undo(each.getKey(), each.getValue()));
        forget();
        readAgain(graph);
    }

    private static void dropEdits(ObjectGraph level) {
        level.forEachChild(Uncommitted::dropEdits);
        level.changes.all().forEach(level.editor::discardChanges);
        level.forgetChanges();
    }

    private void undo(EOGenericRecord object, Effect effect) {
        if (effect.isNew()) {
            become(object, ObjectState.GONE);
        } else if (effect.isDeleted()) {
            // A look-up may have left a fault in its place.
            EOGenericRecord standIn = graph.identities.get(object.globalID());
            if (standIn != null) {
                become(standIn, ObjectState.GONE);
            }
            become(object, ObjectState.STORED);
        }
    }

    private void become(EOGenericRecord object, ObjectState state) {
        graph.events.willChange(object);
        graph.editor.moveUnseen(object, new Editor.Before(state, null));
    }

    private static void readAgain(ObjectGraph level) {
        level.ownWrites.forgetAll();
        level.freshness.apply(Notice.EVERYTHING);
        level.freshness.settleStale();
        level.forEachChild(Uncommitted::readAgain);
    }

    void forget() {
        effects = Map.of();
    }
}
