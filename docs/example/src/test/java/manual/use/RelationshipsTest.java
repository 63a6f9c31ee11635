package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import manual.fixture.Album;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class RelationshipsTest extends ShopExamples {
    @Test
    void settingOneSideSetsTheOther() {
        // @start move
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow();
            Album from = track.album();
            Album to = ec.objectWithPrimaryKeyValue(Album.class, 2).orElseThrow();

            track.setAlbum(to);

            assertThat(from.tracks()).doesNotContain(track);
            assertThat(to.tracks()).contains(track);
            ec.saveChanges();
        });
        // @end

        assertThat(stored("select album_id from track where id = 1")).isEqualTo(2L);
    }

    @Test
    void aLoopMayDeleteMembers(EOEditingContext ec) {
        Album album = album(ec, 2);
        // @start loop
        for (Track track : album.tracks()) {
            if (track.plays() == 0) {
                ec.deleteObject(track);
            }
        }
        // @end

        assertThat(album.tracks()).extracting(Track::name).containsExactlyInAnyOrder("Your Turn", "Spin Me Round");
    }

    @Test
    void anOrderedListKeepsItsOrder() {
        EOModel model = EOModel.builder("Lists")
                .entity("Track", e -> e.primaryKey("id", Long.class))
                .entity("Playlist", e -> {
                    e.primaryKey("id", Long.class);
                    // @start ordered
                    e.manyToMany("tracks", "Track", "playlist_track").orderedBy("position");
                    // @end
                })
                .build();
        try (EOStack lists =
                EOStack.builder().model(model).dataSource(eo.dataSource()).build()) {
            lists.createSchema();
            EOEditingContext ec = lists.newEditingContext();
            ec.saveWithRetries(
                    1,
                    () -> ec.createAndInsertInstance("Playlist")
                            .takeValueForKey(
                                    Stream.of(3, 1, 2)
                                            .map(id -> ec.objectWithPrimaryKeyValue("Track", id)
                                                    .orElseThrow())
                                            .toList(),
                                    "tracks"));
        }

        assertThat(eo.sql("select track_id from playlist_track order by position"))
                .containsExactly(List.of(3L), List.of(1L), List.of(2L));
    }

    @Test
    void clearingALinkKeepsASharedColumn() {
        Consumer<EOEntity.Builder> keyedByTenant = e -> {
            e.primaryKey("tenantId", Integer.class);
            e.primaryKey("id", Integer.class);
        };
        EOModel model = EOModel.builder("Tasks")
                .entity("Team", keyedByTenant)
                .entity("Project", keyedByTenant)
                .entity("Task", e -> {
                    e.primaryKey("id", Long.class);
                    // @start shared
                    e.attribute("tenantId", Integer.class).required();
                    e.attribute("teamId", Integer.class);
                    e.attribute("projectId", Integer.class);
                    e.toOne("team", "Team").foreignKey("tenantId", "teamId");
                    e.toOne("project", "Project").foreignKey("tenantId", "projectId");
                    // @end
                })
                .build();
        try (EOStack tasks =
                EOStack.builder().model(model).dataSource(eo.dataSource()).build()) {
            tasks.createSchema();
            eo.sql("insert into team (tenant_id, id) values (9, 1)");
            eo.sql("insert into project (tenant_id, id) values (9, 2)");
            eo.sql("insert into task (id, tenant_id, team_id, project_id) values (1, 9, 1, 2)");
            EOEditingContext ec = tasks.newEditingContext();
            ec.saveWithRetries(
                    1,
                    () -> ec.objectWithPrimaryKeyValue("Task", 1).orElseThrow().takeValueForKey(null, "team"));
        }

        assertThat(eo.sql("select tenant_id, project_id from task where team_id is null"))
                .containsExactly(List.of(9, 2));
    }

    @Test
    void twoAlbumsSwapTheirTracks(EOEditingContext ec) {
        Album first = album(ec, 1);
        Album second = album(ec, 2);
        // @start swap
        List<Track> ofFirst = List.copyOf(first.tracks());
        first.takeValueForKey(second.tracks(), "tracks");
        second.takeValueForKey(ofFirst, "tracks");
        // @end

        assertThat(first.tracks()).hasSize(3);
        assertThat(second.tracks()).hasSize(2);
    }
}
