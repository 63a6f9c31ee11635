package eo.access.internal.linker;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.ToOneDefinition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Works out the attributes behind each to-one, from the key of its destination. */
final class ForeignKeys {
    private final Map<String, EntityDefinition> definitions;
    private final ModelProblems problems;
    private final Set<String> visiting = new HashSet<>();

    ForeignKeys(Map<String, EntityDefinition> definitions, ModelProblems problems) {
        this.definitions = definitions;
        this.problems = problems;
    }

    /** The attributes that a to-one brings with it; none if it uses declared ones. */
    List<AttributeDefinition> hiddenAttributes(EntityDefinition source, ToOneDefinition toOne) {
        EntityDefinition destination = definitions.get(toOne.destination);
        String place = source.name + "." + toOne.name;
        if (!toOne.foreignKey.isEmpty() && (toOne.primaryKey || !toOne.columns.isEmpty())) {
            problems.add(place, "has a foreignKey, so give the column and primary key on those attributes");
        }
        if (destination == null || !toOne.foreignKey.isEmpty()) {
            return List.of();
        }
        List<AttributeDefinition> key = primaryKey(destination);
        if (!toOne.columns.isEmpty() && !key.isEmpty() && toOne.columns.size() != key.size()) {
            problems.add(place, "has " + toOne.columns.size() + " columns for a key of " + key.size());
        }
        List<AttributeDefinition> attributes = new ArrayList<>();
        for (AttributeDefinition part : key) {
            String name = toOne.name + (key.size() == 1 ? "Id" : SqlNames.capitalized(part.name));
            AttributeDefinition attribute = new AttributeDefinition(name, part.valueClass);
            attribute.visible = false;
            if (attributes.size() < toOne.columns.size()) {
                attribute.column = toOne.columns.get(attributes.size());
            }
            attribute.width = part.width;
            attribute.trimmed = part.trimmed;
            attribute.converter = part.converter;
            attribute.precision = part.precision;
            attribute.scale = part.scale;
            attribute.primaryKey = isInPrimaryKey(source, toOne);
            attribute.required = toOne.required || attribute.primaryKey;
            attributes.add(attribute);
        }
        return attributes;
    }

    private boolean isInPrimaryKey(EntityDefinition source, ToOneDefinition toOne) {
        EntityDefinition owner = definitions.get(toOne.destination);
        return toOne.primaryKey
                || (owner != null
                        && owner.toManys.stream()
                                .anyMatch(back -> back.propagatesKey
                                        && back.destination.equals(source.name)
                                        && back.inverse.equals(toOne.name)));
    }

    private List<AttributeDefinition> primaryKey(EntityDefinition entity) {
        if (!visiting.add(entity.name)) {
            problems.add(entity.name, "has a primary key that is made of itself");
            return List.of();
        }
        EntityDefinition parent = definitions.get(entity.parent);
        List<AttributeDefinition> key = parent != null
                ? primaryKey(parent)
                : Stream.concat(
                                entity.attributes.stream().filter(attribute -> attribute.primaryKey),
                                entity.toOnes.stream()
                                        .filter(toOne -> isInPrimaryKey(entity, toOne))
                                        .flatMap(toOne -> hiddenAttributes(entity, toOne).stream()))
                        .toList();
        visiting.remove(entity.name);
        return key;
    }

    List<String> attributeNames(EntityDefinition source, ToOneDefinition toOne) {
        return toOne.foreignKey.isEmpty()
                ? hiddenAttributes(source, toOne).stream()
                        .map(attribute -> attribute.name)
                        .toList()
                : toOne.foreignKey;
    }

    /** The foreign key among the source's attributes, or nothing if it does not match the destination's key. */
    List<EOAttribute> resolve(
            EntityDefinition definition, ToOneDefinition toOne, EOEntity source, EOEntity destination) {
        String place = source + "." + toOne.name;
        List<String> names = attributeNames(definition, toOne);
        List<EOAttribute> key = destination.primaryKeyAttributes();
        if (names.size() != key.size()) {
            problems.add(place, "has a foreign key of " + names.size() + " attributes for a key of " + key.size());
            return List.of();
        }
        List<EOAttribute> foreignKey = new ArrayList<>();
        for (String name : names) {
            if (!(mappingOf(source).propertyNamed(name) instanceof EOAttribute attribute)) {
                problems.addUnknown(
                        place,
                        "attribute",
                        name,
                        source.attributes().stream().map(EOAttribute::name).toList());
                return List.of();
            }
            EOAttribute target = key.get(foreignKey.size());
            if (typeOf(attribute) != typeOf(target)
                    && !(typeOf(attribute).isExact() && typeOf(target).isExact())) {
                problems.add(
                        place,
                        "joins " + attribute + " to " + destination + "." + target + ", which has another class");
            }
            foreignKey.add(attribute);
        }
        return List.copyOf(foreignKey);
    }
}
