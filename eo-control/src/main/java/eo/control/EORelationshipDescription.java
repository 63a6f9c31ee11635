package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A relationship, as contexts see it: a to-one, the to-many that mirrors it, or a many-to-many made of one of each. */
public abstract non-sealed class EORelationshipDescription extends EOPropertyDescription {
    /** Takes the key, its {@link #index}, and whether objects show it. */
    protected EORelationshipDescription(String name, int index, boolean classProperty) {
        super(name, index, classProperty);
    }

    /** The entity at the other end. */
    public abstract EOClassDescription destination();

    /** Whether the value is a list. */
    public abstract boolean isToMany();

    /** Whether an object that leaves this relationship, and joins no other owner, is deleted at the save. */
    public abstract boolean ownsDestination();

    /** Whether the foreign key is on the other side: a to-many, or the far end of a one-to-one. */
    public final boolean isKeyedByDestination() {
        return foreignKeyAttributes().isEmpty();
    }

    /** The value for users, of a relationship that is kept as a list. */
    final @Nullable Object valueOf(List<EOGenericRecord> members) {
        return isToMany() ? members : members.isEmpty() ? null : members.get(0);
    }

    /** The relationship that leads back. Always there if that has the foreign key; null for a many-to-many. */
    public abstract @Nullable EORelationshipDescription inverse();

    /** For a to-one, the attributes that hold the destination's primary key, in its order. Else empty. */
    public abstract List<? extends EOAttributeDescription> foreignKeyAttributes();

    /** For a many-to-many, the to-many to the join entity and the to-one from there. Else empty. */
    public abstract List<? extends EORelationshipDescription> flattenedPath();

    /** Whether it must lead to an object when its source is saved. */
    public abstract boolean isMandatory();

    /** What deleting the source does to the destination. */
    public abstract EODeleteRule deleteRule();

    /** For a join entity's to-one to the owner of an ordered many-to-many, the {@code Integer} that gives the order. */
    public @Nullable EOAttributeDescription positionAttribute() {
        return null;
    }

    /** Whether two versions of a join row have different places in their owner's list. */
    final boolean reorders(@Nullable Object @Nullable [] before, @Nullable Object @Nullable [] after) {
        EOAttributeDescription position = positionAttribute();
        return position != null
                && before != null
                && after != null
                && !Values.same(before[position.index()], after[position.index()]);
    }

    /** A join row's place. One without a position goes last. */
    final int positionIn(@Nullable Object @Nullable [] row) {
        EOAttributeDescription position = positionAttribute();
        return (position != null && row != null && row[position.index()] instanceof Integer place)
                ? place
                : Integer.MAX_VALUE;
    }

    /** For a to-many, how many objects' lists load together at most, or 0 for as many as the context allows. */
    protected int faultBatchSize() {
        return 0;
    }

    final boolean isFlattened() {
        return !flattenedPath().isEmpty();
    }

    /** Whether this to-one's foreign key can hold the key of a permanent ID. */
    final boolean fits(EOGlobalID destination) {
        List<Object> key = destination.keyValues();
        for (int i = 0; i < key.size(); i++) {
            if (Values.convert(key.get(i), foreignKeyAttributes().get(i).valueClass()) == null) {
                return false;
            }
        }
        return true;
    }

    /** The to-one whose values decide who is in this to-many. */
    final EORelationshipDescription backPointer() {
        return requireNonNull(inverse());
    }

    /** Whether the destination owns the source. */
    final boolean leadsToOwner() {
        EORelationshipDescription inverse = inverse();
        return inverse != null && inverse.ownsDestination();
    }
}
