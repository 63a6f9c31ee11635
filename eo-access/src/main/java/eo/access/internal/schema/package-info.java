/**
 * Reads, compares and creates tables. Start at {@link SchemaCreator} for DDL, and at {@link Catalogue} for what a
 * database says of its tables. From that, {@link DatabaseImport} makes a model and {@link SchemaCheck} compares one.
 *
 * <p>No lock guards this package: each call has objects and a connection of its own.
 */
@NullMarked
package eo.access.internal.schema;

import org.jspecify.annotations.NullMarked;
