/**
 * Turns changes into statements. A save arrives as changes of rows. {@link HierarchyWrites} cuts them by table, and
 * {@link SaveOrder} sorts them. Start at {@link RowWriter}, which runs them in batches and checks each row against its
 * baseline. {@link BulkWriter} runs a change by qualifier. {@link LatestRows} reads past the snapshot of a joined
 * transaction.
 *
 * <p>The order and {@link KnownTables} are shared by all stores of a database, and thread-safe. The rest works through
 * one {@link WriteChannel}, under the lock of that channel's store.
 */
@NullMarked
package eo.access.internal.write;

import org.jspecify.annotations.NullMarked;
