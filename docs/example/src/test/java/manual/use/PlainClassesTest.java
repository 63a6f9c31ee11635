package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOPlainContext;
import eo.control.EOPlainMapping;
import java.util.ArrayList;
import java.util.List;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;

class PlainClassesTest extends ShopExamples {
    // @start classes
    static class Artist {
        String name;
        List<Album> albums = new ArrayList<>();
        transient int albumCount;
    }

    static class Album {
        String title;
        Artist artist;
    }
    // @end

    @Test
    void aSaveFindsWhatChanged(EOEditingContext ec) {
        // @start use
        EOPlainMapping mapping = EOPlainMapping.of(Artist.class, Album.class)
                .afterFetch(Artist.class, fetched -> fetched.albumCount = fetched.albums.size());
        EOPlainContext plain = new EOPlainContext(ec, mapping);

        Artist artist = plain.fetch(
                        Artist.class, EOFetchSpecification.of("Artist").limit(1))
                .get(0);
        // @end
        assertThat(artist.albumCount).isEqualTo(1);
        // @start use
        Album album = new Album();
        album.title = "Serializable";
        artist.albums.add(album);
        plain.saveChanges(); // inserts the album, and sets album.artist
        // @end

        assertThat(album.artist).isSameAs(artist);
        assertThat(stored("select artist_id from album where title = 'Serializable'"))
                .isEqualTo(1L);
    }
}
