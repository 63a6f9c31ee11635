package eo.test.random;

import static org.assertj.core.api.Assertions.assertThat;

import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.internal.ScratchSchema;
import eo.test.random.oracle.Schema;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.event.Level;

/**
 * Random work by a family of contexts and its peers, checked against a model in memory. A failure comes with its seed
 * and a short script. The properties {@code eo.seed} and {@code eo.scripts} set the first seed and the number of
 * scripts for each model, to play one again or to search further.
 */
class RandomWorkTest {
    private static final int SHORT_RUN = 30;

    static List<Schema> schemas() {
        return Schemas.all();
    }

    static Stream<Arguments> databasesAndSchemas() {
        return Database.configured()
                .flatMap(database -> schemas().stream().map(schema -> Arguments.of(database, schema)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("schemas")
    @Timeout(600)
    void nothingIsLost(Schema schema) throws SQLException {
        play(Database.H2, schema, 0, SHORT_RUN);
    }

    @Tag("long")
    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("databasesAndSchemas")
    @Timeout(600)
    void nothingIsLostOnAnyDatabase(Database database, Schema schema) throws SQLException {
        play(database, schema, SHORT_RUN, database == Database.H2 ? 100 : 15);
    }

    @SuppressWarnings("try") // The log only keeps out the asynchronous saves that are meant to fail.
    private static void play(Database database, Schema schema, long firstSeed, int usualCount) throws SQLException {
        long first = Long.getLong("eo.seed", firstSeed);
        int count = Integer.getInteger("eo.scripts", usualCount);
        try (EOLogCapture log = EOLogCapture.of("eo.control.EOEditingContext", Level.ERROR);
                ScratchSchema scratch = new ScratchSchema(database.url().orElse(null));
                Search search = new Search(schema, scratch.url)) {
            for (int i = 0; i < count; i++) {
                search.check(first + i);
            }
            assertThat(search.undecided())
                    .as("scripts that the oracle could not follow to their end")
                    .isLessThanOrEqualTo(3 + count / 5);
        }
    }
}
