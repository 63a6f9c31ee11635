/**
 * What EO tells its users: errors, counters, Flight Recorder events and the lock report's MXBean. All of it is
 * thread-safe or has no state.
 *
 * <p>Start at {@link eo.control.internal.report.PublicLock}, which turns the failures of a lock into exported errors.
 * {@link eo.control.internal.report.ErrorAccess} makes the errors that only EO may make.
 */
@NullMarked
package eo.control.internal.report;

import org.jspecify.annotations.NullMarked;
