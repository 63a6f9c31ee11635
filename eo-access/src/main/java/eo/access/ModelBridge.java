package eo.access;

import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.EntityMapping;
import eo.access.internal.model.Lineage;
import eo.access.internal.model.Mappings;
import eo.access.internal.model.ModelAccess;
import eo.access.internal.model.RelationshipMapping;
import eo.access.internal.type.ColumnType;
import eo.control.EOPropertyDescription;

/** Hands the insides of entities and their properties to the internal packages. {@link Mappings} loads it by name. */
final class ModelBridge implements ModelAccess {
    @Override
    public EOEntity newEntity(EntityDefinition definition) {
        return new EOEntity(definition);
    }

    @Override
    public EOAttribute newAttribute(AttributeMapping mapping, int index) {
        return new EOAttribute(mapping, index);
    }

    @Override
    public EORelationship newRelationship(RelationshipMapping mapping, int index) {
        return new EORelationship(mapping, index);
    }

    @Override
    public void append(EOEntity entity, EOPropertyDescription property) {
        entity.append(property);
    }

    @Override
    public EntityMapping mappingOf(EOEntity entity) {
        return entity.mapping;
    }

    @Override
    public AttributeMapping mappingOf(EOAttribute attribute) {
        return attribute.mapping;
    }

    @Override
    public RelationshipMapping mappingOf(EORelationship relationship) {
        return relationship.mapping;
    }

    @Override
    public Lineage lineageOf(EOEntity entity) {
        return entity.lineage;
    }

    @Override
    public ColumnType typeOf(EOAttribute attribute) {
        return attribute.type;
    }

    @Override
    public boolean converts(EOAttribute attribute) {
        return attribute.converts;
    }
}
