package eo.access.internal.model;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import java.util.List;

/** A unique key or an index of an entity's table. */
public record TableIndex(String name, List<EOAttribute> attributes, boolean unique) {
    /** One as the model gives it, by attributes and to-ones. */
    public record Definition(List<String> keys, boolean unique) {}

    public static TableIndex on(EOEntity entity, List<EOAttribute> attributes, boolean unique) {
        return new TableIndex(SqlNames.constraint(entity, attributes, unique ? "key" : "idx"), attributes, unique);
    }
}
