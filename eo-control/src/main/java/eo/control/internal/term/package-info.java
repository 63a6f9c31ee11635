/**
 * The parts of a query that are computed: functions, aggregates, and tests of lists, text and subqueries. All of it is
 * immutable, so no lock guards it.
 *
 * <p>{@link eo.control.EOQualifier} is sealed, and its kinds are records, so it cannot have more kinds. A {@link
 * eo.control.internal.term.Term} therefore travels inside an {@link eo.control.EOKeyPath}, and a test is such a path
 * compared with true. A store that knows no terms asks the path for its properties, and gets an error that says so.
 *
 * <p>Start at {@code Term}. The package {@code qualifier} parses, checks and evaluates terms.
 */
@NullMarked
package eo.control.internal.term;

import org.jspecify.annotations.NullMarked;
