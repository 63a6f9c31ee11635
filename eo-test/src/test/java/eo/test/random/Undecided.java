package eo.test.random;

/** The library has done one of several allowed things, and the oracle cannot see which. The script ends there. */
final class Undecided extends RuntimeException {}
