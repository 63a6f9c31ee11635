package eo.control.internal;

import eo.control.EOAndQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import java.util.stream.Stream;

/** Takes qualifiers apart. */
public final class Clauses {
    private Clauses() {}

    /** The comparisons in a qualifier, however they are joined or negated. */
    public static Stream<EOQualifier> in(EOQualifier qualifier) {
        if (qualifier instanceof EONotQualifier not) {
            return in(not.qualifier());
        } else if (qualifier instanceof EOAndQualifier and) {
            return and.qualifiers().stream().flatMap(Clauses::in);
        }
        return qualifier instanceof EOOrQualifier or
                ? or.qualifiers().stream().flatMap(Clauses::in)
                : Stream.of(qualifier);
    }
}
