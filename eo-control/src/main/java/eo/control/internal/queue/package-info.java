/**
 * A stack's threads, and the serial queues that run users' blocks and asynchronous saves.
 *
 * <p>All of it is thread-safe. Each class guards its fields with a monitor of its own, which is never held while
 * waiting or while users' code runs. A block runs under the lock of its context.
 *
 * <p>Start at {@link eo.control.internal.queue.WorkQueue}. {@link eo.control.internal.queue.StackThreads} owns the
 * threads, and closes them.
 */
@NullMarked
package eo.control.internal.queue;

import org.jspecify.annotations.NullMarked;
