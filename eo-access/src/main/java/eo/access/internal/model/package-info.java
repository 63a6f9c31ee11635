/**
 * What a model says, and how its entities are stored.
 *
 * <p>A <em>definition</em>, such as {@link EntityDefinition}, is plain data that a builder, a bundle or an import fills
 * in. The linker turns definitions into entities and properties. Each of those holds a <em>mapping</em>, such as
 * {@link EntityMapping}, with all that the later packages need to know of it. Start at {@link Mappings}, which leads
 * from the one to the other.
 *
 * <p>{@link Lineage} is an entity's place in its hierarchy, and {@link Parts} explains how a hierarchy becomes plain
 * tables. Entities of different hierarchies that show the same table are <em>twins</em>.
 *
 * <p>No lock guards this package. A definition belongs to one thread. A mapping or a lineage is changed only by the
 * linker, before any other thread can see the model.
 */
@NullMarked
package eo.access.internal.model;

import org.jspecify.annotations.NullMarked;
