package eo.control.internal.row;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.row.RowAccess.ROWS;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.Values;
import eo.control.internal.entity.RowLayout;
import eo.control.internal.entity.Slots;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes snapshots, and looks inside them. */
public final class Snapshots {
    private Snapshots() {}

    /** Never to be written, and never handed to users. */
    public static @Nullable Object[] slotsOf(EOSnapshot row) {
        return ROWS.slots(row);
    }

    public static <E extends Exception> EOSnapshot read(EOClassDescription entity, EOSnapshot.Reader<E> reader)
            throws E {
        RowLayout layout = layoutOf(entity);
        @Nullable Object[] values = new Object[layout.slots.length];
        for (int i = 0; i < layout.attributes.length; i++) {
            EOAttributeDescription attribute = layout.attributes[i];
            Object value = reader.valueOf(attribute);
            if (value != null && (values[attribute.index()] = Values.convert(value, layout.valueClasses[i])) == null) {
                throw new EOModelException("The store has a " + value.getClass().getName() + " for " + entity + "."
                        + attribute + ", which the model says is a "
                        + attribute.valueClass().getSimpleName() + ".");
            }
        }
        return ofAttributes(entity, values);
    }

    /** Takes over an array whose attribute slots are final, and fills in the rest. */
    public static EOSnapshot ofAttributes(EOClassDescription entity, @Nullable Object[] values) {
        RowLayout layout = layoutOf(entity);
        for (RowLayout.Key toOne : layout.foreignKeys) {
            values[toOne.slot] = toOne.idIn(values);
        }
        EOGlobalID id = layout.primaryKey.idIn(values);
        if (id == null) {
            throw new EOModelException("A row of " + entity + " has a null in its primary key "
                    + entity.primaryKeyAttributes() + ". Choose a key that every row has.");
        }
        return ROWS.snapshot(entity, id, values);
    }

    /** The value as users get it. */
    public static @Nullable Object valueIn(EOSnapshot row, EOPropertyDescription property) {
        if (!(property instanceof EORelationshipDescription toOne)) {
            return Slots.copy(property, slotsOf(row)[property.index()]);
        } else if (toOne.isKeyedByDestination()) {
            throw new EOUsageException(
                    row.classDescription() + "." + property + " has its foreign key in another row.");
        } else {
            return destinationIn(row, toOne);
        }
    }

    public static @Nullable EOGlobalID destinationIn(EOSnapshot row, EORelationshipDescription toOne) {
        return slotsOf(row)[toOne.index()] instanceof EOGlobalID id ? resolved(id) : null;
    }

    public static boolean pointsAtAny(EOSnapshot row, Set<EOGlobalID> ids) {
        return !ids.isEmpty()
                && row.classDescription().toOneRelationships().stream()
                        .map(toOne -> destinationIn(row, toOne))
                        .anyMatch(id -> id != null && ids.contains(id));
    }

    public static EOSnapshot withKeys(EOSnapshot row, Map<EOGlobalID, EOGlobalID> storedByStandIn) {
        if (!pointsAtAny(row, storedByStandIn.keySet())) {
            return row;
        }
        EOClassDescription entity = row.classDescription();
        @Nullable Object[] values = slotsOf(row).clone();
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            EOGlobalID stored = storedByStandIn.get(destinationIn(row, toOne));
            if (stored != null) {
                layoutOf(entity).foreignKey(toOne).write(values, stored);
            }
        }
        return ofAttributes(entity, values);
    }

    public static boolean meetsRestriction(EOSnapshot row) {
        Predicate<Object> restriction = layoutOf(row.classDescription()).restriction;
        return restriction == null || restriction.test(row);
    }
}
