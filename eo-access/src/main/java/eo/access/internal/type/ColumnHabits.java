package eo.access.internal.type;

import java.math.RoundingMode;

/** What a database product does to a value that does not quite fit its column. Each dialect answers for its own. */
public interface ColumnHabits {
    /** What becomes of the digits of a second that a column has no room for. */
    RoundingMode timeRounding();

    /** Whether a CHAR column is read with blanks up to its width. If not, it is read with none. */
    boolean padsText();

    /** The length that a column's width limits. */
    int lengthOf(String text);
}
