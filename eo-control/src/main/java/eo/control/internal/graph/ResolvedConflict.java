package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import eo.control.EOResolution;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Relationships;
import eo.control.internal.row.Conflicts;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.RowEdits;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A resolved conflict: what one object is to become.
 *
 * @param baseline the stored row, or null if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the array is never written.
public record ResolvedConflict(
        EOGenericRecord object,
        ObjectState state,
        @Nullable EOSnapshot baseline,
        @Nullable Object @Nullable [] edits,
        boolean keptAsLoose) {
    /** The conflict between an object's own edits and the stored row. */
    public static EOConflict conflictOf(EOGenericRecord object, @Nullable EOSnapshot stored) {
        return ROWS.conflict(
                requireNonNull(baselineOf(object)),
                isLive(object) ? currentRowOf(object) : null,
                stored,
                graphOf(object).changes.intentOf(object).restated());
    }

    /** Asks the context's policy. Returns null if it refuses, or if the user has vouched for a baseline. */
    public static @Nullable ResolvedConflict of(EOGenericRecord object, EOConflict conflict) {
        return of(
                object,
                conflict,
                hasUnsavedChanges(object) || graphOf(object).restatements.has(object));
    }

    /** Without {@code ownEdits}, the conflict is about what rules and hooks did. They do that again, on the new row. */
    static @Nullable ResolvedConflict of(EOGenericRecord object, EOConflict conflict, boolean ownEdits) {
        if (graphOf(object).changes.expectedTokens().containsKey(object)) {
            return null;
        }
        EOResolution answer =
                requireNonNull(graphOf(object).mergePolicy().resolve(conflict), "A resolver must answer.");
        if (ROWS.side(answer) == Conflicts.Side.NEITHER) {
            return null;
        }
        EOClassDescription entity = entityOf(object);
        EOSnapshot stored = conflict.stored().orElse(null);
        boolean theirs = ROWS.side(answer) == Conflicts.Side.THEIRS;
        boolean deletes = conflict.ours().isEmpty();
        if (deletes && !theirs && ownEdits && hasUnsavedChanges(object) && isLive(object) && stored != null) {
            // A rule deletes it because of our edits. With those on the new row, it may have found another owner.
            return new ResolvedConflict(
                    object,
                    ObjectState.STORED,
                    stored,
                    RowEdits.overlay(stored, slotsOf(conflict.baseline()), requireNonNull(valuesOf(object))),
                    false);
        }
        EOSnapshot winner = ownEdits && !theirs ? conflict.ours().orElse(null) : stored;
        if (winner == null) {
            return new ResolvedConflict(
                    object, ObjectState.DELETED, stored, stored == null ? valuesOf(object) : null, false);
        } else if (stored == null && Entities.isKeyedByInsertion(entity)) {
            // It could not get its key back.
            return null;
        }
        @Nullable
        Object[] row =
                stored == null ? slotsOf(winner).clone() : RowEdits.overlay(stored, slotsOf(stored), slotsOf(winner));
        leaveToStore(object, conflict, winner, row);
        if (ownEdits) {
            ROWS.values(answer).forEach((key, value) -> {
                EOPropertyDescription property = RowEdits.settable(entity, key);
                RowEdits.put(entity, row, property, RowEdits.converted(entity, property, value));
            });
        }
        boolean keptAsLoose = deletes ? theirs : losesOwnerUnasked(object, stored, row);
        return new ResolvedConflict(
                object, stored == null ? ObjectState.INSERTED : ObjectState.STORED, stored, row, keptAsLoose);
    }

    /** Takes our old values out of a row, where the store gives them. An old total would stay wrong, and an old code would undo its link. */
    private static void leaveToStore(
            EOGenericRecord object, EOConflict conflict, EOSnapshot winner, @Nullable Object[] row) {
        EOClassDescription entity = entityOf(object);
        EOSnapshot stored = conflict.stored().orElse(null);
        Stream.concat(
                        entity.attributes().stream().filter(attribute -> stored != null && attribute.isKeptByStore()),
                        entity.toOneRelationships().stream()
                                .filter(toOne -> stored != null || !winner.agreesWith(conflict.baseline(), toOne))
                                .flatMap(toOne -> ENTITIES.joinedAttributes(toOne).stream())
                                .filter(attribute ->
                                        !entity.primaryKeyAttributes().contains(attribute)
                                                && !Entities.isForeignKey(entity, attribute)))
                .filter(attribute -> winner.agreesWith(conflict.baseline(), attribute)
                        && !graphOf(object).changes.intentOf(object).restated().contains(attribute))
                .forEach(attribute -> RowEdits.put(
                        entity, row, attribute, stored == null ? null : slotsOf(stored)[attribute.index()]));
    }

    /** Storing our whole row may take back an owner that the other side gave it. That is no reason to delete it. */
    private static boolean losesOwnerUnasked(
            EOGenericRecord object, @Nullable EOSnapshot stored, @Nullable Object[] row) {
        return stored != null
                && Stream.of(layoutOf(entityOf(object)).owningLinks)
                        .anyMatch(toOne -> Relationships.leadsToOwner(toOne)
                                && row[toOne.index()] == null
                                && destinationIn(stored, toOne) != null
                                && destinationIn(requireNonNull(baselineOf(object)), toOne) == null);
    }

    public void apply() {
        ObjectGraph graph = graphOf(object);
        graph.ownWrites.seeAll(object);
        @Nullable Object[] before = valuesOf(object);
        graph.editor.become(object, state, baseline, edits);
        if (before != null && edits != null) {
            graph.editor.noteLetGo(object, before, edits);
        }
        graph.editor.intend(object, intent -> intent.merged(keptAsLoose));
        if (baseline == null) {
            // A row that comes back has the nulls that it had.
            graph.editor.intend(
                    object, intent -> intent.withCleared(entityOf(object).attributes()));
            // The other side's delete rules have run.
            graph.freshness.unloadLists(object);
        }
    }
}
