/** Tables that EO did not create: importing them, checking and migrating them, and working with their columns. */
package eo.test.schema;
