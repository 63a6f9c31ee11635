/** The stack as a whole: its settings, counters and limits, and the stores and channels beneath a context. */
package eo.test.stack;
