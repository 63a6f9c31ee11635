package eo.control.internal.plain;

import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOOptimisticLockException;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.edit.Assignments;
import eo.control.internal.graph.Editor;
import eo.control.internal.graph.ManyToMany;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ResolvedConflict;
import eo.control.internal.graph.ToMany;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns what users have done to the fields of plain instances into edits of their objects. */
final class FieldEdits {
    private final ObjectGraph graph;
    private final Function<Object, EOEnterpriseObject> objects;

    /** {@code objects} gives the object behind an instance. */
    FieldEdits(ObjectGraph graph, Function<Object, EOEnterpriseObject> objects) {
        this.graph = graph;
        this.objects = objects;
    }

    /** As one step to undo. */
    void copyIn(List<Mirror> edited) {
        graph.editor.group(() -> {
            edited.forEach(this::restoreBaseline);
            edited.forEach(mirror -> copyIn(mirror, false));
            edited.forEach(mirror -> copyIn(mirror, true));
        });
        edited.forEach(Mirror::remember);
    }

    /** A list or a delete rule may change an object whose instance is not edited, and which has moved on since it was copied. */
    void noteUnseenValues(Collection<Mirror> all) {
        List<Mirror> moved = all.stream()
                .filter(mirror -> mirror.baseline != null && mirror.baseline != baselineOf(mirror.object))
                .toList();
        moved.stream()
                .map(mirror -> mirror.object)
                .collect(Collectors.groupingBy(Records::entityOf))
                .values()
                .forEach(graph.loader::loadFaults);
        for (Mirror mirror : moved) {
            EOSnapshot copied = requireNonNull(mirror.baseline);
            EOSnapshot now = baselineOf(mirror.object);
            if (now != null && !hasUnsavedChanges(mirror.object)) {
                graph.ownWrites.noteUnseen(
                        mirror.object,
                        copied,
                        now,
                        RowEdits.differences(entityOf(mirror.object), slotsOf(copied), slotsOf(now)));
            }
        }
    }

    /** An edit belongs to the row that its author saw, so the save must check that. */
    void restoreBaseline(Mirror mirror) {
        EOGenericRecord object = mirror.object;
        EOSnapshot now = baselineOf(object);
        if (mirror.baseline != null && now != mirror.baseline && isLive(object) && !graph.isSent(object)) {
            @Nullable Object[] own = editsOf(object);
            @Nullable
            Object[] edits = own == null || now == null ? null : RowEdits.overlay(mirror.baseline, slotsOf(now), own);
            graph.editor.restore(
                    Map.of(
                            object,
                            new Editor.Before(
                                    ObjectState.STORED, mirror.baseline, edits, graph.changes.intentOf(object))),
                    true);
        }
    }

    /** Lists come last, and only by their differences, so that either side of a relationship may be the edited one. */
    private void copyIn(Mirror mirror, boolean lists) {
        for (int i = 0; i < mirror.copied.length; i++) {
            PlainClass.Slot slot = mirror.type.slots.get(i);
            Object value = slot.read(mirror.plain);
            if (slot.isList() != lists
                    || slot.same(mirror.copied[i], value)
                    || (!mirror.filled && isLeftToTheSave(slot, value))) {
                continue;
            } else if (!lists) {
                Assignments.assign(
                        mirror.object,
                        slot.property(),
                        slot.related() == null || value == null ? value : objects.apply(value));
                continue;
            }
            EORelationshipDescription toMany = (EORelationshipDescription) slot.property();
            Set<EOEnterpriseObject> before = objectsFor(mirror.copied[i]);
            Set<EOEnterpriseObject> now = objectsFor(value);
            before.stream()
                    .filter(member -> !now.contains(member))
                    .forEach(member -> Assignments.unlink(mirror.object, toMany, member));
            now.stream()
                    .filter(member -> !before.contains(member))
                    .forEach(member -> Assignments.link(mirror.object, toMany, member));
            if (ToMany.listOf(mirror.object, toMany) instanceof ManyToMany list && list.isOrdered()) {
                reorder(list, before, now);
            }
        }
    }

    /** Removing and appending leave the order of the others to whoever set it last. */
    private static void reorder(ManyToMany list, Set<EOEnterpriseObject> before, Set<EOEnterpriseObject> now) {
        Set<EOEnterpriseObject> appended = new LinkedHashSet<>(before);
        appended.retainAll(now);
        List<EOEnterpriseObject> kept = new ArrayList<>(appended);
        appended.addAll(now);
        if (List.copyOf(appended).equals(List.copyOf(now))) {
            return;
        }
        Set<EOEnterpriseObject> members = new LinkedHashSet<>(List.of(list.members()));
        kept.retainAll(members);
        if (!members.stream().filter(before::contains).toList().equals(kept) && baselineOf(list.owner) != null) {
            throw new EOOptimisticLockException(
                    List.of(ResolvedConflict.conflictOf(list.owner, baselineOf(list.owner))));
        }
        // Members that were added from the other side, or elsewhere, go last.
        Set<EOEnterpriseObject> order = new LinkedHashSet<>(now);
        order.addAll(members);
        order.retainAll(members);
        list.arrange(order);
    }

    /** A primitive field of a new instance cannot be null, so there a zero means no key or version yet. */
    private static boolean isLeftToTheSave(PlainClass.Slot slot, @Nullable Object value) {
        return slot.property() instanceof EOAttributeDescription attribute
                && (attribute.isGenerated() || attribute.isVersion())
                && value instanceof Number number
                && number.longValue() == 0;
    }

    private Set<EOEnterpriseObject> objectsFor(@Nullable Object members) {
        return PlainClass.elements(members).stream().map(objects).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
