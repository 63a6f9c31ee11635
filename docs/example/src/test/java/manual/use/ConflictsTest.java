package manual.use;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class ConflictsTest extends ShopExamples {
    // @start retry
    void countPlay(long trackId) {
        EOEditingContext ec = stack.newEditingContext();
        ec.saveWithRetries(5, () -> {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, trackId).orElseThrow();
            track.setPlays(track.plays() + 1);
        });
    }
    // @end

    @Test
    void aRetryAddsToTheOtherWrite() {
        countPlay(1);
        EOEditingContext reader = stack.newEditingContext();
        reader.withLock(() -> track(reader, 1)); // Fills the cache, which the next line makes stale.
        eo.sql("update track set plays = 10, version = version + 1 where id = 1");

        countPlay(1);

        assertThat(stored("select plays from track where id = 1")).isEqualTo(11);
    }

    // @start form
    record Form(long trackId, String name, String token) {}

    Form show(long trackId) {
        EOEditingContext ec = stack.newEditingContext();
        return ec.withLock(() -> {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, trackId).orElseThrow();
            return new Form(trackId, track.name(), track.baselineToken());
        });
    }

    void submit(Form form) {
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            Track track =
                    ec.objectWithPrimaryKeyValue(Track.class, form.trackId()).orElseThrow();
            ec.refreshObject(track); // the cached row may be older than the token
            ec.expectBaseline(track, form.token());
            track.setName(form.name());
            ec.saveChanges(); // conflicts unless the row is still as the form showed it
        });
    }
    // @end

    @Test
    void theSecondOfTwoFormsConflicts() {
        String token = show(1).token();
        submit(new Form(1, "Mine", token));

        assertThatThrownBy(() -> submit(new Form(1, "No, Mine", token))).isInstanceOf(EOOptimisticLockException.class);
        assertThat(show(1).name()).isEqualTo("Mine");
    }

    @Test
    void aRowLockRefreshes(EOEditingContext ec) {
        Track track = track(ec, 1);
        elsewhere(1, theirs -> theirs.setPlays(7));
        // @start lock
        ec.lockObject(track); // SELECT ... FOR UPDATE
        track.setPlays(track.plays() + 1);
        ec.saveChanges(); // commits, which releases the row
        // @end

        assertThat(stored("select plays from track where id = 1")).isEqualTo(8);
        assertThat(eo.connectionsInUse()).isZero();
    }
}
