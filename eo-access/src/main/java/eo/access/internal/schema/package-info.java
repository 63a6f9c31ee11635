/**
 * Creates tables, and compares them with models. {@link eo.access.internal.schema.TableLayout} is what the models want of a
 * table. From there, {@link eo.access.internal.schema.SchemaCreator} makes it, and {@link eo.access.internal.schema.Comparison}
 * holds it against what the database has.
 *
 * <p>No lock guards this package: each call has objects and a connection of its own.
 */
@NullMarked
package eo.access.internal.schema;

import org.jspecify.annotations.NullMarked;
