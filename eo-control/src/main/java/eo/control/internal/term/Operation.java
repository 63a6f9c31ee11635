package eo.control.internal.term;

/** The functions and the arithmetic of queries. All but {@link #COALESCE} give null for a null. */
public enum Operation {
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    /** Null for a divisor of zero. */
    DIVIDED_BY("/"),
    LOWER("lower"),
    UPPER("upper"),
    LENGTH("length"),
    COALESCE("coalesce"),
    YEAR("year"),
    MONTH("month"),
    DAY("day"),
    HOUR("hour"),
    MINUTE("minute"),
    SECOND("second");

    /** The places after the point that a quotient of exact numbers is rounded to, half up. */
    public static final int QUOTIENT_SCALE = 12;

    /** Its word or sign in format strings. */
    public final String word;

    Operation(String word) {
        this.word = word;
    }

    public boolean isArithmetic() {
        return this == PLUS || this == MINUS || this == TIMES || this == DIVIDED_BY;
    }

    public boolean isPartOfDate() {
        return this == YEAR || this == MONTH || this == DAY;
    }

    public boolean isPartOfTime() {
        return this == HOUR || this == MINUTE || this == SECOND;
    }
}
