package manual;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.EOExtension;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test the shop with two albums and five tracks. */
public abstract class ShopExamples {
    @RegisterExtension
    protected final EOExtension eo;

    protected EOStack stack;

    protected ShopExamples() {
        this(EOExtension.forModel(Shop.MODEL));
    }

    protected ShopExamples(EOExtension eo) {
        this.eo = eo;
    }

    @BeforeEach
    final void fill() {
        stack = eo.stack();
        eo.sql("insert into genre (id, name) values (1, 'Rock'), (2, 'Jazz')");
        eo.sql("insert into artist (id, name) values (1, 'Dirty Read'), (2, 'The Mutexes')");
        eo.sql("insert into album (id, title, artist_id) values (1, 'Phantoms', 1), (2, 'Hold and Wait', 2)");
        eo.sql("""
                insert into track (id, name, unit_price, plays, version, album_id, genre_id) values
                (1, 'Uncommitted', 0.99, 0, 1, 1, 1),
                (2, 'Roll Me Back', 1.29, 30, 1, 1, 1),
                (3, 'Your Turn', 0.99, 20, 1, 2, 2),
                (4, 'Starving', 0.49, 0, 1, 2, 2),
                (5, 'Spin Me Round', 1.99, 10, 1, 2, 2)""");
    }

    protected static Track track(EOEditingContext ec, long id) {
        return ec.objectWithPrimaryKeyValue(Track.class, id).orElseThrow();
    }

    protected static Album album(EOEditingContext ec, long id) {
        return ec.objectWithPrimaryKeyValue(Album.class, id).orElseThrow();
    }

    /** Edits a track in another context, and saves. */
    protected final void elsewhere(long trackId, Consumer<Track> edit) {
        EOEditingContext other = stack.newEditingContext();
        other.saveWithRetries(1, () -> edit.accept(track(other, trackId)));
    }

    /** The one value that a query finds in the database. */
    protected final Object stored(String query) {
        List<List<Object>> rows = eo.sql(query);
        assertThat(rows).hasSize(1);
        return rows.get(0).get(0);
    }
}
