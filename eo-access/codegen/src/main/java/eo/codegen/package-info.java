/**
 * Writes typed classes from a model, and holds what else the command line and the Maven plugin share. No class here is
 * meant for users, or for more than one thread.
 *
 * <p>Start at {@link eo.codegen.Sources}, which takes models and gives the text of each file. Text
 * from a model reaches a source only as a checked name or a quoted string.
 */
@NullMarked
package eo.codegen;

import org.jspecify.annotations.NullMarked;
