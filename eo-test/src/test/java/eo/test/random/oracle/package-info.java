/**
 * The oracle: a plain model in memory that says what the library may do. {@code Store} is its database, {@code View}
 * its editing context, and {@code Merging} and {@code Rules} its save. It never calls a stack or a context, and knows
 * nothing of the scripts.
 *
 * <p>The oracle does not know when a context loads a row, so it keeps every version that the context may have, until a
 * read shows which. Where nobody else has interfered there is only one, and the checks are exact.
 */
package eo.test.random.oracle;
