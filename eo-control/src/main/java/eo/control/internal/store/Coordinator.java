package eo.control.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOLockScope;
import eo.control.EOModelException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.internal.Text;
import eo.control.internal.feed.ChangeRing;
import eo.control.internal.lock.CoordinatorLock;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.report.PublicLock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The inside of a coordinator: its lock, its stores, and which of them has an entity. */
public final class Coordinator extends PublicLock {
    public final EOObjectStoreCoordinator face;
    public final EOLockScope lockScope;
    public final StackParts stack;
    public final CoordinatorLock roleLock;

    // Replaced under the lock; read without it.
    private volatile List<EOCooperatingObjectStore> stores;

    private Coordinator(
            EOObjectStoreCoordinator face,
            EOLockScope lockScope,
            StackParts stack,
            CoordinatorLock roleLock,
            List<EOCooperatingObjectStore> stores) {
        super(roleLock);
        this.face = face;
        this.lockScope = lockScope;
        this.stack = stack;
        this.roleLock = roleLock;
        this.stores = stores;
    }

    public static Coordinator of(
            EOObjectStoreCoordinator face,
            EOLockScope lockScope,
            StackParts stack,
            List<? extends EOCooperatingObjectStore> stores) {
        ObjectStoreLock[] storeLocks = new ObjectStoreLock[stores.size()];
        for (int i = 0; i < storeLocks.length; i++) {
            storeLocks[i] = STORES.roleLock(stores.get(i));
        }
        return new Coordinator(
                face, lockScope, stack, new CoordinatorLock(stack.policy(), storeLocks), List.copyOf(stores));
    }

    public List<EOCooperatingObjectStore> stores() {
        return stores;
    }

    public void add(EOCooperatingObjectStore store) {
        withLock(() -> {
            if (!stores.contains(store)) {
                // Waiting here, and not inside the chain, gives a failure its public type.
                store.withLock(() -> roleLock.add(STORES.roleLock(store)));
                List<EOCooperatingObjectStore> more = new ArrayList<>(stores);
                more.add(store);
                stores = List.copyOf(more);
            }
        });
    }

    public void remove(EOCooperatingObjectStore store) {
        withLock(() -> {
            if (stores.contains(store)) {
                stores = stores.stream().filter(other -> !other.equals(store)).toList();
                roleLock.remove(STORES.roleLock(store));
            }
        });
    }

    /** Stores over the same rows have one between them. */
    public List<ChangeRing> feeds() {
        return stores.stream().map(STORES::feed).distinct().toList();
    }

    public ChangeRing feedFor(EOClassDescription entity) {
        return STORES.feed(storeFor(entity.name()));
    }

    public EOCooperatingObjectStore storeFor(String entityName) {
        for (EOCooperatingObjectStore store : stores) {
            if (store.classDescriptions().containsKey(entityName)) {
                return store;
            }
        }
        throw new EOModelException("No store of " + this + " has an entity named " + Text.quote(entityName) + "."
                + Text.suggestion(
                        entityName, entities().map(EOClassDescription::name).toList()));
    }

    public EOClassDescription entityNamed(String name) {
        return requireNonNull(storeFor(name).classDescriptions().get(name));
    }

    public EOClassDescription entityFor(Class<?> objectClass) {
        for (EOCooperatingObjectStore store : stores) {
            EOClassDescription entity = STORES.entityFor(store, objectClass);
            if (entity != null) {
                return entity;
            }
        }
        throw new EOModelException(objectClass.getName() + " is not the class of one entity of " + this
                + ". Give the model an entity with this class, or use the entity's name.");
    }

    public Stream<EOClassDescription> entities() {
        return stores.stream().flatMap(store -> store.classDescriptions().values().stream());
    }
}
