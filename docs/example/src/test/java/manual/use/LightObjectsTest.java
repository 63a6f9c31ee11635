package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import java.util.List;
import java.util.Map;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class LightObjectsTest extends ShopExamples {
    // @start records
    record AlbumRow(String title) {}

    record TrackRow(EOGlobalID globalID, String name, AlbumRow album) {}

    List<TrackRow> trackRows() {
        EOFetchSpecification<Track> byName =
                EOFetchSpecification.of(Track.class).orderBy(Track.NAME.ascending());

        EOEditingContext ec = stack.newEditingContext();
        return ec.withLock(() -> ec.recordsWithFetchSpecification(byName, TrackRow.class));
    }
    // @end

    @Test
    void recordsTakeOneStatement() {
        eo.assertStatementCount(
                1,
                () -> assertThat(trackRows())
                        .hasSize(5)
                        .startsWith(
                                new TrackRow(EOGlobalID.of("Track", 2L), "Roll Me Back", new AlbumRow("Phantoms"))));
    }

    @Test
    void copiesShowUnsavedEdits(EOEditingContext ec) {
        Track track = track(ec, 1);
        track.setName("Committed");
        // @start copies
        TrackRow row = track.detachedCopy(TrackRow.class);
        Map<String, Object> values = track.detachedCopy();
        // @end

        assertThat(row.name()).isEqualTo("Committed");
        assertThat(values).containsEntry("album", EOGlobalID.of("Album", 1L));
    }

    @Test
    void aNarrowEntityAdvancesTheVersion() {
        EOModel.Builder builder = EOModel.builder("Narrow").entity("Track", e -> {
            e.primaryKey("id", Long.class);
            e.attribute("name", String.class);
            e.version("version");
        });
        // @start narrow
        builder.entity("TrackName", e -> {
            e.table("track").primaryKey("id", Long.class);
            e.attribute("name", String.class);
        });
        // @end
        try (EOStack narrow = EOStack.builder()
                .model(builder.build())
                .dataSource(eo.dataSource())
                .build()) {
            EOEditingContext ec = narrow.newEditingContext();
            ec.saveWithRetries(
                    1,
                    () -> ec.objectWithPrimaryKeyValue("TrackName", 1)
                            .orElseThrow()
                            .takeValueForKey("Committed", "name"));
        }

        assertThat(eo.sql("select name, version from track where id = 1")).containsExactly(List.of("Committed", 2L));
    }
}
