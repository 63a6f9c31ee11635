/**
 * Parses, checks and evaluates qualifiers and orderings. Nothing here is shared, so no lock guards it. Evaluating
 * against an object needs the lock of its context.
 *
 * <p>Start at {@link eo.control.internal.qualifier.QualifierParser}, which reads a format string.
 * {@link eo.control.internal.qualifier.QualifierResolver} checks the result against an entity, once for SQL and memory
 * alike, and {@link eo.control.internal.qualifier.QualifierEvaluator} gives SQL's answer in memory.
 *
 * <h2>To add an operator</h2>
 *
 * <p>If the operators that exist can say it, as {@code not (a between b and c)} says "outside", let the parser and
 * {@code EOKey} build that. Nothing else changes, and no user's exhaustive switch breaks. Otherwise:
 *
 * <ol>
 *   <li>Add a constant to {@link eo.control.EOQualifier.Operator}, and give it its word in {@code Operators}.
 *   <li>Say in {@code QualifierResolver} which keys and values it takes, and in {@code EOKeyComparisonQualifier} whether
 *       it can compare two keys.
 *   <li>Give it its meaning in {@code QualifierEvaluator}, and a method in {@code EOKey}.
 *   <li>Give it its SQL, as {@code eo.access.internal.select} describes.
 *   <li>Add the constant and the method to the lists of the API, as docs/development.md says. {@code
 *       QualifierAgreementTest} tries every operator on every key, so tell it which keys and values this one takes.
 *   <li>Add its word to the table in docs/qualifiers.md.
 * </ol>
 */
@NullMarked
package eo.control.internal.qualifier;

import org.jspecify.annotations.NullMarked;
