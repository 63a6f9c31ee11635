/**
 * What a database says of its tables, as plain immutable descriptions. Reads, saves, imports and comparisons all go by
 * these. Start at {@link eo.access.internal.catalog.Catalogue}, whose subclasses have each product's queries.
 *
 * <p>No lock guards this package: a catalogue is used by the one thread that has its connection.
 */
@NullMarked
package eo.access.internal.catalog;

import org.jspecify.annotations.NullMarked;
