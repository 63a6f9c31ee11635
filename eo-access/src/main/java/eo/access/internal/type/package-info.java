/**
 * How a Java value crosses JDBC. Everything here is immutable, and needs no lock.
 *
 * <p>Start at {@link ColumnType}, the classes that a column holds as they are. {@link ValueMapping} leads any other
 * class to one of those through converters. {@link SqlType} has the types of existing columns, and {@link ActualColumn}
 * says what such a column makes of a value: it may round or pad it.
 *
 * <h2>To add a column type</h2>
 *
 * <p>If a class can be stored as one that is there, as {@code Year} is stored as an {@code Integer}, add one converter
 * to {@code ValueMapping.BUILT_IN}. If it needs a SQL type of its own:
 *
 * <ol>
 *   <li>Add a constant to {@code ColumnType}. The compiler then asks for its case in {@code read}, {@code newColumn}
 *       and {@code ActualColumn.suits}.
 *   <li>Add a constant to {@link SqlType} with the names that catalogues give it, so that an import and the schema
 *       check know such a column.
 *   <li>If a column can round or pad its values, say how in {@code ActualColumn.mayAdjust} and {@code kept}.
 *   <li>Where a product differs, override {@code bind}, {@code read}, {@code dataType} or {@code crossing} in its dialect.
 *   <li>If SQL calls two values equal and Java does not, as with one time in two offsets, a save would miss a change
 *       from one to the other. Make the dialect's {@code holds} exact, or have its {@code compares} refuse the column.
 *       For such a value to be a primary key, {@code EOGlobalID.canonical} must give both one form.
 * </ol>
 *
 * <p>In both cases, look at {@code eo.control.internal.Values}. Teach its {@code parse} the class, if a format string or
 * a bundle is to spell such values as text. Teach its {@code compare} a column type that is not {@code Comparable} in
 * SQL's order. Then add the class to the table in docs/modelling.md.
 */
@NullMarked
package eo.access.internal.type;

import org.jspecify.annotations.NullMarked;
