/**
 * Carries delete rules to the rows that a restriction hides. A context applies the rules to its objects, but such rows
 * have none. Start at {@link HiddenDeletes}. {@link RelatedRows} finds and locks the rows.
 *
 * <p>{@link DatabaseRules} works out what the database's own cascades and triggers reach, and {@link SideEffects} collects
 * that for one write, so that the cache and the contexts hear of it.
 *
 * <p>It runs in a save's transaction, under the lock of the saving store.
 */
@NullMarked
package eo.access.internal.cascade;

import org.jspecify.annotations.NullMarked;
