package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOQualifier.Operator;
import eo.control.internal.term.Operation;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.TextOperator;

/**
 * The typed key of a text.
 *
 * @param <S> the class that it starts from
 * @since 1.1
 */
public final class EOTextKey<S> extends EOValueKey<S, String> {
    EOTextKey(EOKeyPath path) {
        super(path);
    }

    /** The key of a {@code String} attribute. */
    public static <S> EOTextKey<S> of(String key) {
        return new EOTextKey<>(EOKeyPath.of(key));
    }

    /** Having this text anywhere in it. No character is special. */
    public EOCondition<S> contains(String text) {
        return has(TextOperator.CONTAINS, text);
    }

    /** As {@link #contains}, whatever the letter case. */
    public EOCondition<S> caseInsensitiveContains(String text) {
        return has(TextOperator.CASE_INSENSITIVE_CONTAINS, text);
    }

    /** Starting with this text. No character is special. */
    public EOCondition<S> beginsWith(String text) {
        return has(TextOperator.BEGINS_WITH, text);
    }

    /** As {@link #beginsWith}, whatever the letter case. */
    public EOCondition<S> caseInsensitiveBeginsWith(String text) {
        return has(TextOperator.CASE_INSENSITIVE_BEGINS_WITH, text);
    }

    /** Ending in this text. No character is special. */
    public EOCondition<S> endsWith(String text) {
        return has(TextOperator.ENDS_WITH, text);
    }

    /** As {@link #endsWith}, whatever the letter case. */
    public EOCondition<S> caseInsensitiveEndsWith(String text) {
        return has(TextOperator.CASE_INSENSITIVE_ENDS_WITH, text);
    }

    private EOCondition<S> has(TextOperator operator, String text) {
        return when(new Term.Match(term(), operator, requireNonNull(text)));
    }

    /** Matching a pattern, in which {@code *} is any text and {@code ?} is one character. */
    public EOCondition<S> like(String pattern) {
        return is(Operator.LIKE, pattern);
    }

    /** As {@link #like}, whatever the letter case. */
    public EOCondition<S> caseInsensitiveLike(String pattern) {
        return is(Operator.CASE_INSENSITIVE_LIKE, pattern);
    }

    /** The text in small letters. */
    public EOTextKey<S> lower() {
        return new EOTextKey<>(call(Operation.LOWER));
    }

    /** The text in capitals. */
    public EOTextKey<S> upper() {
        return new EOTextKey<>(call(Operation.UPPER));
    }

    /** How many characters the text has. */
    public EONumberKey<S> length() {
        return new EONumberKey<>(call(Operation.LENGTH));
    }

    @Override
    public EOTextKey<S> coalesce(String otherwise) {
        return new EOTextKey<>(call(Operation.COALESCE, Terms.value(otherwise)));
    }

    @Override
    public <U extends S> EOTextKey<U> coalesce(EOValueKey<? super U, String> otherwise) {
        return new EOTextKey<>(call(Operation.COALESCE, otherwise.term()));
    }
}
