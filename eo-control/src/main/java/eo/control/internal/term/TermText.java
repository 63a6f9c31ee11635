package eo.control.internal.term;

import eo.control.EOAndQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a term as a format string has it. */
public final class TermText {
    private final Function<@Nullable Object, String> values;

    private TermText(Function<@Nullable Object, String> values) {
        this.values = values;
    }

    /** With {@code %@} for each value, so that it is safe to log. */
    static String withoutValues(Term term) {
        return withValues(term, value -> value == null ? "nil" : "%@");
    }

    /** With the function's text for each value that is no variable. */
    public static String withValues(Term term, Function<@Nullable Object, String> values) {
        return new TermText(values).of(term);
    }

    private String of(Term term) {
        if (term instanceof Term.Key key) {
            return key.path().toString();
        } else if (term instanceof Term.Value value) {
            return shown(value.value());
        } else if (term instanceof Term.Call call) {
            return of(call);
        } else if (term instanceof Term.OfList list) {
            Term of = list.of();
            return list.list() + "." + list.aggregate().key
                    + (of == null ? "" : of instanceof Term.Key ? "." + of(of) : "(" + of(of) + ")");
        } else if (term instanceof Term.OfGroup group) {
            return group.aggregate().function + "(" + (group.of() == null ? "*" : of(group.of())) + ")";
        } else if (term instanceof Term.NullsHigh high) {
            return of(high.of()) + " (null is greatest)";
        } else if (term instanceof Term.Members members) {
            EOQualifier condition = members.condition();
            boolean hasBrackets = condition instanceof EOAndQualifier || condition instanceof EOOrQualifier;
            return members.quantifier().name().toLowerCase(Locale.ROOT) + " " + members.list() + " "
                    + (hasBrackets ? condition : "(" + condition + ")");
        } else if (term instanceof Term.Match match) {
            return of(match.subject()) + " " + match.operator().word + " " + shown(match.text());
        } else if (term instanceof Term.Among among) {
            return of(among.subject()) + " in "
                    + (among.source() instanceof Subquery inner
                            ? (inner.selected() == null ? "" : inner.selected() + " of ") + "(" + inner.query() + ")"
                            : "%@");
        }
        return "(a condition in SQL)";
    }

    private String shown(@Nullable Object value) {
        return value instanceof Variable ? value.toString() : values.apply(value);
    }

    private String of(Term.Call call) {
        List<String> arguments = new ArrayList<>();
        for (Term argument : call.arguments()) {
            // Of two equals, the left one binds first.
            boolean bindsLater = argument instanceof Term.Call inner
                    && inner.operation().isArithmetic()
                    && call.operation().isArithmetic()
                    && strengthOf(inner) < strengthOf(call) + arguments.size();
            arguments.add(bindsLater ? "(" + of(argument) + ")" : of(argument));
        }
        String word = call.operation().word;
        return call.operation().isArithmetic()
                ? String.join(" " + word + " ", arguments)
                : word + "(" + String.join(", ", arguments) + ")";
    }

    private static int strengthOf(Term.Call arithmetic) {
        return arithmetic.operation() == Operation.TIMES || arithmetic.operation() == Operation.DIVIDED_BY ? 2 : 1;
    }
}
