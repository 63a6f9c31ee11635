/**
 * Copies of objects that outlive the lock: maps, and users' records. Making one from an object needs the lock of its
 * context, and the result needs none.
 *
 * <p>Start at {@link eo.control.internal.copy.RecordShape}.
 */
@NullMarked
package eo.control.internal.copy;

import org.jspecify.annotations.NullMarked;
