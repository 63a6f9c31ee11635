package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EORelationship;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.type.SqlType;
import java.util.List;
import org.jooq.Field;
import org.jooq.impl.DSL;

/**
 * A database may match a foreign key to its row in spite of letter case or padding, and global IDs never do. So such a
 * foreign key is read as the destination spells it.
 */
final class KeySpellings {

    /** A key may be made of another's, and that of a third. */
    private static final int MAX_DEPTH = 4;

    private KeySpellings() {}

    /** The column as objects are to show it. */
    static Field<Object> of(Joins table, EOAttribute attribute) {
        return of(table, attribute, MAX_DEPTH);
    }

    private static Field<Object> of(Joins table, EOAttribute attribute, int depth) {
        Field<Object> stored = table.stored(attribute);
        EORelationship toOne = depth == 0 || table.dialect.known.columnOf(attribute) == null
                ? null
                : table.toOnes()
                        .filter(each -> each.foreignKeyAttributes().contains(attribute)
                                && mayDiffer(table.dialect, each, attribute))
                        .findFirst()
                        .orElse(null);
        // A row has to be found by its own key.
        if (toOne == null || (mappingOf(attribute).primaryKey && isStricterThanKey(table.dialect, toOne))) {
            return stored;
        }
        Joins destination =
                table.beside(lineageOf(toOne.destination()).referencedTable().orElse(toOne.destination()));
        List<EOAttribute> key = destination.entity.primaryKeyAttributes();
        EOAttribute part = key.get(toOne.foreignKeyAttributes().indexOf(attribute));
        Field<Object> theirs = of(destination, part, depth - 1);
        return DSL.field(
                mappingOf(part).trimmed ? "rtrim(coalesce({0}, {1}))" : "coalesce({0}, {1})",
                destination.valueWhere(
                        theirs,
                        Dialect.allEqual(destination.columns(key), table.columns(toOne.foreignKeyAttributes()))),
                stored);
    }

    private static boolean mayDiffer(Dialect dialect, EORelationship toOne, EOAttribute attribute) {
        EOAttribute key = keyOf(toOne, attribute);
        Column own = dialect.known.columnOf(attribute);
        Column theirs = dialect.known.columnOf(key);
        if (own == null
                || theirs == null
                || !theirs.matchesOtherSpellings()
                || !own.type().isText()
                || !own.collation().equals(theirs.collation())
                || !lineageOf(toOne.destination()).whole.equals(toOne.destination())) {
            return false;
        }
        boolean padsAlike = own.type() == SqlType.PADDED_TEXT
                && theirs.type() == SqlType.PADDED_TEXT
                && (mappingOf(attribute).trimmed
                        ? mappingOf(key).trimmed
                        : !mappingOf(key).trimmed && own.size() == theirs.size());
        return theirs.is(Column.Trait.IGNORES_CASE) || !padsAlike;
    }

    /** Whether comparing the foreign key with a value would miss rows that a join to the destination finds. */
    static boolean isStricterThanKey(Dialect dialect, EORelationship toOne) {
        return toOne.foreignKeyAttributes().stream()
                .anyMatch(part -> mayDiffer(dialect, toOne, part) && !dialect.known.matchesOtherSpellings(part));
    }

    private static EOAttribute keyOf(EORelationship toOne, EOAttribute attribute) {
        return toOne.destination()
                .primaryKeyAttributes()
                .get(toOne.foreignKeyAttributes().indexOf(attribute));
    }
}
