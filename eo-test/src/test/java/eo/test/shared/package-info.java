/** The shared editing context: its read-only objects, its refreshing, and its read and write locks. */
package eo.test.shared;
