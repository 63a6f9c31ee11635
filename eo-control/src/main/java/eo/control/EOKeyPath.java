package eo.control;

import static eo.control.ErrorAccess.ERRORS;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keys joined by dots, such as {@code album.artist.name}. Remembers where it was written, for error messages. */
public final class EOKeyPath {
    private static final int MAX_KEYS = 32;

    private final String path;
    private final String source;
    private final int position;

    EOKeyPath(String path, String source, int position) {
        this.path = requireNonNull(path);
        this.source = source;
        this.position = position;
    }

    /** The path of this text. Its keys are checked when it meets an entity. */
    public static EOKeyPath of(String path) {
        return new EOKeyPath(path, path, 0);
    }

    static EOKeyPath through(List<? extends EOPropertyDescription> steps) {
        return of(steps.stream().map(EOPropertyDescription::name).collect(Collectors.joining(".")));
    }

    /**
     * The property of each key in turn, hidden ones too, with flattened keys spelled out. A many-to-many counts as its two steps through the join entity.
     *
     * @throws EOUnknownKeyException with the position and the nearest valid key
     */
    public List<EOPropertyDescription> propertiesFrom(EOClassDescription entity) {
        List<EOPropertyDescription> steps = new ArrayList<>(2);
        for (EOPropertyDescription property : keysFrom(entity, true)) {
            if (property instanceof EORelationshipDescription relationship && relationship.isFlattened()) {
                steps.addAll(relationship.flattenedPath());
            } else {
                steps.add(property);
            }
        }
        return steps;
    }

    /** As {@link #propertiesFrom}, but a many-to-many stays one step. */
    List<EOPropertyDescription> keysFrom(EOClassDescription entity, boolean hiddenAllowed) {
        List<EOPropertyDescription> properties = new ArrayList<>(2);
        EOClassDescription owner = entity;
        for (int start = 0; ; ) {
            int dot = path.indexOf('.', start);
            String key = dot < 0 ? path.substring(start) : path.substring(start, dot);
            String flattened = owner.flattenedKeyPaths().get(key);
            EOPropertyDescription property = owner.propertyNamed(key);
            if (flattened != null && (hiddenAllowed || owner.showsFlattenedKey(key))) {
                properties.addAll(of(flattened).keysFrom(owner, true));
                property = properties.get(properties.size() - 1);
            } else if (property == null || !(hiddenAllowed || property.isClassProperty())) {
                throw owner.unknownKey(key, hiddenAllowed, source, position + start);
            } else {
                properties.add(property);
            }
            if (dot < 0) {
                return properties;
            }
            if (!(property instanceof EORelationshipDescription relationship)) {
                throw ERRORS.badQualifier(
                        owner + "." + key + " is an attribute, so no key can follow it.", source, position + dot);
            }
            // Each step is a join, and the limit also bounds the recursion of those who follow the path.
            if (properties.size() >= MAX_KEYS) {
                throw error("A key path can have at most " + MAX_KEYS + " keys.");
            }
            owner = relationship.destination();
            start = dot + 1;
        }
    }

    /** The attribute at the end of a path that has one value per object, as an ordering needs. */
    List<EOPropertyDescription> sortableFrom(EOClassDescription entity) {
        List<EOPropertyDescription> steps = propertiesFrom(entity);
        if (steps.get(steps.size() - 1) instanceof EORelationshipDescription
                || steps.stream().anyMatch(step -> step instanceof EORelationshipDescription r && r.isToMany())) {
            throw error("An ordering or a raw value needs an attribute, reached through to-one relationships only.");
        }
        return steps;
    }

    EOAttributeDescription attributeFrom(EOClassDescription entity) {
        List<EOPropertyDescription> steps = sortableFrom(entity);
        return (EOAttributeDescription) steps.get(steps.size() - 1);
    }

    /** How many of {@link #keysFrom} the last key stands for. */
    int lengthOfLastKey(EOClassDescription entity) {
        int dot = path.lastIndexOf('.');
        return keysFrom(entity, true).size()
                - (dot < 0
                        ? 0
                        : of(path.substring(0, dot)).keysFrom(entity, true).size());
    }

    EOQualifierException error(String problem) {
        return ERRORS.badQualifier(problem, source, position);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EOKeyPath that && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    @Override
    public String toString() {
        return path;
    }
}
