/**
 * Tells other processes of our commits, and hears of theirs. Start at {@link OtherProcesses}. An {@link
 * eo.control.EOChangeRelay} writes and reads the messages, an {@link eo.access.EOChangeTransport} carries them, and a {@link
 * Route} makes up for what that does not promise. PostgreSQL sends with the commit and loses nothing. A broker does
 * neither, so {@link BrokerRoute} sends numbered {@link Frame}s afterwards.
 *
 * <p>It is thread-safe. The listener's thread locks only a store of its own, never a context.
 */
@NullMarked
package eo.access.internal.sync;

import org.jspecify.annotations.NullMarked;
