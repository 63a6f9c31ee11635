package eo.access;

import eo.control.EODeleteRule;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model says of a to-many, before it is linked. {@link EORelationship.ToMany} explains the settings. */
final class ToManyDefinition {
    final String name;
    final String destination;
    final String inverse;

    @Nullable
    EODeleteRule deleteRule;

    /** Whether it is the far end of a one-to-one. */
    boolean single;

    boolean required;
    boolean owns;
    boolean propagatesKey;
    boolean visible = true;
    int batchSize;
    Map<String, Object> extras = Map.of();

    ToManyDefinition(String name, String destination, String inverse) {
        this.name = name;
        this.destination = destination;
        this.inverse = inverse;
    }
}
