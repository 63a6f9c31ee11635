package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class ChildContextsTest extends ShopExamples {
    // @start draft
    void rename(EOEditingContext ec, Track track, String name, boolean confirmed) {
        try (EOEditingContext draft = new EOEditingContext(ec)) {
            Track copy = draft.localInstanceOfObject(track);
            copy.setName(name);
            if (confirmed) {
                draft.saveChanges(); // into ec, and not yet into the database
            }
        }
        ec.saveChanges();
    }
    // @end

    @Test
    void onlyAConfirmedDraftIsStored(EOEditingContext ec) {
        rename(ec, track(ec, 1), "Dropped", false);
        assertThat(stored("select name from track where id = 1")).isEqualTo("Uncommitted");

        rename(ec, track(ec, 1), "Kept", true);
        assertThat(stored("select name from track where id = 1")).isEqualTo("Kept");
    }
}
