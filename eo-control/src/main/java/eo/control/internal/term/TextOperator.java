package eo.control.internal.term;

/** The ways to look for one text in another. */
public enum TextOperator {
    CONTAINS("contains"),
    BEGINS_WITH("beginsWith"),
    ENDS_WITH("endsWith"),
    CASE_INSENSITIVE_CONTAINS("caseInsensitiveContains"),
    CASE_INSENSITIVE_BEGINS_WITH("caseInsensitiveBeginsWith"),
    CASE_INSENSITIVE_ENDS_WITH("caseInsensitiveEndsWith");

    /** Its word in format strings. */
    public final String word;

    TextOperator(String word) {
        this.word = word;
    }

    /** If so, both texts are put in lower case first. */
    public boolean ignoresCase() {
        return this != CONTAINS && this != BEGINS_WITH && this != ENDS_WITH;
    }

    public boolean isAtStart() {
        return this == BEGINS_WITH || this == CASE_INSENSITIVE_BEGINS_WITH;
    }

    public boolean isAtEnd() {
        return this == ENDS_WITH || this == CASE_INSENSITIVE_ENDS_WITH;
    }
}
