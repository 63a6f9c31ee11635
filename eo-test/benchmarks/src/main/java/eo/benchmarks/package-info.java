/**
 * The benchmarks. Start at {@code Report}, which runs them and prints the tables of docs/performance.md. They have no
 * locks of their own.
 *
 * <p>Most figures are the ratio of two {@code Trial}s, which take turns in one fork: see {@code Turns}. Each trial fills a
 * {@code Catalogue} of its own, so no read meets a table that a write has churned.
 */
@NullMarked
package eo.benchmarks;

import org.jspecify.annotations.NullMarked;
