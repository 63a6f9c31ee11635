package eo.control;

import static eo.control.Entities.layoutOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord.State;
import java.util.stream.Stream;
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
        @Nullable Object @Nullable [] edits,
        boolean keptAsLoose) {
    /** The conflict between an object's own edits and the stored row. */
    static EOConflict conflictOf(EOGenericRecord object, @Nullable EOSnapshot stored) {
        return new EOConflict(
                requireNonNull(object.baseline()),
                object.isLive() ? object.currentSnapshot() : null,
                stored,
                object.graph().changes.intentOf(object).restated());
    }

    /** Asks the context's policy. Returns null if it refuses, or if the user has vouched for a baseline. */
    static @Nullable Merge of(EOGenericRecord object, EOConflict conflict) {
        return of(
                object,
                conflict,
                object.hasUnsavedChanges() || object.graph().restatements.has(object));
    }

    /** Without {@code ownEdits}, the conflict is about what rules and hooks did. They do that again, on the new row. */
    static @Nullable Merge of(EOGenericRecord object, EOConflict conflict, boolean ownEdits) {
        if (object.graph().changes.expectedTokens().containsKey(object)) {
            return null;
        }
        EOResolution answer = requireNonNull(object.graph().mergePolicy.resolve(conflict), "A resolver must answer.");
        if (answer.side == EOResolution.Side.NEITHER) {
            return null;
        }
        EOClassDescription entity = object.entity();
        EOSnapshot stored = conflict.stored().orElse(null);
        boolean theirs = answer.side == EOResolution.Side.THEIRS;
        boolean deletes = conflict.ours().isEmpty();
        if (deletes && !theirs && ownEdits && object.hasUnsavedChanges() && object.isLive() && stored != null) {
            // A rule deletes it because of our edits. With those on the new row, it may have found another owner.
            return new Merge(
                    object,
                    State.STORED,
                    stored,
                    Rows.overlay(stored, conflict.baseline().values, requireNonNull(object.values())),
                    false);
        }
        EOSnapshot winner = ownEdits && !theirs ? conflict.ours().orElse(null) : stored;
        if (winner == null) {
            return new Merge(object, State.DELETED, stored, stored == null ? object.values() : null, false);
        } else if (stored == null && Entities.isKeyedByInsertion(entity)) {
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
        boolean keptAsLoose = deletes ? theirs : losesOwnerUnasked(object, stored, row);
        return new Merge(object, stored == null ? State.INSERTED : State.STORED, stored, row, keptAsLoose);
    }

    /** Storing our whole row may take back an owner that the other side gave it. That is no reason to delete it. */
    private static boolean losesOwnerUnasked(
            EOGenericRecord object, @Nullable EOSnapshot stored, @Nullable Object[] row) {
        return stored != null
                && Stream.of(layoutOf(object.entity()).owningLinks)
                        .anyMatch(toOne -> Relationships.leadsToOwner(toOne)
                                && row[toOne.index()] == null
                                && stored.destination(toOne) != null
                                && requireNonNull(object.baseline()).destination(toOne) == null);
    }

    void apply() {
        ObjectGraph graph = object.graph();
        graph.ownWrites.seeAll(object);
        @Nullable Object[] before = object.values();
        graph.editor.become(object, state, baseline, edits);
        if (before != null && edits != null) {
            graph.editor.noteLetGo(object, before, edits);
        }
        graph.editor.intend(object, intent -> intent.merged(keptAsLoose));
        if (baseline == null) {
            // The other side's delete rules have run.
            graph.freshness.unloadLists(object);
        }
    }
}
