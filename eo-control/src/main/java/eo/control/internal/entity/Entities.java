package eo.control.internal.entity;

import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOPropertyDescription;
import eo.control.EOUsageException;
import java.util.List;
import java.util.stream.Stream;

/** What follows from an entity's description: its place in a hierarchy, and what its properties are for. */
public final class Entities {
    private Entities() {}

    public static RowLayout layoutOf(EOClassDescription entity) {
        return ENTITIES.layout(entity);
    }

    public static EOClassDescription rootOf(EOClassDescription entity) {
        EOClassDescription parent = entity.parentEntity();
        return parent == null ? entity : rootOf(parent);
    }

    /** The name in the entity's global IDs. */
    public static String rootNameOf(EOClassDescription entity) {
        return rootOf(entity).name();
    }

    /** Whether the entity is the other one, or inherits from it. */
    public static boolean isKindOf(EOClassDescription entity, EOClassDescription other) {
        EOClassDescription parent = entity.parentEntity();
        return entity.equals(other) || (parent != null && isKindOf(parent, other));
    }

    /** Whether only its row can tell which entity an ID stands for. */
    public static boolean isInHierarchy(EOClassDescription entity) {
        return entity.parentEntity() != null || !entity.subEntities().isEmpty();
    }

    public static Stream<EOClassDescription> withDescendants(EOClassDescription entity) {
        return Stream.concat(Stream.of(entity), entity.subEntities().stream().flatMap(Entities::withDescendants));
    }

    public static Stream<EOClassDescription> withTwins(EOClassDescription entity) {
        return Stream.concat(Stream.of(entity), ENTITIES.twins(entity).stream());
    }

    public static Stream<EOPropertyDescription> propertiesOf(EOClassDescription entity) {
        return Stream.of(entity.attributes(), entity.toOneRelationships(), entity.toManyRelationships())
                .flatMap(List::stream);
    }

    public static boolean has(EOClassDescription entity, EOPropertyDescription property) {
        return property.equals(ENTITIES.propertyNamed(entity, property.name()));
    }

    public static void checkWritable(EOClassDescription entity) {
        if (entity.isReadOnly()) {
            throw new EOUsageException(
                    entity.name() + " is read-only in the model, so its rows cannot be changed through it.");
        }
    }

    public static boolean isKeyedByInsertion(EOClassDescription entity) {
        return layoutOf(entity).mainKey.isMadeByInsertion();
    }

    /** Whether a new row may have a stand-in for its key. */
    public static boolean mayBeKeyedByStore(EOClassDescription entity) {
        return isKeyedByInsertion(entity)
                || entity.primaryKeyAttributes().stream().anyMatch(EOAttributeDescription::hasDefault);
    }

    /** Whether a to-one has the attribute among its columns. */
    public static boolean isForeignKey(EOClassDescription entity, EOAttributeDescription attribute) {
        return entity.toOneRelationships().stream()
                .anyMatch(toOne -> toOne.foreignKeyAttributes().contains(attribute));
    }

    /** Whether somebody else's change of an attribute or a to-one is a conflict. */
    public static boolean isChecked(EOClassDescription entity, EOPropertyDescription property) {
        return layoutOf(entity).version != null
                || Slots.columnsOf(property).stream().anyMatch(EOAttributeDescription::isUsedForLocking);
    }

    /** Whether a change there is the store's own doing, and so no conflict for whoever leaves it alone. A model may name it on purpose, though. */
    public static boolean isLeftToStore(EOClassDescription entity, EOPropertyDescription property) {
        return property instanceof EOAttributeDescription attribute
                && isWrittenByStore(attribute)
                && (layoutOf(entity).version != null
                        || entity.attributes().stream()
                                .allMatch(each -> each.isUsedForLocking()
                                        || isWrittenByStore(each)
                                        || entity.primaryKeyAttributes().contains(each)));
    }

    private static boolean isWrittenByStore(EOAttributeDescription attribute) {
        return attribute.isKeptByStore() || !attribute.isInsertable();
    }

    /** Whether it is what a to-one joins on, and shows only through that. */
    public static boolean isHiddenCode(EOClassDescription entity, EOPropertyDescription property) {
        return property instanceof EOAttributeDescription attribute
                && !attribute.isClassProperty()
                && !entity.primaryKeyAttributes().contains(attribute)
                && !isForeignKey(entity, attribute)
                && entity.toOneRelationships().stream()
                        .anyMatch(toOne -> ENTITIES.joinedAttributes(toOne).contains(property));
    }
}
