package eo.control;

import eo.control.internal.entity.Keys;
import eo.control.internal.entity.Slots;
import eo.control.internal.row.Snapshots;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable row: the values of its attributes, and a global ID for each to-one. Safe on any thread. */
public final class EOSnapshot {
    /** Supplies the attribute values of one row. */
    @FunctionalInterface
    public interface Reader<E extends Exception> {
        /** The row's value for this attribute. Called once for each, in order. */
        @Nullable
        Object valueOf(EOAttributeDescription attribute) throws E;
    }

    private final EOClassDescription entity;
    private final EOGlobalID globalID;

    /** Never written after construction, and never handed to users. */
    final @Nullable Object[] values;

    EOSnapshot(EOClassDescription entity, EOGlobalID globalID, @Nullable Object[] values) {
        this.entity = entity;
        this.globalID = globalID;
        this.values = values;
    }

    /** Makes the snapshot of a stored row. Its ID and its to-ones follow from the keys among the attributes. */
    public static <E extends Exception> EOSnapshot of(EOClassDescription entity, Reader<E> reader) throws E {
        return Snapshots.read(entity, reader);
    }

    /** The row's entity. */
    public EOClassDescription classDescription() {
        return entity;
    }

    /** The row's ID. */
    public EOGlobalID globalID() {
        return globalID.resolved();
    }

    /** The value of an attribute, hidden or not, or the global ID that a to-one holds. */
    public @Nullable Object valueForKey(String key) {
        return valueOf(Keys.named(entity, key));
    }

    /** As {@link #valueForKey}, for one of this entity's properties. */
    public @Nullable Object valueOf(EOPropertyDescription property) {
        return Snapshots.valueIn(this, property);
    }

    /** This row with its foreign keys changed from stand-in IDs to the stored ones. Its own ID may change with them. */
    public EOSnapshot withKeys(Map<EOGlobalID, EOGlobalID> storedByStandIn) {
        return Snapshots.withKeys(this, storedByStandIn);
    }

    /** Whether a to-one of this row holds one of these IDs. */
    public boolean pointsAtAny(Set<EOGlobalID> ids) {
        return Snapshots.pointsAtAny(this, ids);
    }

    /** Whether two versions of a row agree on an attribute or a to-one. */
    public boolean agreesWith(EOSnapshot other, EOPropertyDescription property) {
        return Slots.same(property, values[property.index()], other.values[property.index()]);
    }

    /** Names the row, without its values. */
    @Override
    public String toString() {
        return "snapshot of " + globalID();
    }
}
