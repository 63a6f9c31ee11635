package eo.access;

import eo.control.EODeleteRule;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model says of a to-one, before it is linked. {@link EORelationship.ToOne} explains the settings. */
final class ToOneDefinition {
    final String name;
    final String destination;
    List<String> columns = List.of();
    List<String> foreignKey = List.of();

    /** In a join entity, the attribute that orders the destination's many-to-many. */
    @Nullable
    String position;

    @Nullable
    EODeleteRule deleteRule;

    boolean owns;
    boolean required;
    boolean primaryKey;
    boolean visible = true;

    /** False for a to-one that is there only so that a bundle's to-many has an inverse. */
    boolean constrained = true;

    Map<String, Object> extras = Map.of();

    ToOneDefinition(String name, String destination) {
        this.name = name;
        this.destination = destination;
    }
}
