package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOValidationException;
import java.math.BigDecimal;
import java.util.List;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class SavingTest extends ShopExamples {
    // @start save
    /** Returns what is wrong, or nothing if the track was saved. */
    List<String> edit(long trackId, String name, BigDecimal price) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, trackId).orElseThrow();
            track.setName(name);
            track.setUnitPrice(price);
            ec.saveChanges();
            return List.of();
        } catch (EOValidationException invalid) {
            return invalid.problems().stream()
                    .map(problem -> problem.key() + " " + problem.message())
                    .toList();
        } finally {
            ec.unlock();
        }
    }
    // @end

    @Test
    void aSaveReportsAllProblemsOrStores() {
        assertThat(edit(1, null, new BigDecimal("-1")))
                .containsExactlyInAnyOrder("name needs a value", "unitPrice cannot be negative");
        assertThat(edit(1, "Committed", BigDecimal.ONE)).isEmpty();
        assertThat(stored("select name from track where id = 1")).isEqualTo("Committed");
    }

    @Test
    void aHookSetsADefault(EOEditingContext ec) {
        assertThat(ec.createAndInsertInstance(Track.class).plays()).isZero();
    }

    @Test
    void aGroupIsOneStepToUndo(EOEditingContext ec) {
        Track track = track(ec, 1);
        // @start undo
        ec.setLevelsOfUndo(20);
        ec.undoGroup(() -> {
            track.setName("Committed");
            track.setUnitPrice(BigDecimal.TEN);
        });
        ec.undo(); // takes back both edits
        // @end

        assertThat(ec.hasChanges()).isFalse();
        assertThat(ec.redo()).isTrue();
        assertThat(track.name()).isEqualTo("Committed");
    }
}
