package eo.access.internal.store;

import eo.access.internal.select.SnapshotCache;
import eo.control.EOGlobalID;
import eo.control.EOSideEffect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The rows that leave the cache when a transaction commits. Guarded as its {@link StoreTransaction} is. */
final class StaleRows {
    /** Beyond this, a transaction of many saves empties the cache. */
    private static final int MAX_KEPT = 100_000;

    private List<EOGlobalID> ofThisSave = List.of();
    private List<EOGlobalID> ofEarlierSaves = List.of();
    private Set<String> entities = Set.of();
    private boolean areAll;

    void noteSave(List<EOGlobalID> ids, List<EOSideEffect> effects) {
        ofThisSave = effects.isEmpty() ? ids : new ArrayList<>(ids);
        for (EOSideEffect effect : effects) {
            ofThisSave.addAll(effect.rows());
            if (effect.rows().isEmpty()) {
                entities = entities.isEmpty() ? new HashSet<>() : entities;
                entities.add(effect.entity().name());
            }
        }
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
            entities.forEach(cache::evictEntity);
            if (!ofEarlierSaves.isEmpty()) {
                cache.evict(ofEarlierSaves);
            }
        }
        ofThisSave = List.of();
        ofEarlierSaves = List.of();
        entities = Set.of();
    }
}
