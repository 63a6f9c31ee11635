package eo.control.internal.qualifier;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.row.Records.loadedValuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOObjectNotFoundException;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.entity.Entities;
import eo.control.internal.row.Records;
import eo.control.internal.row.Snapshots;
import eo.control.internal.term.Reads;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a query looks at in memory. A row is an object or a snapshot, or null beyond a to-one that is not set. */
public final class Rows {
    private Rows() {}

    /** The value at the end of to-ones, where a related object counts as its ID. */
    static @Nullable Object valueAt(@Nullable Object row, List<EOPropertyDescription> steps) {
        Object owner = row;
        for (int i = 0; i < steps.size() && owner != null; i++) {
            if (!(steps.get(i) instanceof EORelationshipDescription step)
                    || (i == steps.size() - 1 && !step.isKeyedByDestination())) {
                return slot(owner, steps.get(i));
            }
            owner = destination(owner, step);
        }
        return owner == null ? null : ((EOGenericRecord) owner).globalID();
    }

    /** As with a join, a row that is deleted, or that a restriction hides, counts as none. */
    static @Nullable Object destination(Object row, EORelationshipDescription toOne) {
        Object related = Records.read(object(row, toOne), toOne);
        try {
            if (related instanceof EOGenericRecord object && Records.isLive(object)) {
                loadedValuesOf(object);
                return isLeaving(object, toOne.destination()) ? null : object;
            }
            return null;
        } catch (EOObjectNotFoundException gone) {
            return null;
        }
    }

    /** The objects that some relationships lead to, each once. */
    static Set<Object> membersAt(@Nullable Object row, List<EOPropertyDescription> steps) {
        Set<Object> reached = row == null ? Set.of() : Set.of(row);
        for (EOPropertyDescription each : steps) {
            EORelationshipDescription step = (EORelationshipDescription) each;
            Set<Object> next = new LinkedHashSet<>();
            for (Object owner : reached) {
                next.addAll(
                        step.isToMany()
                                ? members(owner, step)
                                : Stream.ofNullable(destination(owner, step)).toList());
            }
            reached = next;
        }
        return reached;
    }

    static @Nullable Object storedForm(@Nullable EOPropertyDescription property, @Nullable Object value) {
        return (value != null && property instanceof EOAttributeDescription attribute)
                ? ENTITIES.storedForm(attribute, value)
                : value;
    }

    static List<?> members(@Nullable Object row, EORelationshipDescription toMany) {
        List<?> all = row == null ? List.of() : (List<?>) requireNonNull(Records.read(object(row, toMany), toMany));
        return Entities.withDescendants(toMany.destination()).allMatch(each -> ENTITIES.restriction(each) == null)
                ? all
                : all.stream()
                        .filter(member -> !isLeaving((EOGenericRecord) member, toMany.destination()))
                        .toList();
    }

    /** Whether restrictions will keep an object from an entity, once the unsaved changes are stored. */
    public static boolean isLeaving(EOGenericRecord object, EOClassDescription entity) {
        EOClassDescription kind = Records.entityOf(object);
        EOEditingContext context = object.editingContext();
        // Of a stored row, the store is the judge. A child's rows may have its parent's edits.
        if (ENTITIES.restriction(kind) == null
                || context == null
                || (Records.editsOf(object) == null && !(context.parentObjectStore() instanceof EOEditingContext))) {
            return false;
        }
        loadedValuesOf(object);
        EOSnapshot row = Records.currentRowOf(object);
        return !Snapshots.meetsRestriction(row)
                && Entities.withDescendants(entity)
                        .noneMatch(other -> !other.isAbstractEntity() && wouldTake(other, row));
    }

    private static boolean wouldTake(EOClassDescription other, EOSnapshot row) {
        EOQualifier restriction = ENTITIES.restriction(other);
        return restriction == null
                ? Entities.isKindOf(row.classDescription(), other)
                : Reads.of(restriction, other).paths.stream()
                                .allMatch(path -> Entities.has(row.classDescription(), path.get(0)))
                        && restriction.evaluateWithSnapshot(row);
    }

    static EOGenericRecord object(Object row, EORelationshipDescription step) {
        if (row instanceof EOGenericRecord object) {
            return object;
        }
        throw new EOUsageException("A snapshot is one row, so " + step + " cannot be followed from it.");
    }

    static @Nullable Object slot(@Nullable Object row, EOPropertyDescription property) {
        if (row instanceof EOGenericRecord object) {
            return loadedValuesOf(object)[property.index()];
        }
        return row == null ? null : slotsOf((EOSnapshot) row)[property.index()];
    }
}
