package eo.control;

import static eo.control.ErrorAccess.ERRORS;

import eo.control.internal.Values;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Moves an object on to a row that its own thread has asked for, and its edits with it. */
final class Refresh {
    private Refresh() {}

    /** Reads the row again now, past any cache. An edited object keeps its edits, or conflicts. */
    static void refresh(EOGenericRecord object) {
        ObjectGraph graph = object.graph();
        if (object.baseline() != null || !object.hasUnsavedChanges()) {
            moveOnTo(object, graph.source.reread(object.entity(), object.globalID()));
        }
    }

    /** Gives an object the row that was just read for it, or finds that it has none. */
    static void moveOnTo(EOGenericRecord object, @Nullable EOSnapshot row) {
        ObjectGraph graph = object.graph();
        EOSnapshot baseline = object.baseline();
        if (row != null && !row.classDescription().equals(object.entity())) {
            moveOnTo(object, null);
            return;
        }
        if (baseline != null
                && (object.hasUnsavedChanges()
                        || (graph.restatements.has(object)
                                && (row == null || !graph.restatements.holdIn(object, baseline, row))))) {
            if (row == null || !Baselines.stillHolds(baseline, object.currentSnapshot(), row)) {
                merge(object, Merge.conflictOf(object, row));
            } else if (!graph.isSent(object)) {
                graph.ownWrites.forget(object);
                rebase(object, baseline, row);
            }
            graph.freshness.unloadLists(object);
            return;
        }
        // What a child's parent has may be stale in turn.
        Intent intent = graph.parent == null || row == null
                ? graph.changes.intentOf(object).withoutRestated()
                : graph.changes.intentOf(object);
        graph.freshness.refault(object);
        OneToMany.relink(object, baseline == null ? null : baseline.values, row == null ? null : row.values);
        if (row == null) {
            throw ERRORS.notFound(object.globalID());
        }
        graph.loader.objectsFor(List.of(row), true);
        graph.ownWrites.seeAll(object);
        graph.changes.setIntent(object, intent);
    }

    /** Puts an object's edits on another row, and those of the steps to undo. */
    private static void rebase(EOGenericRecord object, EOSnapshot baseline, EOSnapshot row) {
        ObjectGraph graph = object.graph();
        Set<EOPropertyDescription> restated = graph.changes.intentOf(object).restated();
        UnaryOperator<Editor.Before> move = before -> {
            if (before.baseline() != baseline) {
                return before;
            }
            @Nullable Object[] ours = before.edits() != null ? before.edits() : baseline.values;
            @Nullable Object[] edits = Rows.overlay(row, baseline.values, ours);
            restated.forEach(property -> Rows.put(object.entity(), edits, property, ours[property.index()]));
            object.entity().primaryKeyAttributes().stream()
                    .filter(part -> !Values.same(ours[part.index()], baseline.values[part.index()]))
                    .forEach(part -> edits[part.index()] = ours[part.index()]);
            return new Editor.Before(before.state(), row, edits, before.intent());
        };
        graph.undo.replace(object, move);
        graph.editor.moveUnseen(object, move.apply(new Editor.Before(object)));
    }

    private static void merge(EOGenericRecord object, EOConflict conflict) {
        ObjectGraph graph = object.graph();
        // A hook cannot wait for a write that is under way, and the outcome of that must find the object as it was
        // sent.
        Merge merge = graph.isSent(object) ? null : Merge.of(object, conflict);
        if (merge == null) {
            graph.freshness.conflicted(object, conflict);
            throw new EOOptimisticLockException(List.of(conflict));
        }
        graph.undo.clear();
        merge.apply();
    }

    /** An ancestor's save has rounded values that our copy was made from. That is no conflict. */
    static void adjust(
            ObjectGraph graph, List<EOPropertyDescription> adjusted, @Nullable Object[] sent, EOSnapshot row) {
        EOGenericRecord copy = graph.identities.get(row.globalID());
        EOSnapshot baseline = copy == null ? null : copy.baseline();
        if (copy != null && baseline != null && !graph.changes.expectedTokens().containsKey(copy)) {
            @Nullable Object[] values = baseline.values.clone();
            adjusted.stream()
                    .filter(property -> Slots.same(property, values[property.index()], sent[property.index()]))
                    .forEach(property -> Rows.put(copy.entity(), values, property, row.values[property.index()]));
            rebase(copy, baseline, new EOSnapshot(copy.entity(), baseline.globalID(), values));
        }
        graph.forEachChild(child -> adjust(child, adjusted, sent, row));
    }
}
