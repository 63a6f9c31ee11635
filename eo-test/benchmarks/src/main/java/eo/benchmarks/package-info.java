/**
 * The benchmarks. {@code Report} runs them and prints the tables of docs/performance.md.
 *
 * <p>Each fork fills a {@code Catalogue} of its own and measures one workload of one {@code Contender}, so no read
 * meets a table that a write has churned.
 */
@NullMarked
package eo.benchmarks;

import org.jspecify.annotations.NullMarked;
