package eo.control;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Key-value coding along a path. Each step goes through {@code valueForKey}, so a subclass's override counts. */
final class KeyPaths {
    private KeyPaths() {}

    static @Nullable Object read(EOGenericRecord start, String path) {
        return follow(start, Keys.along(EOKeyPath.of(path), start.entity(), false));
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
    static @Nullable Object readFlattened(EOGenericRecord start, String key) {
        String path = start.entity().flattenedKeyPaths().get(key);
        if (path == null || !start.entity().showsFlattenedKey(key)) {
            throw Keys.notShown(start.entity(), key);
        }
        Object value = read(start, key);
        if (value instanceof List<?> members) {
            return members.stream().filter(Objects::nonNull).distinct().toList();
        }
        boolean toMany = value == null
                && Keys.along(EOKeyPath.of(path), start.entity(), true).stream()
                        .anyMatch(step ->
                                step instanceof EORelationshipDescription relationship && relationship.isToMany());
        return toMany ? List.of() : value;
    }

    static void write(EOGenericRecord start, String path, @Nullable Object value) {
        List<EOPropertyDescription> keys = Keys.along(EOKeyPath.of(path), start.entity(), false);
        String ownerPath = Keys.pathThrough(keys.subList(0, keys.size() - 1)).toString();
        if (!(follow(start, keys.subList(0, keys.size() - 1)) instanceof EOGenericRecord owner)) {
            throw new EOUsageException(
                    "Cannot set " + path + " of " + start + ": " + ownerPath + " is null or a list.");
        }
        EOPropertyDescription last = keys.get(keys.size() - 1);
        if (last.isClassProperty()) {
            owner.takeValueForKey(value, last.name());
        } else {
            owner.graph().editor.step(() -> Assignments.assign(owner, last, value));
        }
    }

    private static @Nullable Object step(@Nullable Object owner, EOPropertyDescription key) {
        // A flattened key may lead through hidden ones.
        return !(owner instanceof EOGenericRecord object)
                ? null
                : key.isClassProperty() ? object.valueForKey(key.name()) : object.read(key);
    }
}
