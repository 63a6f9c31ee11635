package eo.control;

import static eo.control.Entities.layoutOf;

import eo.control.internal.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
    static EOSnapshot ofAttributes(EOClassDescription entity, @Nullable Object[] values) {
        RowLayout layout = layoutOf(entity);
        for (RowLayout.Key toOne : layout.foreignKeys) {
            values[toOne.slot] = toOne.idIn(values);
        }
        EOGlobalID id = layout.primaryKey.idIn(values);
        if (id == null) {
            throw new EOModelException("A row of " + entity + " has a null in its primary key "
                    + entity.primaryKeyAttributes() + ". Choose a key that every row has.");
        }
        return new EOSnapshot(entity, id, values);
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
        if (property instanceof EORelationshipDescription relationship) {
            if (relationship.isKeyedByDestination()) {
                throw new EOUsageException(entity + "." + property + " has its foreign key in another row.");
            }
            return destination(relationship);
        }
        return Slots.copy(property, values[property.index()]);
    }

    /** This row with its foreign keys changed from stand-in IDs to the stored ones. Its own ID may change with them. */
    public EOSnapshot withKeys(Map<EOGlobalID, EOGlobalID> storedByStandIn) {
        if (!pointsAtAny(storedByStandIn.keySet())) {
            return this;
        }
        @Nullable Object[] row = values.clone();
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            EOGlobalID stored = storedByStandIn.get(destination(toOne));
            if (stored != null) {
                layoutOf(entity).foreignKey(toOne).write(row, stored);
            }
        }
        return ofAttributes(entity, row);
    }

    /** Whether a to-one of this row holds one of these IDs. */
    public boolean pointsAtAny(Set<EOGlobalID> ids) {
        return !ids.isEmpty()
                && entity.toOneRelationships().stream()
                        .map(this::destination)
                        .anyMatch(id -> id != null && ids.contains(id));
    }

    /** Whether two versions of a row agree on an attribute or a to-one. */
    public boolean agreesWith(EOSnapshot other, EOPropertyDescription property) {
        return Slots.same(property, values[property.index()], other.values[property.index()]);
    }

    @Nullable
    EOGlobalID destination(EORelationshipDescription toOne) {
        return values[toOne.index()] instanceof EOGlobalID id ? id.resolved() : null;
    }

    boolean meetsRestriction() {
        Predicate<Object> restriction = layoutOf(entity).restriction;
        return restriction == null || restriction.test(this);
    }

    List<String> keysThatDiffer(EOSnapshot other) {
        return IntStream.range(0, values.length)
                .mapToObj(each -> layoutOf(entity).slots[each])
                .filter(property -> property.isClassProperty() && !agreesWith(other, property))
                .map(EOPropertyDescription::name)
                .toList();
    }

    /** Names the row, without its values. */
    @Override
    public String toString() {
        return "snapshot of " + globalID();
    }
}
