package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOConverter;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import manual.fixture.Album;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;

class ModellingTest extends ShopExamples {
    // @start converter
    record Isrc(String code) {}

    static final EOConverter<Isrc, String> ISRC = new EOConverter<>(Isrc.class, String.class, Isrc::code, Isrc::new);
    // @end

    @Test
    void anEntityHasGenericRecordsOrAClass(EOEditingContext ec) {
        // @start objects
        EOEnterpriseObject artist = ec.createAndInsertInstance("Artist");
        artist.takeValueForKey("Orphan Rows", "name");

        Album album = ec.createAndInsertInstance(Album.class);
        album.setTitle("Cascade");
        album.takeValueForKey(artist, "artist");
        // @end
        ec.saveChanges();

        assertThat(stored("select name from artist a join album on artist_id = a.id where title = 'Cascade'"))
                .isEqualTo("Orphan Rows");
    }

    @Test
    void theGlobalIdHasTheHiddenKey(EOEditingContext ec) {
        Album album = album(ec, 2);
        // @start key
        long id = (Long) album.globalID().keyValues().get(0);
        // @end

        assertThat(id).isEqualTo(2);
    }

    @Test
    void aConverterStoresAClassOfYourOwn() {
        EOModel model = EOModel.builder("Codes")
                .entity("Recording", e -> {
                    e.primaryKey("id", Long.class);
                    // @start converted
                    e.attribute("isrc", ISRC).width(12);
                    // @end
                })
                .build();
        try (EOStack codes =
                EOStack.builder().model(model).dataSource(eo.dataSource()).build()) {
            codes.createSchema();
            EOEditingContext ec = codes.newEditingContext();
            ec.saveWithRetries(
                    1, () -> ec.createAndInsertInstance("Recording").takeValueForKey(new Isrc("X1"), "isrc"));
        }

        assertThat(stored("select isrc from recording")).isEqualTo("X1");
    }
}
