package eo.control.internal.graph;

import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Slots;
import eo.control.internal.row.Snapshots;
import eo.control.internal.store.CoordinatorSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses rows that differ and have one key, as a view may give them. One object would stand for them all. */
public final class RepeatedKeys {

    private RepeatedKeys() {}

    /** @param suspects the IDs of those rows whose objects have other values. Mostly the row has just changed. */
    static void check(CoordinatorSource stores, List<EOSnapshot> rows, Set<EOGlobalID> suspects) {
        checkOnce(rows, suspects);
        // An earlier query may have had the other row.
        lookForOthers(stores, rows.get(0).classDescription(), suspects);
    }

    /** Asks the store for all rows with these keys, unless it keeps them unique. */
    public static void lookForOthers(CoordinatorSource stores, EOClassDescription entity, Set<EOGlobalID> ids) {
        if (entity.hasPrimaryKey() && stores.mayRepeatKeys(entity)) {
            checkOnce(stores.currentRows(entity, List.copyOf(ids)), ids);
        }
    }

    private static void checkOnce(List<EOSnapshot> rows, Set<EOGlobalID> suspects) {
        Map<EOGlobalID, EOSnapshot> seen = new HashMap<>();
        for (EOSnapshot row : rows) {
            EOClassDescription entity = row.classDescription();
            EOSnapshot other = suspects.contains(row.globalID()) ? seen.put(row.globalID(), row) : null;
            if (other != null && !Slots.allSame(entity, Snapshots.slotsOf(other), Snapshots.slotsOf(row))) {
                throw new EOModelException("Different rows of " + entity + " have the same key, " + row.globalID()
                        + ". Give the entity a primary key that is unique, or make it read-only and give it none.");
            }
        }
    }
}
