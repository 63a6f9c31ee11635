/**
 * Parses, checks and evaluates qualifiers and orderings. Nothing here is shared, so no lock guards it. Evaluating
 * against an object needs the lock of its context.
 *
 * <p>Start at {@link eo.control.internal.qualifier.QualifierParser}, which reads a format string.
 * {@link eo.control.internal.qualifier.QualifierResolver} checks the result against an entity, once for SQL and memory
 * alike, and {@link eo.control.internal.qualifier.QualifierEvaluator} gives SQL's answer in memory.
 *
 * <p>A new operator is a constant of [EOQualifier.Operator]. It gets its word in
 * {@link eo.control.internal.qualifier.Operators}, the types that it applies to in the resolver, its meaning in the
 * evaluator, and a method in {@code EOKey}. Its SQL is in the {@code select} package of eo-access.
 */
@NullMarked
package eo.control.internal.qualifier;

import org.jspecify.annotations.NullMarked;
