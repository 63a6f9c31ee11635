/**
 * The work behind {@link eo.test.EOExtension}: it makes one test's database and stack, watches them, and looks for leaks
 * at the end. Not exported.
 *
 * <p>No lock guards it. JUnit starts and ends a test, and what the test's threads share meanwhile is immutable, volatile
 * or concurrent.
 *
 * <p>Start at {@link eo.test.internal.RunningTest}.
 */
@NullMarked
package eo.test.internal;

import org.jspecify.annotations.NullMarked;
