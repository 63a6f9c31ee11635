/**
 * The goals of the Maven plugin, which are thin callers of {@code eo.codegen} and of EO's exported API. Maven makes a new
 * object for each run of a goal, so nothing here is shared.
 *
 * <p>Start at {@link eo.maven.GenerateMojo}.
 */
@NullMarked
package eo.maven;

import org.jspecify.annotations.NullMarked;
