package eo.access.internal.model;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.type.ColumnType;
import eo.control.EOPropertyDescription;

/** What the exported types of a model do not export. Use it through {@link Mappings}. */
public interface ModelAccess {
    EOEntity newEntity(EntityDefinition definition);

    EOAttribute newAttribute(AttributeMapping mapping, int index);

    EORelationship newRelationship(RelationshipMapping mapping, int index);

    /** Puts a property at the end of the entity's list of its kind. */
    void append(EOEntity entity, EOPropertyDescription property);

    EntityMapping mappingOf(EOEntity entity);

    AttributeMapping mappingOf(EOAttribute attribute);

    RelationshipMapping mappingOf(EORelationship relationship);

    Lineage lineageOf(EOEntity entity);

    ColumnType typeOf(EOAttribute attribute);

    boolean converts(EOAttribute attribute);
}
