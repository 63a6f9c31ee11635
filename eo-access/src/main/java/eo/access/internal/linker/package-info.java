/**
 * Links definitions into entities, and checks them. Start at {@link ModelLinker}, whose {@code linkEntities} lists the
 * passes. {@link ModelChecks} has the rules, and {@link ModelProblems} collects what breaks them, so that one error
 * reports everything.
 *
 * <p>No lock guards this package: one thread links a model, and nothing changes it afterwards.
 */
@NullMarked
package eo.access.internal.linker;

import org.jspecify.annotations.NullMarked;
