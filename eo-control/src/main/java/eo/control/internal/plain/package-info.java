/**
 * Users' classes that extend nothing. Each instance mirrors an object, and is guarded by the lock of that object's
 * context.
 *
 * <p>Start at {@link eo.control.internal.plain.PlainMirrors}, which copies values out.
 * {@link eo.control.internal.plain.FieldEdits} copies them back in.
 */
@NullMarked
package eo.control.internal.plain;

import org.jspecify.annotations.NullMarked;
