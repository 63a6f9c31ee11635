package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class BulkChangesTest extends ShopExamples {
    // @start update
    int discountUnplayedTracks() {
        EOFetchSpecification<Track> unplayed =
                EOFetchSpecification.of(Track.class).where(Track.PLAYS.eq(0));

        EOEditingContext ec = stack.newEditingContext();
        return ec.withLock(() -> ec.bulkChanges().update(unplayed, Map.of("unitPrice", new BigDecimal("0.29"))));
    }
    // @end

    @Test
    void anUpdateCommitsAndAdvancesVersions() {
        assertThat(discountUnplayedTracks()).isEqualTo(2);
        assertThat(stored("select count(*) from track where unit_price = 0.29 and version = 2"))
                .isEqualTo(2L);
    }

    @Test
    void deletesAndUpserts(EOEditingContext ec) {
        EOFetchSpecification<Track> unplayed =
                EOFetchSpecification.of(Track.class).where(Track.PLAYS.eq(0));
        // @start others
        ec.bulkChanges().delete(unplayed);

        List<Map<String, Object>> artists = List.of(Map.of("name", "Dirty Read"), Map.of("name", "Orphan Rows"));
        ec.bulkChanges().upsert("Artist", List.of("name"), artists); // matches rows by their unique name
        // @end

        assertThat(stored("select count(*) from track")).isEqualTo(3L);
        assertThat(stored("select count(*) from artist")).isEqualTo(3L);
    }
}
