/**
 * Keeps the manual true to the code.
 *
 * <p>A page names the source of each Java block in a comment on the line before it, as in
 * {@code <!-- source: manual/use/FetchingTest.java#query -->}. The block is then the lines of that file between the comments
 * {@code @start query} and {@code @end}. A region may have several pieces, which lets it leave out an assertion. Without
 * a region's name, the block is the whole file.
 *
 * <p>A block after {@code <!-- output: tutorial.Insert -->} is what that class prints. One after {@code <!-- sql: name -->} is what
 * a test has seen sent, and has passed to {@code Pages}.
 *
 * <p>With {@code -Dmanual.rewrite}, {@code PagesTest} writes the blocks into the pages in place of comparing them.
 */
package manual.check;
