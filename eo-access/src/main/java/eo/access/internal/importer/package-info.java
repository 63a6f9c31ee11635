/**
 * Makes a model of the tables that a database has. Start at {@link eo.access.internal.importer.DatabaseImport}, which lists
 * the steps. {@link eo.access.internal.importer.BundleUpdate} adds such a model to a bundle that exists.
 *
 * <p>No lock guards this package: each import has objects and a connection of its own.
 */
@NullMarked
package eo.access.internal.importer;

import org.jspecify.annotations.NullMarked;
