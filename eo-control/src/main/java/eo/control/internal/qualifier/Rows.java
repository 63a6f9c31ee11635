package eo.control.internal.qualifier;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.row.Records.loadedValuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOGenericRecord;
import eo.control.EOObjectNotFoundException;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.row.Records;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a query looks at in memory. A row is an object or a snapshot, or null beyond a to-one that is not set. */
final class Rows {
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
                return object;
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
        return row == null ? List.of() : (List<?>) requireNonNull(Records.read(object(row, toMany), toMany));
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
