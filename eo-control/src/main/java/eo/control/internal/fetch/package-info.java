/**
 * The ways to read: queries, look-ups, prefetching, streams and raw rows. All run under the lock of the context. Faults
 * fire in the {@code Loader} of {@code graph}.
 *
 * <p>Start at {@link eo.control.internal.fetch.Fetch#run}, which lists the steps of a query. A child context reads
 * through a {@link eo.control.internal.fetch.ParentSource}.
 */
@NullMarked
package eo.control.internal.fetch;

import org.jspecify.annotations.NullMarked;
