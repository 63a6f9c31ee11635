/**
 * Parses, checks and evaluates qualifiers and orderings. Nothing here is shared, so no lock guards it. Evaluating
 * against an object needs the lock of its context.
 *
 * <p>Start at {@link eo.control.internal.qualifier.QualifierParser}, which reads a format string.
 * {@link eo.control.internal.qualifier.QualifierResolver} checks the result against an entity, once for SQL and memory
 * alike, and {@link eo.control.internal.qualifier.QualifierEvaluator} gives SQL's answer in memory.
 *
 * <h2>To add a function</h2>
 *
 * <p>A new kind of qualifier, or a new {@link eo.control.EOQualifier.Operator}, would break users' exhaustive switches. So
 * whatever is new is a {@link eo.control.internal.term.Term}, and the compiler asks for most of these steps:
 *
 * <ol>
 *   <li>Add a constant to {@code Operation}, with its word, and say in {@code ValueType} what it gives.
 *   <li>Say in {@code TermResolver} what it takes, and give it its meaning in {@code TermEvaluator}.
 *   <li>Give it its SQL, as {@code eo.access.internal.select} describes, and a method in its typed key.
 *   <li>Have {@code RandomQueries} write it, and add it to docs/qualifiers.md.
 * </ol>
 */
@NullMarked
package eo.control.internal.qualifier;

import org.jspecify.annotations.NullMarked;
