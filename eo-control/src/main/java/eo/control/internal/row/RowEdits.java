package eo.control.internal.row;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.Values;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.entity.Keys;
import eo.control.internal.entity.Slots;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries edits from one version of a row to another. */
public final class RowEdits {
    private RowEdits() {}

    /** What was edited between two versions. A to-one stands for its foreign key; the key and the version are no edits. */
    public static List<EOPropertyDescription> differences(
            EOClassDescription entity, @Nullable Object[] from, @Nullable Object[] to) {
        List<EOPropertyDescription> edited = new ArrayList<>();
        for (EOAttributeDescription attribute : entity.attributes()) {
            if (!Slots.same(attribute, from[attribute.index()], to[attribute.index()])
                    && !isFixed(entity, attribute)
                    && entity.toOneRelationships().stream()
                            .noneMatch(toOne -> toOne.foreignKeyAttributes().contains(attribute)
                                    && (to[toOne.index()] != null
                                            || (from[toOne.index()] != null
                                                    && to[attribute.index()] == null
                                                    && layoutOf(entity)
                                                            .foreignKey(toOne)
                                                            .own
                                                            .contains(attribute))))) {
                edited.add(attribute);
            }
        }
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            if (!Slots.same(from[toOne.index()], to[toOne.index()])) {
                edited.add(toOne);
            }
        }
        return edited;
    }

    /** A copy of the base, with the edits that lead from one version to the other. */
    public static @Nullable Object[] overlay(EOSnapshot base, @Nullable Object[] from, @Nullable Object[] to) {
        @Nullable Object[] row = slotsOf(base).clone();
        differences(base.classDescription(), from, to)
                .forEach(property -> put(base.classDescription(), row, property, to[property.index()]));
        return row;
    }

    /** Sets an attribute or a to-one, and keeps to-ones and their foreign keys in step. */
    public static void put(
            EOClassDescription entity, @Nullable Object[] row, EOPropertyDescription property, @Nullable Object value) {
        if (property instanceof EORelationshipDescription toOne) {
            layoutOf(entity).foreignKey(toOne).write(row, value instanceof EOGlobalID id ? resolved(id) : null);
            return;
        }
        row[property.index()] = value;
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            layoutOf(entity).foreignKey(toOne).follow(row, (EOAttributeDescription) property);
        }
    }

    /** The same change, ending in another row. A delete stays as it is. */
    public static EORowChange endingIn(EORowChange change, EOSnapshot row) {
        return change instanceof EORowChange.Update update
                ? new EORowChange.Update(update.baseline(), row)
                : change instanceof EORowChange.Insert ? new EORowChange.Insert(row) : change;
    }

    public static boolean isFixed(EOClassDescription entity, EOAttributeDescription attribute) {
        return attribute.isVersion()
                || attribute.isReadOnly()
                || entity.primaryKeyAttributes().contains(attribute);
    }

    /** The ID that a join row will have, or null while one of its ends has none. */
    public static @Nullable EOGlobalID idOfJoin(EOClassDescription entity, @Nullable Object[] given) {
        @Nullable Object[] row = given.clone();
        entity.toOneRelationships().forEach(end -> put(entity, row, end, row[end.index()]));
        return GlobalIDs.inRow(rootNameOf(entity), entity.primaryKeyAttributes(), row);
    }

    /** The attribute or to-one that a user names in order to give a stored row a value. */
    public static EOPropertyDescription settable(EOClassDescription entity, String key) {
        EOPropertyDescription property = Keys.named(entity, key);
        if (property instanceof EORelationshipDescription toOne
                ? (toOne.isKeyedByDestination() || layoutOf(entity).isIdentifiedBy(toOne))
                : isFixed(entity, (EOAttributeDescription) property)) {
            throw new EOUsageException(entity + "." + key
                    + " cannot be set here: it is a to-many, read-only, the version or part of the primary key.");
        }
        return property;
    }

    /** A user's value as the slot holds it. */
    public static @Nullable Object converted(
            EOClassDescription entity, EOPropertyDescription property, @Nullable Object value) {
        if (value == null) {
            return null;
        }
        Object given = value instanceof EOEnterpriseObject object ? object.globalID() : value;
        Object converted = property instanceof EORelationshipDescription toOne
                ? ((given instanceof EOGlobalID id && GlobalIDs.fits(id, toOne.destination())) ? resolved(id) : null)
                : Values.convert(given, ((EOAttributeDescription) property).valueClass());
        if (converted == null) {
            throw new EOUsageException(entity + "." + property + " cannot hold "
                    + (given instanceof EOGlobalID
                            ? given
                            : "this " + given.getClass().getSimpleName()) + ".");
        }
        return Slots.copy(property, converted);
    }
}
