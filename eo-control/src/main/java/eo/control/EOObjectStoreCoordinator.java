package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.store.Coordinator;
import eo.control.internal.store.StackParts;
import java.time.Duration;
import java.util.List;

/** Routes each entity to the store that owns it. Locking a coordinator locks its stores, in the order of adding. */
public final class EOObjectStoreCoordinator implements EOObjectStore {
    final Coordinator inside;

    /** Makes a coordinator with no stores. {@code EOStack.newCoordinator} makes one for the stack's databases. */
    public EOObjectStoreCoordinator(EOLockScope lockScope) {
        this(lockScope, StackParts.withoutStack(), List.of());
    }

    EOObjectStoreCoordinator(EOLockScope lockScope, StackParts stack, List<? extends EOCooperatingObjectStore> stores) {
        this.inside = Coordinator.of(this, requireNonNull(lockScope), stack, stores);
    }

    /** Gives the coordinator a name for lock reports and errors. */
    public void setName(String name) {
        inside.roleLock.setLabel(name);
    }

    /** How long this coordinator's contexts hold it. */
    public EOLockScope lockScope() {
        return inside.lockScope;
    }

    /** The stores, in the order of adding. Needs no lock. */
    public List<EOCooperatingObjectStore> cooperatingObjectStores() {
        return inside.stores();
    }

    /**
     * Adds a store, unless it is here already. Waits while another thread holds this coordinator or the store. If the
     * caller holds the coordinator, it then holds the store too. An entity goes to the first store that owns it.
     */
    public void addCooperatingObjectStore(EOCooperatingObjectStore store) {
        inside.add(store);
    }

    /** Removes a store, if it is here, and gives up the coordinator's hold on it. Waits as adding does. */
    public void removeCooperatingObjectStore(EOCooperatingObjectStore store) {
        inside.remove(store);
    }

    @Override
    public void lock() {
        inside.lock();
    }

    @Override
    public void unlock() {
        inside.unlock();
    }

    @Override
    public boolean tryLock(Duration timeout) {
        return inside.tryLock(timeout);
    }

    @Override
    public boolean isLockedByCurrentThread() {
        return inside.isLockedByCurrentThread();
    }

    @Override
    public String toString() {
        return inside.toString();
    }
}
