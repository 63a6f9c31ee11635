package eo.access.internal.importer;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a bundle has, or is about to get, for one imported entity. */
final class Counterpart {
    final EOEntity imported;
    /** The bundle's name for it. */
    final String name;
    /** The bundle's own entity. Null if the imported one is added whole. */
    final @Nullable EOEntity existing;
    /** Whether keys can be added to it. */
    final boolean isOpen;

    final Names names = new Names();
    /** The bundle's name for each imported attribute and relationship that it has. */
    final Map<String, String> keys = new HashMap<>();
    /** For those that it had before. */
    final Map<EOAttribute, EOAttribute> attributes = new HashMap<>();

    /** The plain entities and parts over the table, in any loaded bundle. */
    private final List<EOEntity> overTable;

    /** For one that is new. */
    Counterpart(EOEntity imported, String name) {
        this.imported = imported;
        this.name = name;
        this.existing = null;
        this.isOpen = true;
        this.overTable = List.of();
        imported.attributes().forEach(attribute -> keys.put(attribute.name(), names.take(attribute.name())));
    }

    Counterpart(EOEntity imported, List<EOEntity> overTable, String bundleName) {
        EOEntity part = overTable.stream()
                .min(Comparator.comparing((EOEntity each) -> each.hasPrimaryKey() != imported.hasPrimaryKey())
                        .thenComparing(each -> depthOf(ownerOf(each)))
                        .thenComparing(each -> -each.attributes().size()))
                .orElseThrow();
        EOEntity owner = ownerOf(part);
        this.imported = imported;
        this.name = owner.name();
        this.existing = owner;
        this.overTable = overTable;
        // A sub-entity with a table of its own would inherit a column that is not there.
        this.isOpen = mappingOf(owner).modelName.equals(bundleName)
                && lineageOf(owner)
                        .withDescendants()
                        .skip(1)
                        .noneMatch(each -> lineageOf(each).kind == EOInheritance.HORIZONTAL);
        lineageOf(owner)
                .withDescendants()
                .flatMap(each -> Stream.concat(
                        mappingOf(each).properties.keySet().stream(), each.flattenedKeyPaths().keySet().stream()))
                .filter(key -> !names.isTaken(key))
                .forEach(names::take);
        for (EOAttribute attribute : mappingOf(imported).storedAttributes()) {
            EOAttribute inPart = mappingOf(part).counterpartOf(attribute);
            if (inPart != null && mappingOf(owner).propertyNamed(inPart.name()) instanceof EOAttribute own) {
                attributes.put(attribute, own);
                keys.put(attribute.name(), own.name());
            }
        }
    }

    /** The entity that brings a part's table into its hierarchy. */
    private static EOEntity ownerOf(EOEntity part) {
        EOEntity owner = lineageOf(part).whole;
        for (EOEntity above = owner.parentEntity(); above != null; above = above.parentEntity()) {
            owner = lineageOf(above).tables().contains(SqlNames.folded(part.tableName())) ? above : owner;
        }
        return owner;
    }

    private static long depthOf(EOEntity entity) {
        return Stream.iterate(entity, Objects::nonNull, EOEntity::parentEntity).count();
    }

    static Set<String> columnsOf(List<EOAttribute> some) {
        return some.stream()
                .map(attribute -> SqlNames.folded(attribute.columnName()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean hadColumn(EOAttribute attribute) {
        return overTable.stream().anyMatch(each -> mappingOf(each).counterpartOf(attribute) != null);
    }

    boolean hadToOneOn(List<EOAttribute> columns) {
        return overTable.stream()
                .flatMap(each -> each.toOneRelationships().stream())
                .anyMatch(own -> columnsOf(mappingOf(own).columns).equals(columnsOf(columns)));
    }

    /** A to-one implies an index. */
    boolean hadIndex(TableIndex index) {
        if (!index.unique() && hadToOneOn(index.attributes())) {
            return true;
        }
        return overTable.stream()
                .anyMatch(each -> columnsOf(each.primaryKeyAttributes()).equals(columnsOf(index.attributes()))
                        || mappingOf(each).indexes().stream()
                                .anyMatch(own -> (own.unique() || !index.unique())
                                        && columnsOf(own.attributes()).equals(columnsOf(index.attributes()))));
    }

    /** The bundle's attributes over the table whose columns the import did not find. */
    List<EOAttribute> lostAttributes() {
        return overTable.stream()
                .flatMap(each -> mappingOf(each).storedAttributes().stream())
                .filter(own -> mappingOf(imported).counterpartOf(own) == null)
                .toList();
    }

    boolean hasAll(List<EOAttribute> some) {
        return some.stream().allMatch(attribute -> keys.containsKey(attribute.name()));
    }

    String keyFor(String importedKey) {
        return requireNonNull(keys.get(importedKey));
    }

    /** The bundle's attribute, or the imported one if that is new. */
    EOAttribute attributeFor(EOAttribute attribute) {
        return attributes.getOrDefault(attribute, attribute);
    }
}
