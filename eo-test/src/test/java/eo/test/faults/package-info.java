/**
 * Things that break: failed JDBC calls, cut connections, interrupts, small heaps and killed processes. Object faults
 * are in {@code eo.test.fetch}.
 */
package eo.test.faults;
