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
 * <p>{@link TermSql} renders computed values, {@link TermConditions} the clauses that have one, and {@link Groups} the
 * queries that group by them. To add a function, give it a case in {@code TermSql}. Where products spell it differently, or
 * disagree on its result, add a method to {@code Functions} in {@code dialect}.
 */
@NullMarked
package eo.access.internal.select;

import org.jspecify.annotations.NullMarked;
