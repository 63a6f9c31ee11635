package eo.control.internal.term;

import eo.control.EOKeyPath;
import eo.control.EOQualifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a query works out for each object, or for each group of rows. */
public sealed interface Term {
    /** The value at a path that is only keys. */
    record Key(EOKeyPath path) implements Term {}

    /** A constant or a variable. Resolving it gives it its type. */
    record Value(@Nullable Object value, @Nullable ValueType type) implements Term {}

    record Call(Operation operation, List<Term> arguments) implements Term {}

    /** An aggregate of the members of a to-many. What is aggregated starts at a member, and is null for a count. */
    record OfList(
            Aggregate aggregate, EOKeyPath list, @Nullable Term of) implements Term {}

    /** An aggregate of the rows of a group. What is aggregated is null for a count of rows. */
    record OfGroup(Aggregate aggregate, @Nullable Term of) implements Term {}

    /** In an ordering, puts null above all values and not below them. */
    record NullsHigh(Term of) implements Term {}

    /** A term that is true, false or unknown. */
    sealed interface Test extends Term {}

    enum Quantifier {
        ANY,
        ALL,
        NONE
    }

    /** How many members of a to-many meet a condition, which starts at a member. Never unknown. */
    record Members(Quantifier quantifier, EOKeyPath list, EOQualifier condition) implements Test {}

    /** Whether a text has another in it, letter for letter. */
    record Match(
            Term subject, TextOperator operator, @Nullable Object text) implements Test {}

    /** Whether a value is among those of a {@link Subquery}, or of what a store has put in its place. */
    record Among(Term subject, Object source) implements Test {}

    /** A condition in a store's own language, which only that store can judge. */
    record Foreign(Object condition) implements Test {}
}
