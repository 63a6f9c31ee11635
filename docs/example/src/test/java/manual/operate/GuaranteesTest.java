package manual.operate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import java.util.function.IntConsumer;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class GuaranteesTest extends ShopExamples {
    @Test
    void onlyAValueFromThisHoldIsChecked() {
        // @start holds
        EOEditingContext ec = stack.newEditingContext();
        Track track =
                ec.withLock(() -> ec.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow());
        EOEditingContext other = stack.newEditingContext();
        IntConsumer saveElsewhere = plays -> other.saveWithRetries(
                1, () -> other.localInstanceOfObject(track).setPlays(plays));

        // Safe: the value is read and written in one hold.
        ec.withLock(() -> {
            int plays = track.plays();
            saveElsewhere.accept(100);
            track.setPlays(plays + 1);
            assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
            ec.revert();
        });

        // Not safe: the value is carried in a variable from one hold to the next.
        int earlier = ec.withLock(track::plays);
        saveElsewhere.accept(200);
        ec.withLock(() -> {
            track.setPlays(earlier + 1); // the track has caught up with 200, so this counts as replacing it
            ec.saveChanges();
        });
        // @end

        assertThat(stored("select plays from track where id = 1")).isEqualTo(101);
    }

    @Test
    void whatYourOwnSqlChangedIsEditedAfterItIsRead(EOEditingContext ec) {
        Track track = changedByCommittedSql(ec);
        track.setPlays(track.plays() + 1);
        ec.saveChanges();

        assertThat(stored("select plays from track where id = 1")).isEqualTo(8);
    }

    @Test
    void whatYourOwnSqlChangedIsEditedAfterARefresh(EOEditingContext ec) {
        Track track = changedByCommittedSql(ec);
        ec.refreshObject(track);
        track.setPlays(9);
        ec.saveChanges();

        assertThat(stored("select plays from track where id = 1")).isEqualTo(9);
    }

    @Test
    void whatYourOwnSqlChangedIsNotOverwrittenUnread(EOEditingContext ec) {
        changedByCommittedSql(ec).setPlays(9);

        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void whatYourOwnSqlChangedIsNotDeletedUnread(EOEditingContext ec) {
        ec.deleteObject(changedByCommittedSql(ec));

        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void yourOwnSqlShowsOnlyOnceItIsCommitted(EOEditingContext ec) {
        Track track = readAndThenChangedBySql(ec);
        assertThat(track.plays()).isZero();
        track.setPlays(1);

        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    private static Track changedByCommittedSql(EOEditingContext ec) {
        Track track = readAndThenChangedBySql(ec);
        ec.saveChanges();
        return track;
    }

    private static Track readAndThenChangedBySql(EOEditingContext ec) {
        Track track = track(ec, 1);
        assertThat(track.plays()).isZero();
        EODatabaseContext.registeredDatabaseContextForModel("Shop", ec)
                .dsl(ec)
                .execute("update track set plays = 7, version = version + 1 where id = 1");
        return track;
    }
}
