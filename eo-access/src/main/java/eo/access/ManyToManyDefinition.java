package eo.access;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model says of a many-to-many, before it is linked. {@link EORelationship.ManyToMany} explains the settings. */
final class ManyToManyDefinition {
    final String name;
    final String destination;
    final String joinTable;

    @Nullable
    String positionColumn;

    boolean uniquePositions;
    boolean required;
    List<String> columns = List.of();

    ManyToManyDefinition(String name, String destination, String joinTable) {
        this.name = name;
        this.destination = destination;
        this.joinTable = joinTable;
    }
}
