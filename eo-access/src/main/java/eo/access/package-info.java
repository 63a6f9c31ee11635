/**
 * Models, and the layers that keep their objects in a SQL database. Start at {@link eo.access.EOModel#builder} and
 * {@link eo.access.EOStack}.
 *
 * <h2>Inside</h2>
 *
 * <p>A database context and its channels are confined by their locks. {@code EODatabase} and all that it owns are
 * thread-safe: {@code Connections}, {@code SnapshotCache}, {@code KeyGenerator} and {@code StatementCache}.
 *
 * <p>jOOQ renders each shape of statement once, into a {@code RenderedSql}. A shape depends on the model and on the form of a
 * query, never on a value. {@code BorrowedConnection} runs it over plain JDBC, and rows go straight into snapshots. What differs
 * between databases is in the subclasses of {@code Dialect}.
 *
 * <p>A save arrives as row changes. {@code SaveOrder} sorts them, and {@code RowWriter} runs them in batches and checks
 * each against its baseline.
 *
 * <p>{@code OtherProcesses} sends word of each commit through a {@code ChangeTransport}, and listens for others'.
 *
 * <p>A hierarchy is read as one union, by {@code HierarchyRows}. Each of its entities has a plain <em>part</em> for each
 * of its tables, and {@code HierarchyWrites} cuts changes along those, so that saving knows only plain entities.
 *
 * <p>The {@code Bundle} classes turn files into the same definitions that the builder makes. {@code ModelLinker} links both.
 */
@NullMarked
package eo.access;

import org.jspecify.annotations.NullMarked;
