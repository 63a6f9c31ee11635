/**
 * Tells other processes of our commits, and hears of theirs. Start at {@link OtherProcesses}. A {@link ChangeTransport}
 * carries the messages, which {@link eo.control.EOChangeRelay} writes and reads.
 *
 * <p>It is thread-safe. The listener's thread locks only a store of its own, never a context.
 */
@NullMarked
package eo.access.internal.sync;

import org.jspecify.annotations.NullMarked;
