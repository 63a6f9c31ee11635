package eo.control.internal.qualifier;

import static eo.control.internal.qualifier.QueryAccess.QUERIES;
import static eo.control.internal.report.ErrorAccess.ERRORS;

import eo.control.EOAndQualifier;
import eo.control.EOKey;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EOQualifierException;
import eo.control.EOToManyKey;
import eo.control.internal.Values;
import eo.control.internal.qualifier.QualifierTokens.Kind;
import eo.control.internal.qualifier.QualifierTokens.Token;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one format string, by recursive descent: {@code or} binds loosest, then {@code and}, then {@code not}. */
public final class QualifierParser {
    private static final int MAX_LENGTH = 100_000;

    private final String format;
    private final @Nullable Object[] arguments;
    private final QualifierTokens tokens;
    private Token token;
    private int argumentsUsed;

    public QualifierParser(String format, @Nullable Object[] arguments) {
        if (format.length() > MAX_LENGTH) {
            throw ERRORS.badQualifier("A format string can have at most " + MAX_LENGTH
                    + " characters. Pass long values and lists as arguments.");
        }
        this.format = format;
        this.arguments = arguments;
        this.tokens = new QualifierTokens(format);
        this.token = tokens.read();
    }

    public EOQualifier parse() {
        EOQualifier qualifier = or(0);
        if (token.kind() != Kind.END) {
            throw error("Expected 'and', 'or' or the end.", token);
        }
        if (argumentsUsed < arguments.length) {
            throw error(
                    "The format uses " + argumentsUsed + " of " + arguments.length
                            + " arguments. Write %@ without quotes.",
                    token);
        }
        return qualifier;
    }

    private EOQualifier or(int depth) {
        List<EOQualifier> parts = separatedBy("or", () -> and(depth));
        return parts.size() == 1 ? parts.get(0) : new EOOrQualifier(parts);
    }

    private EOQualifier and(int depth) {
        List<EOQualifier> parts = separatedBy("and", () -> term(depth));
        return parts.size() == 1 ? parts.get(0) : new EOAndQualifier(parts);
    }

    private <T extends @Nullable Object> List<T> separatedBy(String separator, Supplier<T> part) {
        List<T> parts = new ArrayList<>();
        do {
            parts.add(part.get());
        } while (skip(separator));
        return parts;
    }

    private EOQualifier term(int depth) {
        if (depth > QualifierResolver.MAX_DEPTH) {
            throw error(QualifierResolver.TOO_DEEP, token);
        }
        if (skip("not")) {
            return term(depth + 1).not();
        }
        if (skip("(")) {
            EOQualifier inner = or(depth + 1);
            expect(")");
            return inner;
        }
        return comparison();
    }

    private EOQualifier comparison() {
        if (!atKey()) {
            throw error("Expected a key.", token);
        }
        EOKeyPath left = key();
        Operator operator = operator();
        if (atKey()) {
            return new EOKeyComparisonQualifier(left, operator, key());
        }
        if (token.kind() == Kind.VARIABLE) {
            return new EOKeyValueQualifier(
                    left, operator, new QualifierBindings.Variable(take().text().substring(1)));
        }
        if (operator == Operator.BETWEEN) {
            Object low = value();
            expect("and");
            return new EOKeyValueQualifier(left, operator, Arrays.asList(low, value()));
        }
        if (operator == Operator.IN && skip("(")) {
            List<@Nullable Object> values = this.<@Nullable Object>separatedBy(",", this::value);
            expect(")");
            return new EOKeyValueQualifier(left, operator, values);
        }
        return new EOKeyValueQualifier(left, operator, value());
    }

    private boolean atKey() {
        return token.kind() == Kind.WORD
                ? Stream.of("nil", "null", "and", "or", "not").noneMatch(token::is)
                : token.kind() == Kind.ARGUMENT && token.text().equals("%K");
    }

    private EOKeyPath key() {
        Token key = take();
        if (key.kind() == Kind.WORD) {
            return QUERIES.keyPath(key.text(), format, key.position());
        }
        Object path = argument(key);
        if (path instanceof String
                || path instanceof EOKeyPath
                || path instanceof EOKey
                || path instanceof EOToManyKey) {
            return EOKeyPath.of(path.toString());
        }
        throw error("%K needs a key path.", key);
    }

    private Operator operator() {
        Token given = take();
        for (Operator operator : Operator.values()) {
            if (given.is(Operators.symbolOf(operator))) {
                return operator;
            }
        }
        if (given.is("==") || given.is("<>")) {
            return given.is("==") ? Operator.EQUAL : Operator.NOT_EQUAL;
        }
        List<String> symbols =
                Arrays.stream(Operator.values()).map(Operators::symbolOf).toList();
        throw error("Expected an operator: " + String.join(", ", symbols) + ".", given);
    }

    private @Nullable Object value() {
        Token given = take();
        if (given.is("nil") || given.is("null")) {
            return null;
        }
        return switch (given.kind()) {
            case TEXT -> given.text();
            case NUMBER -> number(given.text(), given);
            case ARGUMENT -> formatted(given);
            default -> throw error("Expected a value.", given);
        };
    }

    private @Nullable Object formatted(Token specifier) {
        Object value = argument(specifier);
        if (value == null) {
            return null;
        }
        return switch (specifier.text()) {
            case "%@" -> value;
            case "%s" -> value.toString();
            case "%f" -> number(value.toString(), specifier);
            case "%d" -> {
                BigDecimal number = number(value.toString(), specifier);
                if (number.stripTrailingZeros().scale() > 0) {
                    throw error("%d needs a whole number.", specifier);
                }
                yield number;
            }
            default -> throw error("Expected a value.", specifier);
        };
    }

    private BigDecimal number(String text, Token place) {
        BigDecimal number = Values.parseDecimal(text);
        if (number == null) {
            throw error("Expected a number that a column could hold.", place);
        }
        return number;
    }

    private @Nullable Object argument(Token specifier) {
        if (argumentsUsed == arguments.length) {
            throw error("There is no argument left for " + specifier.text() + ".", specifier);
        }
        return arguments[argumentsUsed++];
    }

    private Token take() {
        Token taken = token;
        token = tokens.read();
        return taken;
    }

    private boolean skip(String text) {
        boolean there = token.is(text);
        if (there) {
            take();
        }
        return there;
    }

    private void expect(String text) {
        if (!skip(text)) {
            throw error("Expected '" + text + "'.", token);
        }
    }

    private EOQualifierException error(String problem, Token place) {
        return ERRORS.badQualifier(problem, format, place.position());
    }
}
