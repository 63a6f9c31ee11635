/**
 * Turns queries into rows. Start at {@code read} in {@link RowReader}, which lists the steps.
 *
 * <p>{@link BoundQuery} cuts a query into its values and its shape. {@link SelectShape} renders that, with
 * {@link Conditions} for the qualifier and {@link Joins} for the tables. A hierarchy is read as one union, by
 * {@link HierarchyRows}.
 *
 * <p>A reader is guarded by the lock of its channel or store. {@link Queries} and the {@link SnapshotCache} are shared
 * by all readers of a database, and thread-safe.
 *
 * <h2>To add the SQL of a qualifier operator</h2>
 *
 * <ol>
 *   <li>Give it a case in the switch of the static {@code Conditions.compare}, which the compiler asks for. One that needs
 *       the dialect is rendered beside {@code LIKE} in the other {@code compare}, and one that takes several values in
 *       {@code withValue}.
 *   <li>If its value is not bound as it is given, as a pattern is not, prepare that in {@code BoundQuery.withSlots}.
 *   <li>Where products spell it differently, add a method to {@code Dialect}.
 *   <li>Give it a name in {@code BundleFetches.selectorOf}, so that a bundle can hold it.
 * </ol>
 */
@NullMarked
package eo.access.internal.select;

import org.jspecify.annotations.NullMarked;
