package eo.control;

import eo.control.internal.entity.Keys;
import eo.control.internal.qualifier.Operators;

/** Compares two key paths of the same object. */
public record EOKeyComparisonQualifier(EOKeyPath leftKeyPath, Operator operator, EOKeyPath rightKeyPath)
        implements EOQualifier {
    /** Refuses the operators that need a value. */
    public EOKeyComparisonQualifier {
        if (Operators.isLike(operator) || Operators.takesList(operator)) {
            throw Keys.errorIn(
                    rightKeyPath,
                    "'" + Operators.symbolOf(operator) + "' needs a value, not a key. Put text in quotes.");
        }
    }

    @Override
    public String toString() {
        return leftKeyPath + " " + Operators.symbolOf(operator) + " " + rightKeyPath;
    }
}
