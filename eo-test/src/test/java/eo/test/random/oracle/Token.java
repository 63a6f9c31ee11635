package eo.test.random.oracle;

/**
 * A baseline token, and the row that it was taken from.
 *
 * @param writes the store's count for the row at that time, or -1 if the context may have been behind
 */
public record Token(String text, Row row, int writes) {}
