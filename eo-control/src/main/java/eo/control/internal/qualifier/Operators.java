package eo.control.internal.qualifier;

import eo.control.EOQualifier.Operator;

/** How each operator is written, and what it takes. */
public final class Operators {
    private Operators() {}

    /** Its word in format strings. */
    public static String symbolOf(Operator operator) {
        return switch (operator) {
            case EQUAL -> "=";
            case NOT_EQUAL -> "!=";
            case LESS_THAN -> "<";
            case LESS_THAN_OR_EQUAL -> "<=";
            case GREATER_THAN -> ">";
            case GREATER_THAN_OR_EQUAL -> ">=";
            case LIKE -> "like";
            case CASE_INSENSITIVE_LIKE -> "caseInsensitiveLike";
            case IN -> "in";
            case BETWEEN -> "between";
        };
    }

    public static boolean isLike(Operator operator) {
        return operator == Operator.LIKE || operator == Operator.CASE_INSENSITIVE_LIKE;
    }

    public static boolean takesList(Operator operator) {
        return operator == Operator.IN || operator == Operator.BETWEEN;
    }
}
