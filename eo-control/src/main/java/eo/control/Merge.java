package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord.State;
import org.jspecify.annotations.Nullable;

/**
 * A resolved conflict: what one object is to become.
 *
 * @param baseline the stored row, or null if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the array is never written.
record Merge(
        EOGenericRecord object,
        State state,
        @Nullable EOSnapshot baseline,
        @Nullable Object @Nullable [] edits) {
    /** The conflict between an object's own edits and the stored row. */
    static EOConflict conflictOf(EOGenericRecord object, @Nullable EOSnapshot stored) {
        return new EOConflict(
                requireNonNull(object.baseline()), object.isLive() ? object.currentSnapshot() : null, stored);
    }

    /** Asks the context's policy. Returns null if it refuses, or if the user has vouched for a baseline. */
    static @Nullable Merge of(EOGenericRecord object, EOConflict conflict) {
        if (object.graph().changes.expectedTokens().containsKey(object)) {
            return null;
        }
        EOResolution answer = requireNonNull(object.graph().mergePolicy.resolve(conflict), "A resolver must answer.");
        if (answer.side == EOResolution.Side.NEITHER) {
            return null;
        }
        EOClassDescription entity = object.entity();
        EOSnapshot stored = conflict.stored().orElse(null);
        // Delete rules and hooks make their edits again, on the new row.
        boolean ownEdits = object.hasUnsavedChanges();
        EOSnapshot winner = ownEdits && answer.side == EOResolution.Side.OURS
                ? conflict.ours().orElse(null)
                : stored;
        if (winner == null) {
            return new Merge(object, State.DELETED, stored, stored == null ? object.values() : null);
        } else if (!object.isLive() && object.graph().changes.isPropagated(object)) {
            // It would return without what its delete rules took.
            return null;
        } else if (stored == null && entity.isKeyedByInsertion()) {
            // It could not get its key back.
            return null;
        }
        @Nullable
        Object[] row = stored == null ? winner.values.clone() : Rows.overlay(stored, stored.values, winner.values);
        if (ownEdits) {
            answer.values.forEach((key, value) -> {
                EOPropertyDescription property = Rows.settable(entity, key);
                Rows.put(entity, row, property, Rows.converted(entity, property, value));
            });
        }
        return new Merge(object, stored == null ? State.INSERTED : State.STORED, stored, row);
    }

    void apply() {
        ObjectGraph graph = object.graph();
        graph.editor.become(object, state, baseline, edits);
        if (baseline == null) {
            // The other side's delete rules have run.
            graph.freshness.unloadLists(object);
        }
    }
}
