package eo.control.internal.qualifier;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.control.EOKey;
import eo.control.EOQualifierException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QualifierParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                  | 0  | Expected a key
            name                | 4  | Expected an operator
            name ~ 'a'          | 5  | Expected a key, a number
            name liek 'a'       | 5  | Expected an operator
            name =              | 6  | Expected a value
            name = 'open        | 7  | never closed
            (a = 1              | 6  | Expected ')'
            a = 1)              | 5  | Expected 'and', 'or' or the end
            a = 1 and           | 9  | Expected a key
            a = 1x              | 4  | Expected a key, a number
            a = 1e999999999     | 4  | a column could hold
            a = %@              | 4  | no argument left
            a = %x              | 4  | An argument is one of
            a like b            | 7  | needs a value
            a in 1              | 0  | needs a collection
            a between 1 or 2    | 12 | Expected 'and'
            """)
    void aMistakeIsShownWhereItIs(String format, int position, String message) {
        EOQualifierException error =
                catchThrowableOfType(EOQualifierException.class, () -> qualifierWithQualifierFormat(format));
        assertThat(error).hasMessageContainingAll(message, "position " + position);
        assertThat(error.position()).hasValue(position);
    }

    @Test
    void notBindsTighterThanAndThanOr() {
        assertThat(qualifierWithQualifierFormat("a = 1 OR Not b <> nil aNd c == $v"))
                .hasToString("(a = %@ or (not (b != nil) and c = $v))");
    }

    @Test
    void quotedTextStaysText() {
        assertThat(qualifierWithQualifierFormat("a = 'it''s 100%% \\ %@'"))
                .isEqualTo(EOKey.of("a").eq("it's 100% \\ %@"));
    }

    @Test
    void spareArgumentsAreAMistake() {
        assertThatThrownBy(() -> qualifierWithQualifierFormat("a = '%@'", "x")).hasMessageContaining("without quotes");
    }

    @Test
    void depthAndLengthAreLimited() {
        assertThatThrownBy(() -> qualifierWithQualifierFormat("(".repeat(50_000)))
                .hasMessageContaining("200 deep");
        assertThatThrownBy(() -> qualifierWithQualifierFormat(" ".repeat(100_001)))
                .hasMessageContaining("100000");
    }
}
