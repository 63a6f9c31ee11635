package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOProjection;
import eo.control.EOQualifier;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class FetchingTest extends ShopExamples {
    // @start query
    List<String> trackListOf(String artistName) {
        EOFetchSpecification<Track> byArtist = EOFetchSpecification.of(Track.class)
                .where(EOQualifier.qualifierWithQualifierFormat("album.artist.name = %@", artistName))
                .orderBy(Track.NAME.ascending())
                .prefetch("album")
                .limit(50);

        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            return ec.objectsWithFetchSpecification(byArtist).stream()
                    .map(track -> track.name() + " (" + track.album().title() + ")")
                    .toList();
        } finally {
            ec.unlock();
        }
    }
    // @end

    @Test
    void aQueryWithAPrefetchTakesTwoStatements() {
        eo.assertStatementCount(
                2,
                () -> assertThat(trackListOf("Dirty Read"))
                        .containsExactly("Roll Me Back (Phantoms)", "Uncommitted (Phantoms)"));
    }

    @Test
    void findsByKey(EOEditingContext ec) {
        // @start key
        Optional<Track> track = ec.objectWithPrimaryKeyValue(Track.class, 3);
        // @end

        assertThat(track.map(Track::name)).hasValue("Your Turn");
    }

    @Test
    void countsAndSums(EOEditingContext ec) {
        // @start values
        EOFetchSpecification<Track> tracks = EOFetchSpecification.of(Track.class);
        long count = ec.countWithFetchSpecification(tracks);

        EOProjection title = EOProjection.value("album.title");
        EOProjection price = EOProjection.sum("unitPrice");
        List<Map<String, Object>> albumPrices = ec.rawRowsWithFetchSpecification(tracks, title, price);

        assertThat(albumPrices).contains(Map.of("album.title", "Phantoms", "sum(unitPrice)", new BigDecimal("2.28")));
        // @end
        assertThat(albumPrices).hasSize(2);
        assertThat(count).isEqualTo(5);
    }

    @Test
    void pagesAndStreams(EOEditingContext ec) {
        // @start pages
        EOFetchSpecification<Track> byName =
                EOFetchSpecification.of(Track.class).orderBy(Track.NAME.ascending());

        List<Track> first = ec.objectsWithFetchSpecification(byName.limit(2));
        Track last = first.get(first.size() - 1);
        List<Track> second = ec.objectsWithFetchSpecification(byName.after(last).limit(2));
        // @end
        // @start stream
        long plays =
                ec.streamWithFetchSpecification(byName).mapToLong(Track::plays).sum();
        // @end

        assertThat(second).extracting(Track::name).containsExactly("Starving", "Uncommitted");
        assertThat(plays).isEqualTo(60);
    }
}
