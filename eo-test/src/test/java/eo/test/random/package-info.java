/**
 * Random work on a stack, checked against a plain model in memory.
 *
 * <table>
 *   <caption>The parts</caption>
 *   <tr><td>{@code Schemas}<td>The data models. Add one there.
 *   <tr><td>{@code Steps}<td>What a script can do. Add a step there.
 *   <tr><td>{@code Search}, {@code Run}<td>Play scripts, and shrink one that fails.
 *   <tr><td>{@code Store}, {@code View}, {@code Merging}, {@code Rules}<td>The oracle, which never calls the library.
 *   <tr><td>{@code Session}, {@code Editing}, {@code Refreshing}, {@code Bulk}, the saves<td>Do a thing for real and
 *       in the oracle, and compare.
 * </table>
 *
 * <p>The oracle does not know when a context loads a row, so it keeps every version that the context may have, until a
 * read shows which. Where nobody else has interfered there is only one, and the checks are exact.
 */
package eo.test.random;
