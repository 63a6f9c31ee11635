package eo.control;

import eo.control.internal.feed.ChangeRing;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.report.PublicLock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows of some entities, beneath a coordinator. Extend it to keep objects somewhere other than a database.
 *
 * <p>The coordinator holds this store's lock whenever it calls a method that reads or writes rows, so a subclass needs
 * no locking of its own. A save calls {@link #newPrimaryKeys}, then {@link #performChanges} on every store involved,
 * and only then {@link #commitChanges} on each. A store that was asked to perform and did not commit gets
 * {@link #rollbackChanges}.
 */
public abstract class EOCooperatingObjectStore implements EOLocking {
    final ObjectStoreLock roleLock = new ObjectStoreLock();
    final ChangeRing feed;
    private final PublicLock handle = new PublicLock(roleLock);

    /**
     * Makes a store.
     *
     * @param name what messages call it
     * @param changeFeed where its saves are announced; stores over the same rows share one feed
     */
    protected EOCooperatingObjectStore(String name, EOChangeFeed changeFeed) {
        this.feed = changeFeed.ring;
        roleLock.setLabel(name);
    }

    /** The entities that this store owns, by name. Always the same; called without the lock. */
    public abstract Map<String, ? extends EOClassDescription> classDescriptions();

    /** The entity whose objects have this class, or null. Where a sub-entity has its parent's class, that is the parent. */
    protected @Nullable EOClassDescription entityFor(Class<?> objectClass) {
        for (EOClassDescription entity : classDescriptions().values()) {
            EOClassDescription parent = entity.parentEntity();
            if (entity.objectClass() == objectClass
                    && objectClass != EOGenericRecord.class
                    && (parent == null || parent.objectClass() != objectClass)) {
                return entity;
            }
        }
        return null;
    }

    /**
     * Runs a query. The specification has been {@linkplain EOFetchSpecification#resolvedFor resolved}. A to-many is
     * loaded by a query too, for the rows whose to-one is {@code IN} some global IDs or is not null, or for all rows.
     */
    protected abstract List<EOSnapshot> fetchSnapshots(
            EOClassDescription entity, EOFetchSpecification<?> specification);

    /** Looks up rows by their permanent IDs, in any order, and leaves out the missing. A cache may answer. */
    protected abstract List<EOSnapshot> snapshotsForGlobalIDs(EOClassDescription entity, List<EOGlobalID> globalIDs);

    /**
     * Whether a cache may have answered the last call of {@link #snapshotsForGlobalIDs}. If so, a save checks the values
     * that were set to what those rows had.
     *
     * @since 1.1
     */
    protected boolean mayHaveAnsweredFromCache() {
        return true;
    }

    /**
     * The rows whose to-one holds one of these IDs, each ID with the one that it holds, if the entity's restriction may hide
     * some of them. A hidden row still owns what it points at.
     *
     * @since 1.1
     */
    protected Map<EOGlobalID, EOGlobalID> linksPastRestriction(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> destinations) {
        return Map.of();
    }

    /** Makes up that many values for the entity's generated key. None is ever given out twice. */
    protected abstract List<?> newPrimaryKeys(EOClassDescription entity, int count);

    /**
     * Makes the changes, in a way that can still be undone.
     *
     * @return the rows that were stored other than as given, for instance rounded, by the IDs that they were given
     * @throws EOOptimisticLockException if a stored row no longer matches its baseline
     */
    protected abstract Map<EOGlobalID, EOSnapshot> performChanges(List<EORowChange> changes);

    /**
     * As {@link #performChanges(List)}, for a store that has defaults. A save calls this one.
     *
     * @param isUnset whether an attribute of a new row was never set. It is null then, or in a key, a stand-in.
     * @since 1.1
     */
    protected Map<EOGlobalID, EOSnapshot> performChanges(
            List<EORowChange> changes, BiPredicate<EORowChange, EOAttributeDescription> isUnset) {
        return performChanges(changes);
    }

    /**
     * The rows that the last {@link #performChanges} changed of its own accord, for contexts to be told. Only their keys and foreign keys count.
     *
     * @since 1.1
     */
    protected List<EORowChange> furtherChanges() {
        return List.of();
    }

    /**
     * What the last {@link #performChanges} or {@link #changeRows} may have done besides, for contexts to read again.
     *
     * @since 1.1
     */
    protected List<EOSideEffect> sideEffects() {
        return List.of();
    }

    /**
     * Whether this store finds a text by another spelling too, such as one in another letter case.
     *
     * @since 1.1
     */
    protected boolean matchesOtherSpellings(EOClassDescription entity, EOAttributeDescription attribute) {
        return false;
    }

    /**
     * Whether nothing in this store keeps two rows of an entity from having the same key, as in a view. A context that is
     * in doubt then looks for the other row.
     *
     * @since 1.1
     */
    protected boolean mayRepeatKeys(EOClassDescription entity) {
        return false;
    }

    /**
     * The value as this store would keep it, for instance rounded or padded. Look-ups and upserts find a key by that.
     *
     * @since 1.1
     */
    protected Object valueAsStored(EOClassDescription entity, EOAttributeDescription attribute, Object value) {
        return value;
    }

    /** Makes the performed changes permanent. */
    protected abstract void commitChanges();

    /** Undoes whatever has been performed and not committed. */
    protected abstract void rollbackChanges();

    /** Runs a query for values, one list for each row. Optional. */
    protected List<List<@Nullable Object>> fetchValues(
            EOClassDescription entity, EOFetchSpecification<?> specification, List<EOProjection> columns) {
        throw new EOUsageException(this + " offers no counts, aggregates or raw rows.");
    }

    /**
     * Whether {@link #fetchValues} minds {@link EOFetchSpecification#isDistinct} and {@link
     * EOFetchSpecification#groupQualifier}, and {@link #changeRows} takes computed values. If not, those are refused.
     *
     * @since 1.1
     */
    protected boolean canComputeValues() {
        return false;
    }

    /** Updates or deletes rows for good, or in the transaction that this store stands for. Returns how many. Optional. */
    protected int changeRows(EOBulkChange change) {
        throw new EOUsageException(this + " offers no bulk changes.");
    }

    /**
     * Starts a transaction for one root context, which then reads and saves through the returned store. There,
     * {@link #rollbackChanges} undoes only the failed save. Optional; row locks need it.
     */
    protected EOCooperatingObjectStore openTransaction() {
        throw new EOUsageException(this + " offers no row locks.");
    }

    /**
     * Whether this store's {@linkplain #openTransaction transactions} can hold several saves, as {@link
     * EOEditingContext#flushChanges} needs. Each but the last then ends in {@link #keepChanges}.
     *
     * @since 1.1
     */
    protected boolean canKeepChanges() {
        return false;
    }

    /**
     * Lets the performed changes stand in the transaction that this store stands for: {@link #rollbackChanges} no longer
     * undoes them, and {@link #commitChanges} commits them too. It never throws.
     *
     * @since 1.1
     */
    protected void keepChanges() {}

    /** Ends the transaction that this store stands for, undoing what is not committed. Any thread may call it; it never throws. */
    protected void closeTransaction() {}

    /** Whether this transaction has written rows of its own accord, so that contexts must read everything again. */
    protected boolean hasUnannouncedChanges() {
        return false;
    }

    /** A context's transaction on this store, opened if need be. The context must be locked. */
    protected final EOCooperatingObjectStore transactionOf(EOEditingContext ec) {
        return ec.graph.lendTransactionOn(this);
    }

    /** Drops these rows from the store's cache, if it has one. */
    protected void forgetSnapshots(List<EOGlobalID> globalIDs) {}

    /** Empties the store's cache, if it has one. */
    protected void forgetAllSnapshots() {}

    /** Throws {@link EONotLockedException} unless the current thread holds this store. */
    protected final void checkLocked() {
        if (!isLockedByCurrentThread()) {
            throw handle.notLocked("use a store");
        }
    }

    @Override
    public final void lock() {
        handle.lock();
    }

    @Override
    public final void unlock() {
        handle.unlock();
    }

    @Override
    public final boolean tryLock(Duration timeout) {
        return handle.tryLock(timeout);
    }

    @Override
    public final boolean isLockedByCurrentThread() {
        return handle.isLockedByCurrentThread();
    }

    @Override
    public String toString() {
        return handle.toString();
    }
}
