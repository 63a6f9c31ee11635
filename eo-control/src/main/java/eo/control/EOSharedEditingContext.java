package eo.control;

import eo.control.internal.fetch.Results;
import eo.control.internal.lock.RoleLock;
import eo.control.internal.lock.SharedContextLock;
import eo.control.internal.report.PublicLock;
import eo.control.internal.shared.SharedBinding;
import eo.control.internal.shared.SharedObjects;
import eo.control.internal.shared.SharedRefresher;
import eo.control.internal.term.Subquery;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Read-only objects that every context of a stack uses, without copying them. Thread-safe.
 *
 * <pre>{@code
 * EOSharedEditingContext shared = stack.sharedEditingContext();
 * shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("MediaType"), "all");
 * List<EOEnterpriseObject> types = shared.objectsByEntityName().get("MediaType");
 * }</pre>
 *
 * <p>Reading a shared object needs no lock, and runs no SQL. Its values move on soon after a save, so hold
 * {@link #lockForReading} to read several from one moment. {@link #lock} is the write lock. To edit shared rows, use a
 * context with {@code setSharedEditingContext(null)}; the editing methods of this one all fail.
 */
public final class EOSharedEditingContext extends EOEditingContext {
    final SharedRefresher refresher;
    private final SharedContextLock lock;
    private final PublicLock writer;
    private final PublicLock reader;

    EOSharedEditingContext(EOObjectStoreCoordinator coordinator) {
        super(coordinator);
        this.lock = new SharedContextLock(coordinator.inside.stack.policy());
        this.writer = new PublicLock(lock);
        this.reader = new PublicLock(lock.readers);
        this.refresher = new SharedRefresher(this, lock, coordinator.inside, graph.source, graph::newSharedObject);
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
                .map(query -> SharedBinding.of(
                        name, query.entityIn(rootObjectStore()), Subquery.locate(query, rootObjectStore())))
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
    public <T extends EOEnterpriseObject> List<T> objectsWithFetchSpecification(EOFetchSpecification<T> specification) {
        return SharedObjects.fetch(
                refresher, graph.entityFetchedBy(specification), Subquery.locate(specification, rootObjectStore()));
    }

    /**
     * As {@link #objectsWithFetchSpecification}, in memory.
     *
     * @since 1.1
     */
    @Override
    public <T extends EOEnterpriseObject> Optional<T> objectWithFetchSpecification(
            EOFetchSpecification<T> specification) {
        return Results.only(objectsWithFetchSpecification(specification), specification);
    }

    /**
     * As {@link #objectsWithFetchSpecification}, in memory.
     *
     * @since 1.1
     */
    @Override
    public <T extends EOEnterpriseObject> EOPage<T> pageWithFetchSpecification(EOFetchSpecification<T> specification) {
        return Results.pageOf(objectsWithFetchSpecification(specification.unpaged()), specification);
    }

    @Override
    Optional<EOGenericRecord> find(EOClassDescription entity, Object key) {
        return SharedObjects.withKey(refresher.view(), entity, key);
    }

    /** The shared object with this ID. There are no faults here, so an ID that is not shared is an error. */
    @Override
    public EOEnterpriseObject faultForGlobalID(EOGlobalID globalID) {
        return SharedObjects.withID(refresher.view(), globalID);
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

    @Override
    public String toString() {
        return lock.name();
    }
}
