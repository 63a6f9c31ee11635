package eo.access.internal.type;

import java.math.RoundingMode;

/** What a database product does to a value that does not quite fit its column. Each dialect answers for its own. */
public interface ColumnHabits {
    /** What becomes of the further digits of a second, in a column that keeps so many. */
    RoundingMode timeRounding(int digits);

    /** Whether a CHAR column is read with blanks up to its width. If not, it is read with none. */
    boolean padsText();

    /** The length that a column's width limits. */
    int lengthOf(String text);
}
