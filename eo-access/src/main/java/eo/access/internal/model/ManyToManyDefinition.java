package eo.access.internal.model;

import eo.access.EORelationship;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model says of a many-to-many, before it is linked. {@link EORelationship.ManyToMany} explains the settings. */
public final class ManyToManyDefinition {
    public final String name;
    public final String destination;
    public final String joinTable;

    public @Nullable String positionColumn;

    public boolean uniquePositions;
    public boolean required;
    public List<String> columns = List.of();

    ManyToManyDefinition(String name, String destination, String joinTable) {
        this.name = name;
        this.destination = destination;
        this.joinTable = joinTable;
    }
}
