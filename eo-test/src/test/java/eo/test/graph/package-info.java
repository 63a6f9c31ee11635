/**
 * The objects in a context: identity, relationships and their lists, undo, child contexts, catching up with peers, and
 * the lighter kinds of object.
 */
package eo.test.graph;
