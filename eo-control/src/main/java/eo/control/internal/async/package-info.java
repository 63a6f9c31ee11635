/**
 * Saves and fetches that run on the stack's writer while their context goes on.
 *
 * <p>The side that sends is guarded by the lock of its context, and the writer works in a context of its own. They
 * share only a {@link eo.control.internal.async.PendingWrite}, which says who may touch it when.
 *
 * <p>Start at {@link eo.control.internal.async.AsyncSave}. {@link eo.control.internal.async.WriteBehind} sends the
 * changes and later takes in the outcome, and {@link eo.control.internal.async.WriterSave} stores them.
 */
@NullMarked
package eo.control.internal.async;

import org.jspecify.annotations.NullMarked;
