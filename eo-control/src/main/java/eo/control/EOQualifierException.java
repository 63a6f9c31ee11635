package eo.control;

import eo.control.internal.Text;
import java.util.OptionalInt;

/** A qualifier or an ordering is malformed, or does not fit its entity. */
public final class EOQualifierException extends EOException {
    // As in 1.0, so that an error can pass between servers of both releases.
    private static final long serialVersionUID = 2473958090902375990L;

    private final int position;

    EOQualifierException(String message) {
        super(message);
        this.position = -1;
    }

    EOQualifierException(String problem, String text, int position) {
        super(problem + Text.pointAt(text, position));
        this.position = position;
    }

    /** Where the mistake starts in the format string or key path, from 0. Empty if it is not at one place. */
    public OptionalInt position() {
        return position < 0 ? OptionalInt.empty() : OptionalInt.of(position);
    }
}
