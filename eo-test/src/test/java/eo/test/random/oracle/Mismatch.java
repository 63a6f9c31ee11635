package eo.test.random.oracle;

/** The library has done what the oracle does not allow. */
@SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are no dependency of the tests.
public final class Mismatch extends AssertionError {
    /** The message without its values. A shrunk script must fail in the same way. */
    public final String kind;

    public Mismatch(String format, Object... values) {
        super(String.format(format, values));
        this.kind = format;
    }

    public static void check(boolean holds, String format, Object... values) {
        if (!holds) {
            throw new Mismatch(format, values);
        }
    }
}
