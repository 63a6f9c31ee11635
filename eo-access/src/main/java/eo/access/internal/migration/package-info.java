/**
 * Turns a comparison into the statements that bring a database up to its models, and into what a person has to decide. It runs
 * none of them. Start at {@link eo.access.internal.migration.Migration}, which lists the steps.
 *
 * <p>No lock guards this package: each call has objects and a connection of its own.
 */
@NullMarked
package eo.access.internal.migration;

import org.jspecify.annotations.NullMarked;
