/**
 * Work on other threads: a context's queue, asynchronous saves and fetches, and what a closing stack or an ending JVM
 * waits for.
 */
package eo.test.async;
