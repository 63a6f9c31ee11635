/** Conditions on members, aggregates, functions, subqueries, groups, pages and typed keys. */
package eo.test.query;
