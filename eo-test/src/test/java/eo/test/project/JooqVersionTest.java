package eo.test.project;

import static org.assertj.core.api.Assertions.assertThat;

import org.jooq.Constants;
import org.junit.jupiter.api.Test;

class JooqVersionTest {
    /** The compiler copies the constant, and reflection reads the jar's. */
    @Test
    void theSuiteIsCompiledForTheOldestAndRunsOnTheOneAskedFor() throws ReflectiveOperationException {
        assertThat(Constants.VERSION).startsWith("3.19.");
        assertThat(Constants.class.getField("VERSION").get(null))
                .isEqualTo(System.getProperty("eo.jooq", Constants.VERSION));
    }
}
