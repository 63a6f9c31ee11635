/**
 * Who holds which lock and who waits: the order of locks, deadlocks, leaks, row locks, and the reports and thread dumps
 * that show them.
 */
package eo.test.locking;
