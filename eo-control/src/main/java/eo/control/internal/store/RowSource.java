package eo.control.internal.store;

import static eo.control.internal.row.Snapshots.destinationIn;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.feed.Notice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a context reads: its coordinator's stores, or its parent. Called under the context's lock. */
public interface RowSource {
    List<EOSnapshot> fetch(EOClassDescription entity, EOFetchSpecification<?> resolved);

    /** The rows that exist of those with these IDs, in any order. */
    List<EOSnapshot> rows(EOClassDescription entity, List<EOGlobalID> ids);

    /** The rows in a to-many of these owners. */
    List<EOSnapshot> members(EORelationshipDescription toMany, List<EOGlobalID> owners);

    /** As {@link #members}, for all the owners that there are. It may bring rows of owners that have been saved since. */
    default List<EOSnapshot> allMembers(EORelationshipDescription toMany, List<EOGlobalID> owners) {
        return members(toMany, owners);
    }

    /** The rows of an entity whose to-one holds one of these IDs. */
    List<EOSnapshot> pointingAt(EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids);

    /** The same rows, each ID with the one that it points at. The stores add those that the entity's restriction hides. */
    default Map<EOGlobalID, EOGlobalID> linksTo(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        Map<EOGlobalID, EOGlobalID> links = new HashMap<>();
        pointingAt(entity, toOne, ids)
                .forEach(row -> links.compute(row.globalID(), (id, none) -> destinationIn(row, toOne)));
        return links;
    }

    /** As {@link #rows}, but past any cache. The ancestors' objects stay as they are. */
    default List<EOSnapshot> currentRows(EOClassDescription entity, List<EOGlobalID> ids) {
        return rows(entity, ids);
    }

    /** Whether the last call of {@link #rows} is known to have asked the store itself for each row. */
    default boolean readDirectly() {
        return false;
    }

    /** The row as it is now, past any cache. */
    @Nullable
    EOSnapshot reread(EOClassDescription entity, EOGlobalID id);

    /** Makes the next read of a row go past any cache, and past the clean copies of ancestors. */
    void refault(EOClassDescription entity, EOGlobalID id);

    /** As {@link #refault}, but the ancestors' copies stay as they are until their revert or the next hold. */
    default void suspect(EOClassDescription entity, EOGlobalID id) {
        refault(entity, id);
    }

    /** Empties the caches, and tells every other context to read again. */
    void forgetEverything();

    /** Passes on what other contexts have saved since the last call. */
    void readNotices(Consumer<Notice> out);

    /** Ends the context's transactions. Returns whether one wrote rows that the context was not told of. */
    default boolean endTransactions() {
        return false;
    }
}
