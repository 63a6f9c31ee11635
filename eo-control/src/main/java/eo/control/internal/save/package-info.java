/**
 * The save: delete rules, hooks, validation, rows, and merging after a conflict. It runs under the lock of the context,
 * and holds the coordinator while the stores work.
 *
 * <p>Start at {@code steps} in {@link eo.control.internal.save.Save}, which lists them. A root context ends in
 * {@link eo.control.internal.save.SaveToStores}, and a child in {@link eo.control.internal.save.SaveToParent}.
 */
@NullMarked
package eo.control.internal.save;

import org.jspecify.annotations.NullMarked;
