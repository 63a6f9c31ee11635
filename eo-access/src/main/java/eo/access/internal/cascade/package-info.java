/**
 * Carries delete rules to the rows that a restriction hides. A context applies the rules to its objects, but such rows
 * have none. Start at {@link HiddenDeletes}. {@link RelatedRows} finds and locks the rows.
 *
 * <p>It runs in a save's transaction, under the lock of the saving store.
 */
@NullMarked
package eo.access.internal.cascade;

import org.jspecify.annotations.NullMarked;
