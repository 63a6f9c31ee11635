package eo.control;

import eo.control.internal.report.AbridgedList;
import java.util.List;

/** Values or relationships break the rules of the model or of an object. Nothing was changed. */
public final class EOValidationException extends EOException {
    /** One broken rule: the object, its key, and what is wrong, worded to follow the key. A rule about the whole object has an empty key. */
    public record Problem(EOEnterpriseObject object, String key, String message) {
        @Override
        public String toString() {
            return object + ": " + (key.isEmpty() ? "" : key + " ") + message;
        }
    }

    private final transient List<Problem> problems;

    /** Reports one problem, as in {@code new EOValidationException(this, "quantity", "must be positive")}. */
    public EOValidationException(EOEnterpriseObject object, String key, String message) {
        this(List.of(new Problem(object, key, message)));
    }

    EOValidationException(List<Problem> problems) {
        super("Validation failed:" + AbridgedList.of(problems));
        this.problems = List.copyOf(problems);
    }

    /** All the problems, also when the message lists only the first few. */
    public List<Problem> problems() {
        return problems;
    }
}
