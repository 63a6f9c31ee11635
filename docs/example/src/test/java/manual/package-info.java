/**
 * The manual's Java examples, as tests: one class for each page, in the package of its group in the README. The package
 * {@code tutorial} has those of Getting started, and {@code manual.check} compares the pages with both.
 */
package manual;
