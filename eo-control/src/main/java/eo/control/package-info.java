/**
 * Editing contexts and their objects, qualifiers, and the coordinator that routes each entity to its store.
 *
 * <p>Start at {@link eo.control.EOEditingContext}. To keep objects somewhere other than a database, extend
 * {@link eo.control.EOCooperatingObjectStore}.
 *
 * <p>A context, its children and all their objects are guarded by one lock, which you take with {@code lock()}.
 * Specifications, qualifiers, keys, global IDs and snapshots are immutable, and need no lock.
 *
 * <p>The types here hold the documentation and check arguments. The work is done in the packages under
 * {@code eo.control.internal}, which are no part of the API.
 */
@NullMarked
package eo.control;

import org.jspecify.annotations.NullMarked;
