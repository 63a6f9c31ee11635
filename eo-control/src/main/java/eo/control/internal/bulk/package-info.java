/**
 * Updates, deletes and upserts of many rows, which go past the context's objects. They run under the lock of the
 * context.
 *
 * <p>Start at {@link eo.control.internal.bulk.BulkChanges}.
 */
@NullMarked
package eo.control.internal.bulk;

import org.jspecify.annotations.NullMarked;
