package eo.control.internal.edit;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.entityOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOUsageException;
import eo.control.internal.entity.Keys;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ObjectValues;
import eo.control.internal.qualifier.TermEvaluator;
import eo.control.internal.qualifier.TermResolver;
import eo.control.internal.row.Records;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads and sets an object's values by key. Each step of a path goes through {@code valueForKey}, so a subclass's override
 * counts.
 */
public final class KeyValueCoding {
    private KeyValueCoding() {}

    public static @Nullable Object storedValue(EOGenericRecord object, String key) {
        EOPropertyDescription property = ENTITIES.propertyNamed(entityOf(object), key);
        return property != null && property.isClassProperty()
                ? ObjectValues.read(object, property)
                : readFlattened(object, key);
    }

    public static void setStored(EOGenericRecord object, String key, @Nullable Object value) {
        ObjectGraph graph = graphOf(object);
        graph.use(object);
        EOClassDescription entity = entityOf(object);
        EOPropertyDescription property = ENTITIES.propertyNamed(entity, key);
        if (property != null && property.isClassProperty()) {
            graph.editor.step(() -> Assignments.assign(object, property, value));
        } else if (entity.showsFlattenedKey(key)) {
            write(object, key, value);
        } else {
            throw Keys.notShown(entity, key);
        }
    }

    public static void link(EOGenericRecord object, String key, EOEnterpriseObject other) {
        EORelationshipDescription relationship = relationship(object, key);
        graphOf(object).editor.step(() -> Assignments.link(object, relationship, requireNonNull(other)));
    }

    public static void unlink(EOGenericRecord object, String key, EOEnterpriseObject other) {
        EORelationshipDescription relationship = relationship(object, key);
        graphOf(object).editor.step(() -> Assignments.unlink(object, relationship, requireNonNull(other)));
    }

    private static EORelationshipDescription relationship(EOGenericRecord object, String key) {
        graphOf(object).use(object);
        if (Keys.shown(entityOf(object), key) instanceof EORelationshipDescription relationship) {
            return relationship;
        }
        throw new EOUsageException(entityOf(object) + "." + key + " is an attribute. Set it with takeValueForKey.");
    }

    public static @Nullable Object valueAt(EOGenericRecord start, String path) {
        return path.indexOf('.') < 0
                ? start.valueForKey(path)
                : TermResolver.hasAggregate(path, entityOf(start))
                        ? TermEvaluator.valueOf(EOKeyPath.of(path), start)
                        : read(start, path);
    }

    public static void setAt(EOGenericRecord start, String path, @Nullable Object value) {
        if (path.indexOf('.') < 0) {
            start.takeValueForKey(value, path);
        } else {
            write(start, path, value);
        }
    }

    private static @Nullable Object read(EOGenericRecord start, String path) {
        return follow(start, Keys.along(EOKeyPath.of(path), entityOf(start), false));
    }

    private static @Nullable Object follow(EOGenericRecord start, List<EOPropertyDescription> keys) {
        Object value = start;
        for (EOPropertyDescription key : keys) {
            if (value instanceof List<?> owners) {
                List<@Nullable Object> all = new ArrayList<>();
                for (Object owner : owners) {
                    Object next = step(owner, key);
                    all.addAll(next instanceof List<?> members ? members : Collections.singletonList(next));
                }
                value = Collections.unmodifiableList(all);
            } else {
                value = step(value, key);
            }
        }
        return value;
    }

    /** A flattened to-many has each member once. A key that is not flattened either is unknown. */
    private static @Nullable Object readFlattened(EOGenericRecord start, String key) {
        String path = entityOf(start).flattenedKeyPaths().get(key);
        if (path == null || !entityOf(start).showsFlattenedKey(key)) {
            throw Keys.notShown(entityOf(start), key);
        }
        Object value = read(start, key);
        if (value instanceof List<?> members) {
            return members.stream().filter(Objects::nonNull).distinct().toList();
        }
        boolean toMany = value == null
                && Keys.along(EOKeyPath.of(path), entityOf(start), true).stream()
                        .anyMatch(step ->
                                step instanceof EORelationshipDescription relationship && relationship.isToMany());
        return toMany ? List.of() : value;
    }

    private static void write(EOGenericRecord start, String path, @Nullable Object value) {
        List<EOPropertyDescription> keys = Keys.along(EOKeyPath.of(path), entityOf(start), false);
        String ownerPath = Keys.pathThrough(keys.subList(0, keys.size() - 1)).toString();
        if (!(follow(start, keys.subList(0, keys.size() - 1)) instanceof EOGenericRecord owner)) {
            throw new EOUsageException(
                    "Cannot set " + path + " of " + start + ": " + ownerPath + " is null or a list.");
        }
        EOPropertyDescription last = keys.get(keys.size() - 1);
        if (last.isClassProperty()) {
            owner.takeValueForKey(value, last.name());
        } else {
            graphOf(owner).editor.step(() -> Assignments.assign(owner, last, value));
        }
    }

    private static @Nullable Object step(@Nullable Object owner, EOPropertyDescription key) {
        // A flattened key may lead through hidden ones.
        return !(owner instanceof EOGenericRecord object)
                ? null
                : key.isClassProperty() ? object.valueForKey(key.name()) : Records.read(object, key);
    }
}
