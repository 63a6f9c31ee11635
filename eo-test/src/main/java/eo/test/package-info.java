/**
 * A JUnit 5 kit for code that uses EO: a fresh stack for each test, with checks for leaks, hangs and too many
 * statements.
 *
 * <p>No lock guards the kit. An extension serves one test at a time, and any thread of that test may call it.
 *
 * <p>Start at {@link eo.test.EOExtension}.
 */
@NullMarked
package eo.test;

import org.jspecify.annotations.NullMarked;
