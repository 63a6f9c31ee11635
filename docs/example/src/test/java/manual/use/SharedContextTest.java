package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOSharedEditingContext;
import java.util.ArrayList;
import java.util.List;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class SharedContextTest extends ShopExamples {
    @Test
    void contextsUseTheSharedInstances() {
        // @start bind
        EOSharedEditingContext shared = stack.sharedEditingContext();
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Genre"), "all");

        List<EOEnterpriseObject> genres = shared.objectsByEntityName().get("Genre"); // no lock, and no SQL

        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow();
            track.takeValueForKey(genres.get(1), "genre");
            ec.saveChanges();
        });
        // @end

        assertThat(stored("select g.name from track t join genre g on genre_id = g.id where t.id = 1"))
                .isEqualTo(genres.get(1).valueForKey("name"));
        assertThat(ec.withLock(() -> track(ec, 1).valueForKey("genre"))).isSameAs(genres.get(1));
    }

    @Test
    void anEditReachesTheSharedContext() {
        EOSharedEditingContext shared = stack.sharedEditingContext();
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Genre"), "all");
        EOEnterpriseObject genre = shared.objectWithPrimaryKeyValue("Genre", 1).orElseThrow();
        // @start edit
        EOEditingContext ec = stack.newEditingContext();
        ec.setSharedEditingContext(null);
        ec.withLock(() -> {
            ec.localInstanceOfObject(genre).takeValueForKey("Blues", "name");
            ec.saveChanges();
        });
        shared.awaitRefresh(); // only if you need to see it there at once
        // @end

        // @start read
        List<Object> names = new ArrayList<>();
        shared.lockForReading();
        try {
            shared.objectsByEntityName().get("Genre").forEach(each -> names.add(each.valueForKey("name")));
        } finally {
            shared.unlockForReading();
        }
        // @end
        assertThat(names).containsExactlyInAnyOrder("Blues", "Jazz");
    }
}
