/**
 * The promises of the project itself: its architecture, its exported API, and that it still works with released data
 * and each jOOQ.
 */
package eo.test.project;
