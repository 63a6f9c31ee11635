package manual.use;

import static org.junit.jupiter.api.Assertions.assertEquals;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.test.EOExtension;
import java.util.HashSet;
import java.util.Set;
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
        Set<Object> artists = new HashSet<>();

        eo.assertStatementCount(2, () -> {
            for (Album album : ec.objectsWithFetchSpecification(albums)) {
                artists.add(album.valueForKeyPath("artist.name"));
            }
        });

        assertEquals(Set.of("Dirty Read", "The Mutexes"), artists);
    }
}
// @end
