/**
 * The {@code eo} command line. It uses only the library's public API, on one thread, so no lock guards it. Start at
 * {@link eo.tools.Main}, which lists the subcommands.
 */
@NullMarked
package eo.tools;

import org.jspecify.annotations.NullMarked;
