/**
 * Editing contexts and their objects, qualifiers, and the coordinator that routes each entity to its store.
 *
 * <p>Start at {@link eo.control.EOEditingContext}. To keep objects somewhere other than a database, extend
 * {@link eo.control.EOCooperatingObjectStore}.
 *
 * <h2>Inside a context</h2>
 *
 * <p>{@code EOEditingContext} checks the lock and hands over to an {@code ObjectGraph}, whose parts have one job each:
 * {@code IdentityMap} keeps one instance per row, {@code Loader} turns rows into objects, {@code Editor} makes edits
 * and {@code ChangeSet} lists them, {@code Freshness} decides what has to be read again, and {@code Save} stores. Rows
 * come from a {@code RowSource}: the coordinator or the parent context. All of it, with every object and list, is
 * guarded by the one lock of the {@code ContextFamily}.
 *
 * <p>Only {@code Lifecycle} sets an object's state, baseline or edits. What a save has to know beyond those is the
 * object's {@code Intent}. {@code OwnWrites}, {@code Restatements} and {@code Absences} keep stale values from hiding a
 * conflict.
 *
 * <p>A {@code WorkQueue} runs blocks under that lock. The stack's writer is one too: {@code WriteBehind} hands it a
 * {@code PendingWrite}, and {@code Replay} saves that through stand-in objects.
 *
 * <p>Only to-one relationships are stored, each as a global ID. A to-many is the set of objects whose to-one points at
 * its owner, and a many-to-many is a view through the objects of a join table. So every edit is a new value in one slot,
 * an insert or a delete, and reverting, nesting and saving need to know nothing else.
 */
@NullMarked
package eo.control;

import org.jspecify.annotations.NullMarked;
