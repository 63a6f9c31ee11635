package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.Text;
import eo.control.internal.lock.CoordinatorLock;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.lock.ObjectStoreLock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Routes each entity to the store that owns it. Locking a coordinator locks its stores, in the order of adding. */
public final class EOObjectStoreCoordinator implements EOObjectStore {
    /** What all the coordinators of a stack have. */
    record Common(
            LockPolicy policy,
            @Nullable EOSharedEditingContext shared,
            Background background,
            EOConflictResolver mergePolicy,
            SaveCounts counts) {}

    final CoordinatorLock roleLock;

    /** What this coordinator's contexts share unless they are told otherwise. */
    final @Nullable EOSharedEditingContext sharedEditingContext;

    final Background background;
    final EOConflictResolver mergePolicy;
    final SaveCounts counts;

    private final LockHandle handle;
    private final EOLockScope lockScope;

    // Replaced under the lock; read without it.
    private volatile List<EOCooperatingObjectStore> stores;

    /** Makes a coordinator with no stores. {@code EOStack.newCoordinator} makes one for the stack's databases. */
    public EOObjectStoreCoordinator(EOLockScope lockScope) {
        this(
                lockScope,
                new Common(LockPolicy.DEFAULT, null, Background.WITHOUT_STACK, EOMergePolicy.ERROR, new SaveCounts()),
                List.of());
    }

    EOObjectStoreCoordinator(EOLockScope lockScope, Common common, List<? extends EOCooperatingObjectStore> newStores) {
        this.stores = List.copyOf(newStores);
        ObjectStoreLock[] storeLocks = new ObjectStoreLock[newStores.size()];
        for (int i = 0; i < storeLocks.length; i++) {
            storeLocks[i] = newStores.get(i).roleLock;
        }
        this.background = common.background();
        this.mergePolicy = common.mergePolicy();
        this.counts = common.counts();
        this.lockScope = requireNonNull(lockScope);
        this.roleLock = new CoordinatorLock(common.policy(), storeLocks);
        this.handle = new LockHandle(roleLock);
        this.sharedEditingContext = common.shared();
    }

    /** Gives the coordinator a name for lock reports and errors. */
    public void setName(String name) {
        roleLock.setLabel(name);
    }

    /** How long this coordinator's contexts hold it. */
    public EOLockScope lockScope() {
        return lockScope;
    }

    /** The stores, in the order of adding. Needs no lock. */
    public List<EOCooperatingObjectStore> cooperatingObjectStores() {
        return stores;
    }

    /**
     * Adds a store, unless it is here already. Waits while another thread holds this coordinator or the store. If the
     * caller holds the coordinator, it then holds the store too. An entity goes to the first store that owns it.
     */
    public void addCooperatingObjectStore(EOCooperatingObjectStore store) {
        withLock(() -> {
            if (!stores.contains(store)) {
                // Waiting here, and not inside the chain, gives a failure its public type.
                store.withLock(() -> roleLock.add(store.roleLock));
                List<EOCooperatingObjectStore> more = new ArrayList<>(stores);
                more.add(store);
                stores = List.copyOf(more);
            }
        });
    }

    /** Removes a store, if it is here, and gives up the coordinator's hold on it. Waits as adding does. */
    public void removeCooperatingObjectStore(EOCooperatingObjectStore store) {
        withLock(() -> {
            if (stores.contains(store)) {
                stores = stores.stream().filter(other -> !other.equals(store)).toList();
                roleLock.remove(store.roleLock);
            }
        });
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
            EOClassDescription entity = store.entityFor(objectClass);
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

    @Override
    public void lock() {
        handle.lock();
    }

    @Override
    public void unlock() {
        handle.unlock();
    }

    @Override
    public boolean tryLock(Duration timeout) {
        return handle.tryLock(timeout);
    }

    @Override
    public boolean isLockedByCurrentThread() {
        return handle.isLockedByCurrentThread();
    }

    @Override
    public String toString() {
        return handle.toString();
    }
}
