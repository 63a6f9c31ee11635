package eo.control;

import static eo.control.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.control.internal.Text;
import eo.control.internal.lock.CoordinatorLock;
import eo.control.internal.lock.ObjectStoreLock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The inside of a coordinator: its lock, its stores, and which of them has an entity. */
final class Coordinator extends LockHandle {
    final EOObjectStoreCoordinator face;
    final EOLockScope lockScope;
    final StackParts stack;
    final CoordinatorLock roleLock;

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

    static Coordinator of(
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

    List<EOCooperatingObjectStore> stores() {
        return stores;
    }

    void add(EOCooperatingObjectStore store) {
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

    void remove(EOCooperatingObjectStore store) {
        withLock(() -> {
            if (stores.contains(store)) {
                stores = stores.stream().filter(other -> !other.equals(store)).toList();
                roleLock.remove(STORES.roleLock(store));
            }
        });
    }

    /** Stores over the same rows have one between them. */
    List<ChangeRing> feeds() {
        return stores.stream().map(STORES::feed).distinct().toList();
    }

    ChangeRing feedFor(EOClassDescription entity) {
        return STORES.feed(storeFor(entity.name()));
    }

    EOCooperatingObjectStore storeFor(String entityName) {
        for (EOCooperatingObjectStore store : stores) {
            if (store.classDescriptions().containsKey(entityName)) {
                return store;
            }
        }
        throw new EOModelException("No store of " + this + " has an entity named " + Text.quote(entityName) + "."
                + Text.suggestion(
                        entityName, entities().map(EOClassDescription::name).toList()));
    }

    EOClassDescription entityNamed(String name) {
        return requireNonNull(storeFor(name).classDescriptions().get(name));
    }

    EOClassDescription entityFor(Class<?> objectClass) {
        for (EOCooperatingObjectStore store : stores) {
            EOClassDescription entity = STORES.entityFor(store, objectClass);
            if (entity != null) {
                return entity;
            }
        }
        throw new EOModelException(objectClass.getName() + " is not the class of one entity of " + this
                + ". Give the model an entity with this class, or use the entity's name.");
    }

    Stream<EOClassDescription> entities() {
        return stores.stream().flatMap(store -> store.classDescriptions().values().stream());
    }
}
