/**
 * Puts databases and the stack together. Here is the work behind the exported types:
 *
 * <ul>
 *   <li>{@link RunningStack} behind {@code EOStack}, and {@link Database} behind {@code EODatabase}. Both are
 *       thread-safe.
 *   <li>{@link DatabaseStore} behind {@code EODatabaseContext}. The store's lock guards it, and its {@link
 *       StoreTransaction}. Where it stands for a context's transaction, that context's lock does.
 *   <li>{@link UserChannel} behind {@code EODatabaseChannel}. The channel's lock guards it.
 * </ul>
 *
 * <p>For a fetch, start at {@code DatabaseStore}. For a save, start at {@code run} in {@link DatabaseSave}, which lists
 * the steps. {@link Joining} puts a context into its caller's transaction.
 */
@NullMarked
package eo.access.internal.store;

import org.jspecify.annotations.NullMarked;
