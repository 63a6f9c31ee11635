package manual.learn;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EODialect;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import java.util.List;
import manual.fixture.Album;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

/** The EO half of the page. {@code jpa.FromJpaTest} has the other. */
class FromJpaTest extends ShopExamples {
    @Test
    void maps() {
        EOModel.Builder builder = EOModel.builder("Shop").entity("Track", e -> {
            e.primaryKey("id", Long.class);
            e.toOne("album", "Album");
        });
        // @start mapping
        builder.entity(Album.class, Album::new, e -> {
            e.primaryKey("id", Long.class);
            e.attribute("title", String.class).width(160).required();
            e.version("version");
            e.toMany("tracks", "Track", "album").ownsDestination();
        });
        // @end

        assertThat(EOModelGroup.build(builder).ddl(EODialect.H2))
                .anyMatch(sql -> sql.contains("varchar(160) not null"));
    }

    @Test
    void inserts() {
        // @start insert
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            Album album = ec.objectWithPrimaryKeyValue(Album.class, 1).orElseThrow();
            Track track = ec.createAndInsertInstance(Track.class);
            track.setName("Snapshot of You");
            track.setAlbum(album); // album.tracks() follows
            ec.saveChanges();
        });
        // @end

        assertThat(stored("select album_id from track where name = 'Snapshot of You'"))
                .isEqualTo(1L);
    }

    @Test
    void queries(EOEditingContext ec) {
        // @start query
        List<Track> tracks = ec.objectsWithFetchSpecification(EOFetchSpecification.of(Track.class)
                .where(Track.ALBUM.dot(Album.TITLE).eq("Phantoms"))
                .orderBy(Track.NAME.ascending())
                .prefetch("album")
                .limit(50));
        // @end

        assertThat(tracks).extracting(Track::name).containsExactly("Roll Me Back", "Uncommitted");
    }

    @Test
    void editsAndDeletes(EOEditingContext ec) {
        // @start edit
        ec.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow().setName("Committed");
        ec.deleteObject(ec.objectWithPrimaryKeyValue(Track.class, 2).orElseThrow());
        ec.saveChanges();
        // @end

        assertThat(stored("select name from track where album_id = 1")).isEqualTo("Committed");
    }

    @Test
    void retries(EOEditingContext ec) {
        Track track = track(ec, 1);
        elsewhere(1, theirs -> theirs.setPlays(7));
        // @start retry
        ec.saveWithRetries(5, () -> track.setPlays(track.plays() + 1));
        // @end

        assertThat(stored("select plays from track where id = 1")).isEqualTo(8);
        assertThat(stack.counters().conflicts()).isEqualTo(1);
    }
}
