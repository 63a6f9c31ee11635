package eo.control.internal.lock;

import java.util.List;
import java.util.stream.Stream;

/** A coordinator's lock. Whoever holds it holds each of its stores' locks too. */
public final class CoordinatorLock extends ExclusiveLock {
    // Replaced under this lock. Diagnostics read it without.
    private volatile ObjectStoreLock[] stores;

    /** Takes over the array, with the locks of stores that nobody else knows yet. */
    public CoordinatorLock(LockPolicy policy, ObjectStoreLock... stores) {
        super(policy);
        for (ObjectStoreLock store : stores) {
            store.policy = policy;
        }
        this.stores = stores;
    }

    @Override
    String role() {
        return "coordinator";
    }

    @Override
    String variable() {
        return "coordinator";
    }

    @Override
    public List<RoleLock> links() {
        return Stream.<RoleLock>concat(Stream.of(this), Stream.of(stores)).toList();
    }

    /** Adds a store to the chain, and locks it. The caller holds this lock. */
    public void add(ObjectStoreLock store) {
        store.hold(Patience.FOREVER);
        store.policy = policy;
        stores = Stream.concat(Stream.of(stores), Stream.of(store)).toArray(ObjectStoreLock[]::new);
    }

    /** Takes a store out of the chain, and unlocks it. The caller holds this lock. */
    public void remove(ObjectStoreLock store) {
        stores = Stream.of(stores).filter(other -> other != store).toArray(ObjectStoreLock[]::new);
        store.drop(false);
    }

    @Override
    boolean takeChain(long patience) {
        long start = Patience.start(patience);
        if (!take(patience)) {
            return false;
        }
        ObjectStoreLock[] chain = stores;
        int held = 0;
        try {
            while (held < chain.length && chain[held].hold(Patience.left(patience, start))) {
                held++;
            }
            return held == chain.length;
        } finally {
            if (held < chain.length) {
                freeWithStores(held, false);
            }
        }
    }

    @Override
    void freeChain(boolean foreign) {
        freeWithStores(stores.length, foreign);
    }

    private void freeWithStores(int count, boolean foreign) {
        for (int i = count - 1; i >= 0; i--) {
            stores[i].drop(foreign);
        }
        free();
    }
}
