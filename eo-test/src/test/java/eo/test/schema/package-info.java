/** Tables that EO did not create: importing them, checking them against a model, and working with their columns. */
package eo.test.schema;
