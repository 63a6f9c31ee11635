/**
 * The insides of eo-access. Not for users. A package uses only those before it in this list, and the exported types.
 *
 * <ol>
 *   <li>{@code type}: how a Java value crosses JDBC.
 *   <li>{@code model}: what a model says, and how its entities are stored.
 *   <li>{@code linker}: links and checks a model.
 *   <li>{@code bundle}: reads and writes {@code .eomodeld} folders.
 *   <li>{@code dialect}: what differs between databases.
 *   <li>{@code jdbc}: lends connections, and runs statements.
 *   <li>{@code sync}: tells other processes of commits.
 *   <li>{@code select}: turns queries into rows.
 *   <li>{@code write}: turns changes into statements.
 *   <li>{@code cascade}: carries delete rules to the rows that restrictions hide.
 *   <li>{@code schema}: reads, compares and creates tables.
 *   <li>{@code store}: puts databases and the stack together.
 * </ol>
 *
 * <p>A new column type goes in {@code type}, a new database product in {@code dialect}, and the SQL of a new qualifier
 * operator in {@code select}. The description of each gives the steps, and says which lock guards the package. To
 * follow a save or a fetch, start in {@code store}.
 */
@NullMarked
package eo.access.internal;

import org.jspecify.annotations.NullMarked;
