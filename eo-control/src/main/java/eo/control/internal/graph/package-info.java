/**
 * One context's objects, their lists and their unsaved changes. All of it is guarded by the one lock that a root
 * context and its descendants share, which {@link eo.control.internal.graph.ContextFamily} has.
 *
 * <p>Start at {@link eo.control.internal.graph.ObjectGraph}, whose parts have one job each.
 * {@link eo.control.internal.graph.Loader} turns rows into objects, {@link eo.control.internal.graph.Editor} makes
 * every change, {@link eo.control.internal.graph.ChangeSet} lists the changed objects, and
 * {@link eo.control.internal.graph.Freshness} decides what has to be read again. Only
 * {@link eo.control.internal.graph.Lifecycle} sets an object's state, baseline or edits, and it has the table of
 * states.
 *
 * <p>{@link eo.control.internal.graph.OwnWrites}, {@link eo.control.internal.graph.Restatements} and
 * {@link eo.control.internal.graph.Absences} keep a stale value from hiding a conflict.
 * {@link eo.control.internal.graph.Participation} and {@link eo.control.internal.graph.Uncommitted} look after what is
 * written and not yet committed.
 *
 * <p>Only to-one relationships are stored, each as a global ID. A to-many is the set of objects whose to-one points at
 * its owner, and a many-to-many is a view through the objects of a join table. So every edit is a new value in one
 * slot, an insert or a delete, and reverting, nesting and saving need to know nothing else.
 */
@NullMarked
package eo.control.internal.graph;

import org.jspecify.annotations.NullMarked;
