/**
 * Reads and writes {@code .eomodeld} folders. Start at {@link BundleReader}, which turns files into the same
 * definitions that a builder makes, and at {@link BundleWriter}. {@link PropertyLists} has the syntax of a file,
 * {@link BundleTypes} the names of value classes, and {@link BundleFetches} those of qualifiers and their operators.
 *
 * <p>No lock guards this package: each reading or writing has objects of its own, on one thread.
 */
@NullMarked
package eo.access.internal.bundle;

import org.jspecify.annotations.NullMarked;
