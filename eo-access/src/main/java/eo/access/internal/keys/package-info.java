/**
 * Hands out keys for new rows. Start at {@link KeyGenerator}, which reserves them a block at a time, from the {@link
 * KeyTable} or a sequence. It is shared by all stores of a database, and is thread-safe without a lock.
 */
@NullMarked
package eo.access.internal.keys;

import org.jspecify.annotations.NullMarked;
