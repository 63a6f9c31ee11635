package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The source of a child context: its parent's objects as they are now, saved or not. */
final class ParentSource implements RowSource {
    private final ObjectGraph parent;

    private final ObjectGraph child;

    ParentSource(ObjectGraph parent, ObjectGraph child) {
        this.child = child;
        this.parent = parent;
    }

    @Override
    public List<EOSnapshot> fetch(EOClassDescription entity, EOFetchSpecification<?> resolved) {
        return rowsOf(parent.loader.fetch(entity, resolved));
    }

    @Override
    public List<EOSnapshot> rows(EOClassDescription entity, List<EOGlobalID> ids) {
        List<EOGenericRecord> objects = objectsFor(entity, ids);
        parent.loader.loadFaults(objects);
        return rowsOf(objects);
    }

    @Override
    public List<EOSnapshot> members(EORelationshipDescription toMany, List<EOGlobalID> owners) {
        List<EOGenericRecord> objects = objectsFor(toMany.backPointer().destination(), owners).stream()
                .filter(owner -> owner.entity().has(toMany))
                .toList();
        List<EOGenericRecord> members = parent.loader.follow(objects, toMany);
        // The parent keeps no lists for the objects that it shares.
        List<EOGlobalID> shared = objects.stream()
                .filter(EOGenericRecord::isShared)
                .map(EOGenericRecord::globalID)
                .toList();
        if (!shared.isEmpty()) {
            members.addAll(parent.loader.fetch(
                    toMany.destination(),
                    EOFetchSpecification.of(toMany.destination().name())
                            .where(EOKey.of(toMany.backPointer().name()).in(shared))
                            .includingUnsavedChanges()));
        }
        return rowsOf(members).stream()
                .filter(row -> row.destination(toMany.backPointer()) != null)
                .toList();
    }

    private List<EOGenericRecord> objectsFor(EOClassDescription entity, List<EOGlobalID> ids) {
        return parent.loader.faultsFor(entity, ids);
    }

    /** The rows of objects of one entity. A shared object may lag behind a save, so one that the child is to copy is read afresh. */
    List<EOSnapshot> rowsOf(List<EOGenericRecord> objects) {
        Map<EOGlobalID, EOSnapshot> afresh = new HashMap<>();
        List<EOGlobalID> shared = child.shared != null
                ? List.of()
                : objects.stream()
                        .filter(EOGenericRecord::isShared)
                        .map(EOGenericRecord::globalID)
                        .toList();
        if (!shared.isEmpty()) {
            parent.root().rows(objects.get(0).entity(), shared).forEach(row -> afresh.put(row.globalID(), row));
        }
        List<EOSnapshot> rows = new ArrayList<>(objects.size());
        for (EOGenericRecord object : objects) {
            if (object.isShared() && child.shared == null) {
                Optional.ofNullable(afresh.get(object.globalID())).ifPresent(rows::add);
            } else if (object.isLive() && !object.isFault()) {
                parent.identities.pin(object);
                rows.add(object.currentSnapshot());
            }
        }
        return rows;
    }

    @Override
    public @Nullable EOSnapshot reread(EOClassDescription entity, EOGlobalID id) {
        refault(entity, id);
        return current(entity, id);
    }

    private @Nullable EOSnapshot current(EOClassDescription entity, EOGlobalID id) {
        List<EOSnapshot> rows = rows(entity, List.of(id));
        return rows.isEmpty() ? null : rows.get(0);
    }

    /** A parent's copy moves on too, unless the parent has edited it. */
    @Override
    public void refault(EOClassDescription entity, EOGlobalID id) {
        EOGenericRecord object = parent.identities.get(id);
        if (object != null) {
            parent.awaitWritesOf(object);
        }
        if (object == null || !object.hasUnsavedChanges()) {
            parent.source.refault(entity, id);
            if (object != null) {
                parent.freshness.refault(object);
            }
        }
    }

    @Override
    public void suspect(EOClassDescription entity, EOGlobalID id) {
        EOGenericRecord object = parent.identities.get(id);
        if (object != null) {
            parent.freshness.markStale(object);
        }
        parent.source.suspect(entity, id);
    }

    @Override
    public void forgetEverything() {
        parent.source.forgetEverything();
        parent.freshness.apply(Notice.EVERYTHING);
    }

    /** The family hands a parent's notices down itself. */
    @Override
    public void readNotices(Consumer<Notice> out) {}

    @Override
    public void save(Save save, List<EOGenericRecord> changed) {
        for (EOGenericRecord object : changed) {
            EOGenericRecord known = parent.identities.get(object.globalID());
            // Neither a token nor a return from deletion can build on a write that is under way.
            if (known != null && (object.state() == State.INSERTED || !object.hasUnsavedChanges())) {
                parent.awaitWritesOf(known);
            }
        }
        checkBaselines(changed);
        parent.editor.group(() -> {
            changed.stream().filter(object -> object.state() == State.INSERTED).forEach(this::insertInParent);
            changed.forEach(this::copyToParent);
        });
        changed.stream()
                .filter(object -> object.baseline() != null
                        && (save.propagated.contains(object) || child.changes.isPropagated(object)))
                .forEach(object -> parent.changes.markPropagated(counterpart(object)));
        parent.family.bindings.forEach(ExecutorBinding::wake);
        for (EOGenericRecord object : changed) {
            save.markSaved(object, object.isLive() ? counterpart(object).currentSnapshot() : null);
        }
    }

    /** The parent knows the object if a merge is bringing it back. */
    private void insertInParent(EOGenericRecord object) {
        EOGenericRecord known = parent.identities.get(object.globalID());
        if (known == null) {
            parent.editor.insertAs(object.entity().newObject(), object.entity(), object.globalID());
        } else if (known.baseline() == null) {
            parent.editor.become(
                    known, State.INSERTED, new Object[object.entity().slotCount()]);
        } else {
            parent.editor.undelete(known);
        }
    }

    private EOGenericRecord counterpart(EOGenericRecord object) {
        return parent.loader.exactFaultFor(object.entity(), object.globalID());
    }

    private void checkBaselines(List<EOGenericRecord> changed) {
        changed.stream()
                .filter(object -> object.baseline() != null)
                .map(this::counterpart)
                .collect(Collectors.groupingBy(EOGenericRecord::entity))
                .values()
                .forEach(parent.loader::loadFaults);
        List<EOConflict> conflicts = new ArrayList<>();
        for (EOGenericRecord object : changed) {
            EOSnapshot baseline = object.baseline();
            if (baseline != null) {
                EOSnapshot ours = object.currentSnapshot();
                EOSnapshot theirs = current(object.entity(), object.globalID());
                if (theirs == null || !Baselines.stillHolds(baseline, ours, theirs)) {
                    conflicts.add(new EOConflict(baseline, object.isLive() ? ours : null, theirs));
                }
            }
        }
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    private void copyToParent(EOGenericRecord object) {
        if (!object.isLive()) {
            if (object.baseline() != null) {
                parent.editor.delete(counterpart(object));
            }
            return;
        }
        EOGenericRecord target = counterpart(object);
        @Nullable Object[] ours = object.edits();
        if (ours == null) {
            // The child only vouches for a baseline, and the parent's save has to do the same.
            if (target.baseline() != null) {
                parent.changes.expect(target, target.baselineToken());
            }
            return;
        }
        @Nullable Object[] row = requireNonNull(target.values()).clone();
        for (int slot = 0; slot < ours.length; slot++) {
            if (object.baseline() == null || !EOSnapshot.same(ours[slot], object.baseline().values[slot])) {
                EOPropertyDescription property = object.entity().slot(slot);
                if (object.baseline() != null) {
                    Assignments.checkMayChange(target, property);
                } else if (target.baseline() != null
                        && property instanceof EOAttributeDescription attribute
                        && Rows.isFixed(object.entity(), attribute)) {
                    continue;
                }
                row[slot] = ours[slot];
                if (property instanceof EORelationshipDescription toOne) {
                    Rows.put(
                            object.entity(),
                            row,
                            toOne,
                            ours[slot] instanceof EOGlobalID id ? stillThere(object, toOne, id.resolved()) : null);
                }
            }
        }
        parent.editor.become(target, target.state(), row);
    }

    private EOGlobalID stillThere(EOGenericRecord object, EORelationshipDescription toOne, EOGlobalID id) {
        EOGenericRecord known = parent.identities.get(id);
        if ((known != null && !known.isLive()) || (id.isTemporary() && current(toOne.destination(), id) == null)) {
            throw new EOValidationException(object, toOne.name(), "points at " + id + ", which the parent has dropped");
        }
        return id;
    }
}
