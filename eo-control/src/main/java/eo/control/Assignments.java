package eo.control;

import eo.control.internal.Values;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks what users assign to objects, and turns it into edits. A refused assignment changes nothing. */
final class Assignments {
    private Assignments() {}

    static void assign(EOGenericRecord object, EOPropertyDescription property, @Nullable Object value) {
        if (property instanceof EOAttributeDescription attribute) {
            assignAttribute(object, attribute, value);
        } else if (property instanceof EORelationshipDescription toMany && toMany.isKeyedByDestination()) {
            assignMembers(object, toMany, toMany.isToMany() ? value : value == null ? List.of() : List.of(value));
        } else {
            EORelationshipDescription toOne = (EORelationshipDescription) property;
            point(object, toOne, value == null ? null : linkable(object, toOne, value));
        }
    }

    private static void assignAttribute(
            EOGenericRecord object, EOAttributeDescription attribute, @Nullable Object value) {
        Object converted = value == null ? null : Values.convert(value, attribute.valueClass());
        if (value != null && converted == null) {
            throw new EOValidationException(
                    object,
                    attribute.name(),
                    "holds " + attribute.valueClass().getSimpleName() + " values, and this "
                            + value.getClass().getSimpleName() + " is not one");
        }
        if (Values.same(editableValues(object)[attribute.index()], converted)) {
            return;
        } else if (attribute.isVersion()) {
            throw new EOValidationException(object, attribute.name(), "is the version, which only a save advances");
        } else if (attribute.isMadeByInsertion()) {
            throw new EOValidationException(
                    object, attribute.name(), "is an identity key, which only the database makes");
        }
        if (attribute.isReadOnly()
                || (object.entity().isInHierarchy()
                        && object.entity().discriminators().containsKey(attribute))) {
            throw new EOValidationException(
                    object,
                    attribute.name(),
                    attribute.isReadOnly() ? "is read-only" : "says which entity the row is of, so it cannot change");
        }
        checkMayChange(object, attribute);
        object.graph().editor.setAttribute(object, attribute, Rows.copy(attribute, converted));
    }

    private static void assignMembers(EOGenericRecord owner, EORelationshipDescription toMany, @Nullable Object value) {
        if (!(value instanceof Collection<?> given)) {
            throw new EOValidationException(owner, toMany.name(), "is a to-many, and needs a collection");
        }
        Set<EOGenericRecord> wanted = new LinkedHashSet<>();
        Editor editor = owner.graph().editor;
        editor.group(() -> {
            editor.elementsOf(given).forEach(member -> wanted.add(linkable(owner, toMany, member)));
            EOGenericRecord[] former = owner.list(toMany).members();
            Set<EOGenericRecord> added = new LinkedHashSet<>(wanted);
            for (EOGenericRecord member : former) {
                if (!added.remove(member)) {
                    unlink(owner, toMany, member);
                }
            }
            added.forEach(member -> link(owner, toMany, member));
            if (owner.list(toMany) instanceof ManyToMany list) {
                list.arrange(wanted);
            }
            owner.list(toMany).replaced(former);
        });
    }

    static void link(EOGenericRecord owner, EORelationshipDescription relationship, Object value) {
        EOGenericRecord other = linkable(owner, relationship, value);
        checkNotDeleted(owner);
        if (!relationship.isKeyedByDestination()) {
            point(owner, relationship, other);
        } else if (owner.list(relationship) instanceof ManyToMany list) {
            list.link(other);
        } else {
            point(other, relationship.backPointer(), owner);
        }
    }

    static void unlink(EOGenericRecord owner, EORelationshipDescription relationship, Object value) {
        EOGenericRecord other = related(owner, relationship, value);
        if (!relationship.isKeyedByDestination()) {
            clearIfPointing(owner, relationship, other);
        } else if (owner.list(relationship) instanceof ManyToMany list) {
            list.unlink(other);
        } else {
            clearIfPointing(other, relationship.backPointer(), owner);
        }
    }

    private static void clearIfPointing(
            EOGenericRecord object, EORelationshipDescription toOne, EOGenericRecord target) {
        if (object.isLive() && EOSnapshot.same(object.loadedValues()[toOne.index()], target.globalID())) {
            point(object, toOne, null);
        }
    }

    private static void point(
            EOGenericRecord object, EORelationshipDescription toOne, @Nullable EOGenericRecord target) {
        EOGlobalID id = target == null ? null : target.globalID();
        if (!EOSnapshot.same(editableValues(object)[toOne.index()], id)) {
            Editor editor = object.graph().editor;
            EORelationshipDescription inverse = toOne.inverse();
            if (target == null
                    && inverse != null
                    && inverse.ownsDestination()
                    && object.entity().isIdentifiedBy(toOne)) {
                // Its key is its owner's, so no other owner can take it.
                editor.delete(object);
                return;
            }
            checkMayChange(object, toOne);
            checkKeepsKey(object, toOne, id);
            if (target != null && inverse != null && !inverse.isToMany() && !target.isShared()) {
                // A one-to-one has room for one.
                List.of(target.list(inverse).members()).forEach(former -> point(former, toOne, null));
            }
            editor.point(object, toOne, id);
        }
    }

    private static @Nullable Object[] editableValues(EOGenericRecord object) {
        object.graph().use(object);
        @Nullable Object[] values = object.loadedValues();
        checkNotDeleted(object);
        return values;
    }

    static void checkMayChange(EOGenericRecord object, EOPropertyDescription property) {
        boolean inKey = property instanceof EORelationshipDescription toOne
                ? object.entity().isIdentifiedBy(toOne)
                : object.entity().primaryKeyAttributes().contains(property);
        if (inKey && hasStoredKey(object)) {
            throw new EOValidationException(
                    object, property.name(), "is part of a stored primary key. Delete the object, and insert another");
        }
    }

    private static void checkKeepsKey(
            EOGenericRecord object, EORelationshipDescription toOne, @Nullable EOGlobalID id) {
        EOAttributeDescription part = id == null || id.isTemporary() || !hasStoredKey(object)
                ? null
                : object.entity().foreignKey(toOne).keyChangedBy(object.loadedValues(), id);
        if (part != null) {
            throw new EOValidationException(
                    object,
                    toOne.name(),
                    "cannot point at " + id + ", which would change " + part + " in a stored primary key");
        }
    }

    private static boolean hasStoredKey(EOGenericRecord object) {
        return !object.globalID().isTemporary() || object.graph().isSent(object);
    }

    private static void checkNotDeleted(EOGenericRecord object) {
        if (!object.isLive()) {
            throw new EOUsageException(object + " is deleted, so it cannot be edited or linked."
                    + " Until the save, insertObject brings it back.");
        }
    }

    private static EOGenericRecord linkable(
            EOGenericRecord owner, EORelationshipDescription relationship, @Nullable Object value) {
        EOGenericRecord other = related(owner, relationship, value);
        checkNotDeleted(other);
        return other;
    }

    private static EOGenericRecord related(
            EOGenericRecord owner, EORelationshipDescription relationship, @Nullable Object value) {
        if (value instanceof EOGenericRecord other && other.entity().isKindOf(relationship.destination())) {
            return other.isShared() && other.editingContext() == owner.graph().shared
                    ? other
                    : owner.graph().own(other);
        }
        String given = value instanceof EOGenericRecord other
                ? other.globalID().toString()
                : value == null ? "null" : "this " + value.getClass().getSimpleName();
        throw new EOValidationException(
                owner,
                relationship.name(),
                "holds " + relationship.destination() + " objects, and " + given + " is not one");
    }
}
