/**
 * Finds the objects of one context: by ID, and by having unsaved changes. For speed, both keep a mark on the object
 * itself. The lock of the context guards them.
 *
 * <p>Start at {@link eo.control.internal.index.IdentityMap}.
 */
@NullMarked
package eo.control.internal.index;

import org.jspecify.annotations.NullMarked;
