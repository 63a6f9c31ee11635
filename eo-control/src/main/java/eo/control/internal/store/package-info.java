/**
 * Calls the stores, and announces what they commit. It knows rows, and no objects.
 *
 * <p>A store is called only under the coordinator's lock. A context's
 * {@link eo.control.internal.store.CoordinatorSource} and its open transactions are guarded by that context's lock.
 *
 * <p>Start at {@link eo.control.internal.store.CoordinatorSource} for reading, and at
 * {@link eo.control.internal.store.StoreCommit} for saving.
 */
@NullMarked
package eo.control.internal.store;

import org.jspecify.annotations.NullMarked;
