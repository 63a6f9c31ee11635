package eo.access.internal.store;

import eo.access.internal.select.SnapshotCache;
import eo.control.EOGlobalID;
import java.util.ArrayList;
import java.util.List;

/** The rows that leave the cache when a transaction commits. Guarded as its {@link StoreTransaction} is. */
final class StaleRows {
    /** Beyond this, a transaction of many saves empties the cache. */
    private static final int MAX_KEPT = 100_000;

    private List<EOGlobalID> ofThisSave = List.of();
    private List<EOGlobalID> ofEarlierSaves = List.of();
    private boolean areAll;

    void noteSave(List<EOGlobalID> ids) {
        ofThisSave = ids;
    }

    void keepSave() {
        ofEarlierSaves = ofEarlierSaves.isEmpty() ? new ArrayList<>() : ofEarlierSaves;
        ofEarlierSaves.addAll(ofThisSave);
        ofThisSave = List.of();
        if (ofEarlierSaves.size() > MAX_KEPT) {
            noteAll();
        }
    }

    void noteAll() {
        areAll = true;
        ofEarlierSaves = List.of();
    }

    void evictFrom(SnapshotCache cache) {
        if (areAll) {
            cache.clear();
        } else {
            cache.evict(ofThisSave);
            if (!ofEarlierSaves.isEmpty()) {
                cache.evict(ofEarlierSaves);
            }
        }
        ofThisSave = List.of();
        ofEarlierSaves = List.of();
    }
}
