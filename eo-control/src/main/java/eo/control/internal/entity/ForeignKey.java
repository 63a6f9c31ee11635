package eo.control.internal.entity;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.GlobalIDs.resolved;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.internal.Values;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one to-one in one entity, some of which other to-ones or the primary key may share, as they do a
 * tenant's. Immutable.
 */
public final class ForeignKey {
    public final EORelationshipDescription toOne;

    /** The columns that clearing the link sets to null. */
    public final List<EOAttributeDescription> own;

    /** Whether the link cannot change while the primary key stays. */
    public final boolean identifies;

    /** The columns that are in the primary key. */
    public final List<EOAttributeDescription> inKey;

    /** The other to-ones that have one of these columns. */
    public final List<EORelationshipDescription> neighbours;

    private final List<EOAttributeDescription> columns;

    ForeignKey(EOClassDescription entity, EORelationshipDescription toOne) {
        List<EOAttributeDescription> all = List.copyOf(toOne.foreignKeyAttributes());
        List<EORelationshipDescription> others = entity.toOneRelationships().stream()
                .filter(other -> !other.equals(toOne) && !Collections.disjoint(other.foreignKeyAttributes(), all))
                .map(EORelationshipDescription.class::cast)
                .toList();
        Function<EOAttributeDescription, Long> sharers = column -> others.stream()
                .filter(other -> other.foreignKeyAttributes().contains(column))
                .count();
        List<EOAttributeDescription> free =
                those(all, column -> !entity.primaryKeyAttributes().contains(column));
        List<EOAttributeDescription> optional =
                orElse(those(free, EOAttributeDescription::allowsNull), orElse(free, all));
        long fewest = optional.stream().map(sharers).min(Long::compare).orElseThrow();
        this.toOne = toOne;
        this.columns = all;
        this.neighbours = others;
        this.inKey = those(all, entity.primaryKeyAttributes()::contains);
        this.identifies = free.isEmpty();
        this.own = those(optional, column -> sharers.apply(column) == fewest);
    }

    private static List<EOAttributeDescription> those(
            List<EOAttributeDescription> columns, Predicate<EOAttributeDescription> test) {
        return columns.stream().filter(test).toList();
    }

    private static List<EOAttributeDescription> orElse(
            List<EOAttributeDescription> best, List<EOAttributeDescription> other) {
        return best.isEmpty() ? other : best;
    }

    /**
     * Sets the to-one in a row, with its columns. Its own stay null while the destination has no key. A neighbour keeps
     * its destination, so that several can move one by one; the save refuses a row in which they still {@linkplain
     * #agreesWith disagree}.
     */
    public void write(@Nullable Object[] row, @Nullable EOGlobalID destination) {
        List<Object> key = destination == null ? List.of() : destination.keyValues();

        row[toOne.index()] = destination;
        for (int i = 0; i < columns.size(); i++) {
            EOAttributeDescription column = columns.get(i);
            if (key.isEmpty()) {
                row[column.index()] = own.contains(column) ? null : row[column.index()];
            } else if (row[column.index()] == null || !isUsersKey(column)) {
                row[column.index()] = Values.convert(key.get(i), column.valueClass());
            }
        }
        for (EORelationshipDescription other : neighbours) {
            if (other.foreignKeyAttributes().equals(columns)) {
                row[other.index()] = destination != null && GlobalIDs.fits(destination, other.destination())
                        ? destination
                        : idIn(other, row);
            } else if (row[other.index()] == null
                    || (destination == null && !Collections.disjoint(other.foreignKeyAttributes(), own))) {
                row[other.index()] = idIn(other, row);
            } else if (key.isEmpty()
                    && row[other.index()] instanceof EOGlobalID kept
                    && !resolved(kept).isTemporary()) {
                handBack(row, other, resolved(kept));
            }
        }
    }

    /** The link that is gone may have changed a shared column, which a neighbour that stays needs as it was. */
    private void handBack(@Nullable Object[] row, EORelationshipDescription neighbour, EOGlobalID destination) {
        for (EOAttributeDescription column : shared()) {
            int part = neighbour.foreignKeyAttributes().indexOf(column);
            if (part >= 0 && !inKey.contains(column)) {
                row[column.index()] = Values.convert(destination.keyValues().get(part), column.valueClass());
            }
        }
    }

    /** A part of the key that users can set is not this link's to replace. */
    private boolean isUsersKey(EOAttributeDescription column) {
        return !identifies && column.isClassProperty() && inKey.contains(column);
    }

    /** Follows a column that was set as an attribute. A shared one leaves a link to a new object alone. */
    public void follow(@Nullable Object[] row, EOAttributeDescription column) {
        if (own.contains(column)
                || (columns.contains(column)
                        && !(row[toOne.index()] instanceof EOGlobalID id
                                && resolved(id).isTemporary()))) {
            row[toOne.index()] = idIn(toOne, row);
        }
    }

    private static @Nullable EOGlobalID idIn(EORelationshipDescription toOne, @Nullable Object[] row) {
        return GlobalIDs.inRow(rootNameOf(toOne.destination()), toOne.foreignKeyAttributes(), row);
    }

    /** Whether the row's columns spell the destination that its to-one has. */
    public boolean agreesWith(@Nullable Object[] row) {
        return row[toOne.index()] == null || Slots.same(row[toOne.index()], idIn(toOne, row));
    }

    /** A part of the row's primary key that a link to this stored object would change, if there is one. */
    public @Nullable EOAttributeDescription keyChangedBy(@Nullable Object[] row, EOGlobalID destination) {
        for (EOAttributeDescription column : identifies ? List.<EOAttributeDescription>of() : inKey) {
            if (row[column.index()] != null && !Values.same(row[column.index()], valueIn(destination, column))) {
                return column;
            }
        }
        return null;
    }

    /** What a column holds while the link leads to this stored object. */
    public @Nullable Object valueIn(EOGlobalID destination, EOAttributeDescription column) {
        return Values.convert(destination.keyValues().get(columns.indexOf(column)), column.valueClass());
    }

    /** The columns that the primary key or a neighbour needs too. */
    public List<EOAttributeDescription> shared() {
        return those(
                columns,
                column -> !own.contains(column)
                        && (inKey.contains(column)
                                || neighbours.stream()
                                        .anyMatch(other ->
                                                other.foreignKeyAttributes().contains(column))));
    }
}
