package eo.control.internal.save;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOValidationException;
import eo.control.internal.edit.Assignments;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Slots;
import eo.control.internal.fetch.ParentSource;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ResolvedConflict;
import eo.control.internal.graph.Unset;
import eo.control.internal.queue.ExecutorBinding;
import eo.control.internal.row.Baselines;
import eo.control.internal.row.Intent;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a child's changes its parent's, as one step to undo there. All that the root's save has to know goes along. */
final class SaveToParent {
    private final ObjectGraph child;
    private final ObjectGraph parent;
    private final ParentSource source;
    private final SaveOutcome outcome;

    SaveToParent(ObjectGraph child, ObjectGraph parent, SaveOutcome outcome) {
        this.outcome = outcome;
        this.child = child;
        this.parent = parent;
        this.source = (ParentSource) child.source;
    }

    void run() {
        List<EOGenericRecord> changed = child.changes.toSave();
        changed.forEach(this::awaitWrites);
        checkBaselines(changed);
        List<EOGenericRecord> passed =
                changed.stream().filter(this::concernsParent).toList();
        parent.editor.group(() -> {
            passed.stream().filter(object -> baselineOf(object) == null).forEach(this::insert);
            passed.forEach(this::copyEdits);
            // Only now, so that no link to one of these counts as a link to what the parent has dropped.
            passed.stream().filter(object -> !isLive(object)).forEach(this::delete);
            child.changes.withIntent(intent -> true).forEach(this::passIntent);
        });
        child.changes.expectedTokens().keySet().forEach(this::passToken);
        child.absences.passTo(parent);
        parent.family.bindings().forEach(ExecutorBinding::wake);
        for (EOGenericRecord object : changed) {
            outcome.markSaved(object, isLive(object) ? currentRowOf(counterpart(object)) : null);
        }
    }

    /** Neither a token nor a return from deletion can build on a write that is under way. */
    private void awaitWrites(EOGenericRecord object) {
        EOGenericRecord known = parent.identities.get(object.globalID());
        if (known != null
                && (stateOf(object) == ObjectState.INSERTED
                        || child.changes.expectedTokens().containsKey(object))) {
            parent.awaitWritesOf(known);
        }
    }

    /** A new object that is deleted goes along, since the root's save runs its rules again. One that both have deleted does not. */
    private boolean concernsParent(EOGenericRecord object) {
        return isLive(object)
                || baselineOf(object) != null
                || (object.globalID().isTemporary() && parent.identities.get(object.globalID()) == null);
    }

    private EOGenericRecord counterpart(EOGenericRecord object) {
        return parent.loader.exactFaultFor(entityOf(object), object.globalID());
    }

    private void checkBaselines(List<EOGenericRecord> changed) {
        changed.stream()
                .filter(object -> baselineOf(object) != null)
                .map(this::counterpart)
                .collect(Collectors.groupingBy(Records::entityOf))
                .values()
                .forEach(parent.loader::loadFaults);
        List<EOConflict> conflicts = new ArrayList<>();
        for (EOGenericRecord object : changed) {
            EOSnapshot baseline = baselineOf(object);
            if (baseline != null) {
                EOSnapshot theirs = source.current(entityOf(object), object.globalID());
                if (theirs == null
                        || !Baselines.stillHolds(
                                baseline,
                                currentRowOf(object),
                                child.changes.intentOf(object).restated(),
                                theirs)) {
                    conflicts.add(ResolvedConflict.conflictOf(object, theirs));
                }
            }
        }
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    /** The parent knows the object if a merge is bringing it back. */
    private void insert(EOGenericRecord object) {
        EOGenericRecord known = parent.identities.get(object.globalID());
        if (known != null && isFault(known) && !entityOf(known).equals(entityOf(object))) {
            // Without a row, its entity was only a guess.
            parent.editor.become(known, ObjectState.GONE, null);
            known = null;
        }
        if (known == null) {
            parent.editor.insertAs(ENTITIES.newObject(entityOf(object)), entityOf(object), object.globalID());
        } else if (stateOf(known) == ObjectState.DELETED) {
            parent.editor.undelete(known);
        } else if (baselineOf(known) == null) {
            parent.editor.become(known, ObjectState.INSERTED, new Object[layoutOf(entityOf(object)).slots.length]);
        }
    }

    private void copyEdits(EOGenericRecord object) {
        @Nullable Object[] ours = editsOf(object);
        if (ours == null) {
            return;
        }
        EOGenericRecord target = counterpart(object);
        EOSnapshot baseline = baselineOf(object);
        @Nullable Object[] row = requireNonNull(valuesOf(target)).clone();
        List<EOPropertyDescription> edited = new ArrayList<>();
        for (int slot = 0; slot < ours.length; slot++) {
            EOPropertyDescription property = layoutOf(entityOf(object)).slots[slot];
            if (Entities.isHiddenCode(entityOf(object), property)) {
                // The root's save works it out from the link.
                continue;
            }
            if (baseline != null) {
                if (Slots.same(property, ours[slot], slotsOf(baseline)[slot])) {
                    continue;
                }
                Assignments.checkMayChange(target, property);
            } else if (baselineOf(target) != null
                    && property instanceof EOAttributeDescription attribute
                    && RowEdits.isFixed(entityOf(object), attribute)) {
                continue;
            }
            edited.add(property);
            row[slot] = ours[slot];
            if (property instanceof EORelationshipDescription toOne && (baseline != null || ours[slot] != null)) {
                RowEdits.put(
                        entityOf(object),
                        row,
                        toOne,
                        ours[slot] instanceof EOGlobalID id ? stillThere(object, toOne, resolved(id)) : null);
            }
        }
        // The child has been checked against these values.
        parent.ownWrites.seeAll(target);
        parent.editor.become(target, stateOf(target), row);
        edited.forEach(property -> noteSet(target, property, child.changes.intentOf(object)));
        if (baseline != null) {
            edited.forEach(property -> Unset.noteSet(target, property));
        }
    }

    private void noteSet(EOGenericRecord target, EOPropertyDescription property, Intent childs) {
        parent.restatements.note(target, property);
        if (property instanceof EORelationshipDescription toOne) {
            parent.editor.intend(
                    target,
                    intent -> intent.withNullified(toOne, childs.nullified().get(toOne)));
            parent.absences.linked(target, toOne);
        }
    }

    private EOGlobalID stillThere(EOGenericRecord object, EORelationshipDescription toOne, EOGlobalID id) {
        EOGenericRecord known = parent.identities.get(id);
        if (isLive(object)
                && ((known != null && !isLive(known))
                        || (id.isTemporary() && source.current(toOne.destination(), id) == null))) {
            throw new EOValidationException(object, toOne.name(), "points at " + id + ", which the parent has dropped");
        }
        return id;
    }

    private void delete(EOGenericRecord object) {
        EOGenericRecord target = counterpart(object);
        parent.ownWrites.seeAll(target);
        parent.editor.delete(target, child.changes.intentOf(object).deletedBy());
    }

    private void passIntent(EOGenericRecord object) {
        Intent intent = child.changes.intentOf(object);
        EOGenericRecord target = parent.identities.get(object.globalID());
        if (target != null && valuesOf(target) != null) {
            for (EOPropertyDescription property : intent.restated()) {
                noteSet(target, property, intent);
                Unset.noteSet(target, property);
            }
            intent.cleared().forEach(attribute -> Unset.noteSet(target, attribute));
            // A link that was made and then cleared by a rule is no edit, but the rule may yet be taken back.
            intent.nullified().keySet().forEach(toOne -> noteSet(target, toOne, intent));
            if (intent.letGo()) {
                parent.editor.intend(target, Intent::withLetGo);
            }
        }
    }

    /** The child has vouched for a baseline, and the parent's save has to do the same. A token of its own stands. */
    private void passToken(EOGenericRecord object) {
        EOGenericRecord target = counterpart(object);
        EOSnapshot baseline = baselineOf(target);
        if (baseline != null && !parent.changes.expectedTokens().containsKey(target)) {
            parent.changes.expect(target, Baselines.token(baseline));
        }
    }
}
