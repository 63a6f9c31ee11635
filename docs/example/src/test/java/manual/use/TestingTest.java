package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.test.EOExtension;
import manual.fixture.Album;
import manual.fixture.Shop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

// @start test
class TestingTest {
    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(Shop.MODEL);

    @Test
    void readsAllAlbumsWithTwoStatements(EOEditingContext ec) {
        eo.sql("insert into artist (id, name) values (1, 'Dirty Read'), (2, 'The Mutexes')");
        eo.sql("insert into album (id, title, artist_id) values (1, 'Phantoms', 1), (2, 'Live Lock', 2)");
        EOFetchSpecification<Album> albums = EOFetchSpecification.of(Album.class);

        eo.assertStatementCount(
                2,
                () -> assertThat(ec.objectsWithFetchSpecification(albums))
                        .extracting(album -> album.valueForKeyPath("artist.name"))
                        .containsExactlyInAnyOrder("Dirty Read", "The Mutexes"));
    }
}
// @end
