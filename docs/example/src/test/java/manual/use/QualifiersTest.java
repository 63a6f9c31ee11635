package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import manual.fixture.Album;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class QualifiersTest extends ShopExamples {
    // @start format
    static final EOQualifier BARGAIN =
            EOQualifier.qualifierWithQualifierFormat("unitPrice < %@ and album.title like 'Ph*'", BigDecimal.ONE);

    List<Track> storedBargains(EOEditingContext ec) {
        return ec.objectsWithFetchSpecification(
                EOFetchSpecification.of(Track.class).where(BARGAIN));
    }

    List<Track> bargainsOn(Album album) {
        return BARGAIN.filter(album.tracks());
    }
    // @end

    @Test
    void sqlAndMemoryAgree(EOEditingContext ec) {
        assertThat(storedBargains(ec))
                .isEqualTo(bargainsOn(album(ec, 1)))
                .extracting(Track::name)
                .containsExactly("Uncommitted");
    }

    @Test
    void typedKeysMakeQualifiers(EOEditingContext ec) {
        // @start typed
        EOQualifier cheap = Track.UNIT_PRICE.lt(BigDecimal.ONE);
        EOQualifier bargain = cheap.and(Track.ALBUM.dot(Album.TITLE).like("Ph*"));
        // @end

        assertThat(namesOf(ec, bargain)).containsExactly("Uncommitted");
    }

    @Test
    void anUnboundVariableDropsItsClause(EOEditingContext ec) {
        // @start variables
        EOQualifier search = EOQualifier.qualifierWithQualifierFormat("name like $name and plays >= $plays");
        EOQualifier byNameAlone = search.qualifierWithBindings(Map.of("name", "S*"), false);
        // @end

        assertThat(namesOf(ec, byNameAlone)).containsExactlyInAnyOrder("Starving", "Spin Me Round");
    }

    private static List<String> namesOf(EOEditingContext ec, EOQualifier qualifier) {
        return ec
                .objectsWithFetchSpecification(
                        EOFetchSpecification.of(Track.class).where(qualifier))
                .stream()
                .map(Track::name)
                .toList();
    }
}
