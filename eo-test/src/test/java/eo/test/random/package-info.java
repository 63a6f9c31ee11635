/**
 * Random work on a stack, checked against the plain model in {@link eo.test.random.oracle}. Start at
 * {@code RandomWorkTest}.
 *
 * <table>
 *   <caption>The parts</caption>
 *   <tr><td>{@code Schemas}<td>The data models. Add one there.
 *   <tr><td>{@code Steps}<td>What a script can do. Add a step there.
 *   <tr><td>{@code Scripts}, {@code Search}, {@code Run}<td>Write and play scripts, and shrink one that fails.
 *   <tr><td>{@code Session}, {@code Editing}, {@code Refreshing}, {@code Bulk}, {@code Flushing}, the saves<td>Do a thing for real and
 *       in the oracle, and compare.
 * </table>
 */
package eo.test.random;
