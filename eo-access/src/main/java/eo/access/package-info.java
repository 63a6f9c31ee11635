/**
 * Models, and the layers that keep their objects in a SQL database.
 *
 * <p>Start with {@link eo.access.EOModel}, which says how entities are kept in tables, and {@link eo.access.EOStack},
 * which connects a model to a database and makes editing contexts. For SQL of your own, see
 * {@link eo.access.EODatabaseContext} and {@link eo.access.EOAdaptorChannel}.
 *
 * <p>Models are immutable. A stack and its databases are thread-safe. A database context and its channels may be used
 * only under their locks, and a builder by one thread.
 *
 * <p>The types here check their arguments and pass the work on. It is done in the packages under
 * {@code eo.access.internal}, which are not for users.
 */
@NullMarked
package eo.access;

import org.jspecify.annotations.NullMarked;
