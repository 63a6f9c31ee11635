package eo.access.internal.importer;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import java.util.stream.Stream;

/** How a bundle notes what an import has found. These texts are stored, and hold no name that a user can change. */
final class Finding {
    private Finding() {}

    static String ofTable(EOEntity entity) {
        return SqlNames.folded(entity.tableName());
    }

    static String ofColumn(EOEntity entity, EOAttribute attribute) {
        return ofTable(entity) + " column " + SqlNames.folded(attribute.columnName());
    }

    static String ofIndex(EOEntity entity, TableIndex index) {
        return ofTable(entity) + (index.unique() ? " unique " : " index ") + Counterpart.columnsOf(index.attributes());
    }

    static String ofForeignKey(EOEntity entity, EORelationship toOne) {
        return ofTable(entity) + " foreign key " + Counterpart.columnsOf(mappingOf(toOne).columns) + " to "
                + ofTable(toOne.destination());
    }

    static Stream<String> allOf(EOEntity entity) {
        return Stream.of(
                        Stream.of(ofTable(entity)),
                        mappingOf(entity).storedAttributes().stream().map(attribute -> ofColumn(entity, attribute)),
                        mappingOf(entity).indexes().stream().map(index -> ofIndex(entity, index)),
                        entity.toOneRelationships().stream().map(toOne -> ofForeignKey(entity, toOne)))
                .flatMap(findings -> findings);
    }
}
