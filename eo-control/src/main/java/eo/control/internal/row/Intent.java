package eo.control.internal.row;

import eo.control.EOAttributeDescription;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the next save has to know of an object, beyond its values. Immutable, so that undo can put it back.
 *
 * @param restated what was set to the value that it had, which may have been stale; see {@code Restatements}
 * @param letGo whether it is new, and has lost an owner. A stored one shows that in the baselines.
 * @param nullified the to-ones that a delete rule has cleared, with what they held
 * @param keptAsLoose whether a merge has left it without an owner that this context never took away, or has kept it for
 *     the other side
 * @param cleared the attributes of a new object that were set to null, and so take no default
 */
public record Intent(
        Set<EOPropertyDescription> restated,
        boolean letGo,
        Cause deletedBy,
        Map<EORelationshipDescription, EOGlobalID> nullified,
        boolean keptAsLoose,
        Set<EOAttributeDescription> cleared) {
    /** Why an object is deleted, if it is. */
    public enum Cause {
        USER,
        /** A delete rule, or the lack of an owner. Each save decides that again. */
        RULE,
        /** It has left the owner whose key it has, so the link could not be cleared. */
        LEAVING
    }

    public static final Intent NONE = new Intent(Set.of(), false, Cause.USER, Map.of(), false, Set.of());

    /** Whether a rule has changed the object. */
    public boolean isDerived() {
        return deletedBy == Cause.RULE || !nullified.isEmpty();
    }

    public Intent withRestated(Collection<EOPropertyDescription> properties) {
        return new Intent(union(restated, properties), letGo, deletedBy, nullified, keptAsLoose, cleared);
    }

    public Intent withoutRestated() {
        return new Intent(Set.of(), letGo, deletedBy, nullified, keptAsLoose, cleared);
    }

    public Intent withCleared(Collection<? extends EOAttributeDescription> attributes) {
        return cleared.containsAll(attributes)
                ? this
                : new Intent(restated, letGo, deletedBy, nullified, keptAsLoose, union(cleared, attributes));
    }

    public Intent withLetGo() {
        return new Intent(restated, true, deletedBy, nullified, keptAsLoose, cleared);
    }

    public Intent withDeletedBy(Cause cause) {
        return cause == deletedBy ? this : new Intent(restated, letGo, cause, nullified, keptAsLoose, cleared);
    }

    /** With null, the to-one's value is the user's. */
    public Intent withNullified(EORelationshipDescription toOne, @Nullable EOGlobalID former) {
        if (former == null && !nullified.containsKey(toOne)) {
            return this;
        }
        Map<EORelationshipDescription, EOGlobalID> changed = new LinkedHashMap<>(nullified);
        changed.compute(toOne, (unused, old) -> former);
        return new Intent(restated, letGo, deletedBy, changed, keptAsLoose, cleared);
    }

    /** This, with what went to the writer in a save that failed. */
    public Intent after(Intent sent) {
        Map<EORelationshipDescription, EOGlobalID> all = new LinkedHashMap<>(sent.nullified);
        all.putAll(nullified);
        return new Intent(
                union(sent.restated, restated),
                letGo || sent.letGo,
                sent.deletedBy != Cause.USER ? sent.deletedBy : deletedBy,
                all,
                keptAsLoose || sent.keptAsLoose,
                union(sent.cleared, cleared));
    }

    /** A merge has decided on the row and on its values. */
    public Intent merged(boolean loose) {
        return new Intent(Set.of(), letGo, Cause.USER, Map.of(), loose, cleared);
    }

    private static <T> Set<T> union(Set<T> some, Collection<? extends T> more) {
        Set<T> all = new LinkedHashSet<>(some);
        all.addAll(more);
        return all;
    }
}
