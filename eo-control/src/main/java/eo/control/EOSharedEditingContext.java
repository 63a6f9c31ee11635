package eo.control;

import static eo.control.Entities.isKindOf;
import static eo.control.EntityAccess.ENTITIES;
import static eo.control.ErrorAccess.ERRORS;
import static eo.control.GlobalIDs.resolved;
import static eo.control.Records.entityOf;

import eo.control.internal.lock.LockFailure;
import eo.control.internal.lock.LockPolicy;
import eo.control.internal.lock.RoleLock;
import eo.control.internal.lock.SharedContextLock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Read-only objects that every context of a stack uses, without copying them. Thread-safe.
 *
 * <p>Reading a shared object needs no lock, and runs no SQL. Its values move on soon after a save, so hold
 * {@link #lockForReading} to read several from one moment. {@link #lock} is the write lock. To edit shared rows, use a
 * context with {@code setSharedEditingContext(null)}; the editing methods of this one all fail.
 */
public final class EOSharedEditingContext extends EOEditingContext {
    final SharedRefresher refresher;
    private final SharedContextLock lock;
    private final LockHandle writer;
    private final LockHandle reader;

    EOSharedEditingContext(EOObjectStoreCoordinator coordinator, LockPolicy policy) {
        super(coordinator);
        this.lock = new SharedContextLock(policy);
        this.writer = new LockHandle(lock);
        this.reader = new LockHandle(lock.readers);
        this.refresher = new SharedRefresher(this, policy);
    }

    /**
     * Shares the objects of a query, now and as saves change its result. What they lead to within the shared entities
     * is shared with them. It replaces a binding of the same entity and name. Call it without this context's locks.
     */
    public void bindObjectsWithFetchSpecification(EOFetchSpecification<?> specification, String name) {
        bindObjectsWithFetchSpecifications(List.of(specification), name);
    }

    /** Binds queries of several entities in one step, so that their objects can use one another as they awake. */
    public void bindObjectsWithFetchSpecifications(
            List<? extends EOFetchSpecification<?>> specifications, String name) {
        refresher.bind(specifications.stream()
                .map(query -> SharedBinding.of(name, query.entityIn(rootObjectStore()), query))
                .toList());
    }

    /** The objects that the bindings match, by entity. Immutable. */
    public Map<String, List<EOEnterpriseObject>> objectsByEntityName() {
        return refresher.view().byEntity();
    }

    /** Each binding's objects in its own order, by entity and then by the binding's name. Immutable. */
    public Map<String, Map<String, List<EOEnterpriseObject>>> objectsByEntityNameAndFetchSpecificationName() {
        return refresher.view().byEntityAndName();
    }

    /** Returns once the shared objects show every save made before this call. Call it without this context's locks. */
    public void awaitRefresh() {
        refresher.catchUp();
    }

    /** Empties the caches and reads all shared rows again, for changes that were not saved through this stack. */
    @Override
    public void invalidateAllObjects() {
        refresher.rereadEverything();
    }

    /** Queries the objects of {@link #objectsByEntityName}, in memory. */
    @Override
    @SuppressWarnings("unchecked") // The specification's class is that of its entity.
    public <T extends EOEnterpriseObject> List<T> objectsWithFetchSpecification(EOFetchSpecification<T> specification) {
        EOClassDescription entity = specification.entityIn(rootObjectStore());
        EOFetchSpecification<T> resolved = specification.resolvedFor(entity);
        // A read lock would be one more lock for the caller to order, so a query that a refresh crosses runs again.
        while (true) {
            SharedView view = refresher.view();
            List<T> all = (List<T>) view.byEntity().get(entity.name());
            if (all == null) {
                throw new EOUsageException(entity + " is not shared. Call bindObjectsWithFetchSpecification first.");
            }
            try {
                List<T> found = resolved.sortAndPage(resolved.qualifier().filter(all));
                if (view == refresher.view()) {
                    return Collections.unmodifiableList(found);
                }
            } catch (EOObjectNotFoundException e) {
                if (view == refresher.view()) {
                    throw e;
                }
            }
        }
    }

    @Override
    Optional<EOGenericRecord> find(EOClassDescription entity, Object key) {
        return Optional.ofNullable(refresher.view().objectFor(GlobalIDs.forKey(entity, key)))
                .filter(object -> isKindOf(entityOf(object), entity));
    }

    /** The shared object with this ID. There are no faults here, so an ID that is not shared is an error. */
    @Override
    public EOEnterpriseObject faultForGlobalID(EOGlobalID globalID) {
        EOGenericRecord object = refresher.view().objectFor(resolved(globalID));
        if (object == null) {
            throw new EOUsageException(globalID + " is not shared. Bind a fetch specification that matches it.");
        }
        return object;
    }

    /** Always false. */
    @Override
    public boolean hasChanges() {
        return false;
    }

    /** Holds all shared objects still. Readers run together, and re-enter even while a writer waits. */
    public void lockForReading() {
        reader.lock();
    }

    /** As {@link #lockForReading}, if that takes no longer than the timeout. */
    public boolean tryLockForReading(Duration timeout) {
        return reader.tryLock(timeout);
    }

    /** Whether the current thread holds the read lock. */
    public boolean isLockedForReadingByCurrentThread() {
        return reader.isLockedByCurrentThread();
    }

    /** Gives back one read hold. */
    public void unlockForReading() {
        reader.unlock();
    }

    /**
     * Takes the write lock, which keeps out readers and refreshes. A writer may also lock for reading.
     *
     * @throws EOLockException at once, if the thread holds only the read lock
     */
    @Override
    public void lock() {
        writer.lock();
    }

    @Override
    public boolean tryLock(Duration timeout) {
        return writer.tryLock(timeout);
    }

    @Override
    public void unlock() {
        writer.unlock();
    }

    /** Whether the current thread holds the write lock. */
    @Override
    public boolean isLockedByCurrentThread() {
        return writer.isLockedByCurrentThread();
    }

    /** Does nothing: the shared context ends with its stack. */
    @Override
    public void close() {}

    @Override
    RoleLock roleLock() {
        return lock;
    }

    void checkMayRefresh() {
        if (isLockedByCurrentThread()) {
            throw new EOUsageException("Binding and refreshing run SQL, which must not happen under the write lock of "
                    + this + ". Unlock it first: they take it themselves.");
        }
        try {
            lock.checkNotReading();
        } catch (LockFailure failure) {
            throw ERRORS.lockError(failure);
        }
    }

    EOGenericRecord newSharedObject(EOSnapshot row, List<EOGenericRecord> made) {
        EOGenericRecord object = ENTITIES.newObject(row.classDescription());
        Lifecycle.attach(object, graph, row.classDescription(), row.globalID(), ObjectState.SHARED);
        made.add(object);
        return object;
    }

    static EOUsageException readOnly(Object what) {
        return new EOUsageException(what + " is shared, and so read-only. Make a context, call"
                + " setSharedEditingContext(null) on it, and edit its localInstanceOfObject.");
    }

    @Override
    public String toString() {
        return lock.name();
    }
}
