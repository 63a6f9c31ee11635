/**
 * What users do to objects: it checks each call, and turns it into changes that the context's {@code Editor} makes. It
 * keeps no state, and runs under the lock of the context.
 *
 * <p>Start at {@link eo.control.internal.edit.KeyValueCoding}, and then {@link eo.control.internal.edit.Assignments}.
 */
@NullMarked
package eo.control.internal.edit;

import org.jspecify.annotations.NullMarked;
