package eo.access.internal.model;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.type.ColumnType;
import eo.control.internal.Bridges;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** Leads from an entity or a property to what is known of its storage. Each call is inlined to the read of a field. */
public final class Mappings {
    static final ModelAccess MODEL = Bridges.load(MethodHandles.lookup(), ModelAccess.class, "eo.access.ModelBridge");

    private Mappings() {}

    public static EntityMapping mappingOf(EOEntity entity) {
        return MODEL.mappingOf(entity);
    }

    public static AttributeMapping mappingOf(EOAttribute attribute) {
        return MODEL.mappingOf(attribute);
    }

    public static RelationshipMapping mappingOf(EORelationship relationship) {
        return MODEL.mappingOf(relationship);
    }

    public static Lineage lineageOf(EOEntity entity) {
        return MODEL.lineageOf(entity);
    }

    public static ColumnType typeOf(EOAttribute attribute) {
        return MODEL.typeOf(attribute);
    }

    /** The value as its column takes it. */
    public static Object storedFormOf(EOAttribute attribute, Object value) {
        return MODEL.converts(attribute) ? mappingOf(attribute).store(value) : value;
    }

    /** The value that objects show for what a column gave. */
    public static @Nullable Object shownFormOf(EOAttribute attribute, @Nullable Object stored) {
        return MODEL.converts(attribute) && stored != null
                ? mappingOf(attribute).loadFromRow(stored)
                : stored;
    }
}
