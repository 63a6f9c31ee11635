/**
 * What follows from the description of an entity: its place in a hierarchy, the layout of its rows, its keys and its
 * global IDs. All of it is immutable, so no lock guards it.
 *
 * <p>Start at {@link eo.control.internal.entity.RowLayout}. A row is an array with one slot for each attribute and each
 * to-one, and a to-one's slot holds a global ID. {@link eo.control.internal.entity.Keys} finds the properties that
 * users name.
 */
@NullMarked
package eo.control.internal.entity;

import org.jspecify.annotations.NullMarked;
