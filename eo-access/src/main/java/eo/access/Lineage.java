package eo.access;

import static eo.access.Mappings.lineageOf;
import static eo.access.Mappings.mappingOf;

import eo.control.EOGlobalID;
import eo.control.EOQualifier;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An entity's place in its hierarchy, and the tables that follow from it. Immutable once its model is built. */
final class Lineage {
    /** One table of an entity, with the column of each attribute that is in it. */
    record Placement(String table, Map<EOAttribute, String> columns) {}

    final EOEntity entity;
    final @Nullable EOInheritance kind;
    final @Nullable String restrictingFormat;
    final boolean hasTable;
    final Map<String, String> inheritedColumns;

    // Set while the model is linked.
    @Nullable
    EOEntity parent;

    List<EOEntity> children = List.of();
    List<Placement> placements = List.of();

    @Nullable
    EOQualifier restriction;

    Map<EOAttribute, Object> discriminators = Map.of();

    /** The plain entities that this one's rows are written through, one for each table. A plain entity is its own. */
    List<EOEntity> parts;

    /** For such a part, the entity that it is of. */
    EOEntity whole;

    /** This entity and its descendants, less the abstract ones. A row's kind is its place here. */
    List<EOEntity> concrete = List.of();

    /** The entity's attributes, and then its descendants'. */
    List<EOAttribute> allAttributes = List.of();

    /** For a plain entity or a part, the unique keys that any entity of its table declares, in its own attributes. */
    List<TableIndex> tableKeys = List.of();

    /** Whether it has a version, and a deleted row's key can be given to a new row. */
    boolean versionsRepeat;

    /** Whether one of its relationships leads to an entity that {@linkplain #hidesRows hides rows}. */
    boolean leadsToHiddenRows;

    Lineage(EOEntity entity, EntityDefinition definition) {
        this.entity = entity;
        this.kind = definition.inheritance;
        this.restrictingFormat = definition.restriction;
        this.hasTable = definition.hasTable;
        this.inheritedColumns = Map.copyOf(definition.inheritedColumns);
        this.parts = List.of(entity);
        this.whole = entity;
    }

    /** Whether its rows are anything but simply those of one table. */
    boolean isMapped() {
        return parent != null || !children.isEmpty() || restrictingFormat != null || entity.isAbstractEntity();
    }

    /** Whether its tables can hold rows that restrictions keep from it and from all its descendants. */
    boolean hidesRows() {
        return concrete.stream()
                .anyMatch(kind -> concrete.stream()
                        .filter(other ->
                                lineageOf(other).tables().equals(lineageOf(kind).tables()))
                        .allMatch(other -> lineageOf(other).restriction != null));
    }

    EOEntity root() {
        return parent == null ? entity : lineageOf(parent).root();
    }

    /** The root of the hierarchy that this entity, or the entity of this part, is in. */
    EOEntity wholeRoot() {
        return lineageOf(whole).root();
    }

    Stream<EOEntity> withDescendants() {
        return Stream.concat(
                Stream.of(entity),
                children.stream().flatMap(child -> lineageOf(child).withDescendants()));
    }

    /** The parts of this entity and of all its descendants. */
    Stream<EOEntity> allParts() {
        return withDescendants().flatMap(each -> lineageOf(each).parts.stream());
    }

    /** A part of this entity, or of a descendant, that has a column for the attribute. */
    @Nullable
    EOEntity partWith(EOAttribute attribute) {
        return allParts()
                .filter(part -> mappingOf(part).propertyNamed(attribute.name()) != null)
                .findFirst()
                .orElse(null);
    }

    List<String> tables() {
        return placements.stream()
                .map(placement -> SqlNames.folded(placement.table()))
                .toList();
    }

    /** A table with a row for each of this entity's objects, for a foreign key to point at. */
    Optional<EOEntity> referencedTable() {
        if (!isMapped()) {
            return Optional.of(entity);
        }
        int last = placements.size() - 1;
        return last < 0
                        || concrete.isEmpty()
                        || concrete.stream()
                                .anyMatch(each -> Collections.indexOfSubList(
                                                lineageOf(each).tables(), tables())
                                        != 0)
                ? Optional.empty()
                : Optional.of(lineageOf(concrete.get(0)).parts.get(last));
    }

    /** A part's ID as the ID of its object. */
    EOGlobalID objectID(EOGlobalID id) {
        return RowIDs.in(wholeRoot(), id);
    }
}
