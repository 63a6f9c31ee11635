/**
 * Versions of one row, and what an object keeps: its baseline, which is the row as it was read, and its edits. This
 * package reads objects and compares rows. Only {@code Lifecycle}, in {@code graph}, changes an object.
 *
 * <p>Snapshots are immutable. An object is guarded by the lock of its context, which the caller holds.
 *
 * <p>Start at {@link eo.control.internal.row.Records} for objects, and at {@link eo.control.internal.row.RowEdits} for
 * carrying edits from one version of a row to another.
 */
@NullMarked
package eo.control.internal.row;

import org.jspecify.annotations.NullMarked;
