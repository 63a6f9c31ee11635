/**
 * What a model can say, and that it holds on each database: bundles, column types, inheritance, and the public models
 * of the corpus.
 */
package eo.test.model;
