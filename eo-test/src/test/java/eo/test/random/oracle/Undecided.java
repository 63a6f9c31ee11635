package eo.test.random.oracle;

/** The library has done one of several allowed things, and the oracle cannot see which. The script ends there. */
public final class Undecided extends RuntimeException {}
