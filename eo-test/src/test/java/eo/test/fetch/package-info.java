/** Qualifiers, orders, faults and prefetching: what a fetch answers, and how many statements it takes. */
package eo.test.fetch;
