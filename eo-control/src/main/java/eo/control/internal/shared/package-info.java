/**
 * The inside of the shared context: an immutable view of its rows, which a refresh replaces whole.
 *
 * <p>Reading needs no lock. Refreshes take turns under a lock of their own, and hold the context's write lock only to
 * swap the view.
 *
 * <p>Start at {@link eo.control.internal.shared.SharedRefresher}.
 */
@NullMarked
package eo.control.internal.shared;

import org.jspecify.annotations.NullMarked;
