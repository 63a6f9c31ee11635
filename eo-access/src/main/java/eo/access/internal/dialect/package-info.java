/**
 * What differs between database products. A dialect only says what to run: once it is made and prepared, it is
 * immutable, and needs no lock. Its {@link KnownColumns} alone changes, and is thread-safe: it keeps the types of the
 * real columns, each with the {@link Crossing} that its values take.
 *
 * <p>Start at {@link Dialect}, whose methods give the standard behaviour. {@link RenderedSql} is a statement as jOOQ
 * has rendered it, with the source of each parameter.
 *
 * <h2>To add a database</h2>
 *
 * <ol>
 *   <li>Add a constant to {@code Product} in the code generator, for the command line and the Maven plugin. {@link
 *       eo.access.EODialect} stays as it was released.
 *   <li>Extend {@code Dialect}. Implement its abstract methods, and override those where the product differs.
 *   <li>Extend {@link ColumnSql} for its DDL, and {@code Catalogue} in {@code catalog} for what it says of its tables.
 *   <li>Extend {@code ErrorReader} and {@code Sessions} in {@code driver}. If the driver has a setting of its own for
 *       the time that a login may take, name it in {@code Logins} in {@code jdbc}.
 *   <li>Name the classes in {@link Dialects}, which alone picks a dialect.
 *   <li>If the product can carry messages between processes, add a {@code Route} in {@code sync}.
 *   <li>Give the driver's version in the root POM, and add it to that of {@code eo-test}. If its licence allows, add it to
 *       that of {@code eo-access/tools} too.
 *   <li>For the tests, teach {@code ScratchSchema} in eo-test to make and drop a schema there, and add a constant to the
 *       fixture {@code Database}. The compiler then asks for the product's SQL in each test that picks some. Give
 *       {@code .ci/run} the URL of a server.
 *   <li>Name the product in docs/databases.md, and in the help for the {@code eo} command's {@code --url}.
 * </ol>
 */
@NullMarked
package eo.access.internal.dialect;

import org.jspecify.annotations.NullMarked;
