package eo.test.conflict;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.control.EOConflict;
import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import eo.control.EOResolution;
import eo.test.fixture.RangesCase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What tokens and versions vouch for, and what a resolver is shown. */
class TokensAndResolversTest extends RangesCase {
    @Test
    void aTokenThatDoesNotMatchNamesOurSideAndSuspectsOurCopy(EOEditingContext ec) {
        Range range = range(ec, 1);
        ec.deleteObject(range(ec, 2));
        sql("update span set high = 5, version = 2");
        List.of(range, (Range) ec.deletedObjects().get(0)).forEach(each -> ec.expectBaseline(each, "other"));
        assertThat(catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                        .conflicts())
                .extracting(conflict -> conflict.ours().isPresent())
                .containsExactly(true, false);
        ec.revert();
        assertThat(range.valueForKey("high")).isEqualTo(5);
    }

    @Test
    void aTokenCoversEachValueAndEachLinkToANewObject(EOEditingContext ec) {
        Range range = range(ec, 1);
        List<String> tokens = new ArrayList<>();
        for (Runnable edit : List.<Runnable>of(
                () -> {},
                () -> range.takeValueForKey("null", "name"),
                () -> range.takeValueForKey(null, "name"),
                () -> range.takeValueForKey(null, "group"),
                () -> range.takeValueForKey(insert(ec, "Group"), "group"),
                () -> range.takeValueForKey(insert(ec, "Group"), "group"))) {
            edit.run();
            tokens.add(range(new EOEditingContext(ec), 1).baselineToken());
        }
        assertThat(tokens).doesNotHaveDuplicates();
    }

    @Test
    void aVersionAtTheEndOfItsRangeStartsAgain(EOEditingContext ec) {
        sql("update span set version = 32767");
        range(ec, 1).takeValueForKey(1, "low");
        ec.saveChanges();
        assertThat(rows("select version from span where id = 1")).isEqualTo("1");
    }

    @Test
    void aResolverSeesWhatARuleWouldDoAndSetsOnlyWhatCanBeSet(EOEditingContext ec) {
        List<EOConflict> seen = new ArrayList<>();
        ec.setMergePolicy(conflict -> {
            seen.add(conflict);
            return EOResolution.ours().with(seen.size() == 1 ? "version" : "low", 2);
        });
        range(ec, 1).takeValueForKey(1, "low");
        peerSets("Range", 1, "high", 9);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("cannot be set here");
        ec.saveChanges();
        ec.deleteObject(find(ec, "Group", 1));
        peerSets("Range", 1, "high", 8);
        ec.saveChanges();
        assertThat(seen).extracting(conflict -> conflict.ours().isPresent()).containsExactly(true, true, false);
        assertThat(eo.stack().counters().conflicts()).isEqualTo(3);
        assertThat(rows("select id from span")).isEmpty();
    }
}
