package eo.access.internal.model;

import eo.access.EORelationship;
import eo.control.EODeleteRule;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model says of a to-many, before it is linked. {@link EORelationship.ToMany} explains the settings. */
public final class ToManyDefinition {
    public final String name;
    public final String destination;
    public final String inverse;

    public @Nullable EODeleteRule deleteRule;

    /** Whether it is the far end of a one-to-one. */
    public boolean single;

    public boolean required;
    public boolean owns;
    public boolean propagatesKey;
    public boolean visible = true;
    public int batchSize;
    public Map<String, Object> extras = Map.of();

    public ToManyDefinition(String name, String destination, String inverse) {
        this.name = name;
        this.destination = destination;
        this.inverse = inverse;
    }
}
