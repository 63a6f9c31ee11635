package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOLockScope;
import eo.control.EOObjectStoreCoordinator;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class LockingTest extends ShopExamples {
    // @start request
    String nameOf(long trackId) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            Track track = ec.objectWithPrimaryKeyValue(Track.class, trackId).orElseThrow();
            return track.name(); // return values, since the track is of no use without the lock
        } finally {
            ec.unlock();
        }
    }
    // @end

    @Test
    void aRequestLeavesNoLock() {
        assertThat(nameOf(1)).isEqualTo("Uncommitted");
        assertThat(stack.lockReport().locks()).isEmpty();
    }

    @Test
    void anotherSaveArrivesInTheNextHold() {
        EOEditingContext ec = stack.newEditingContext();
        // @start holds
        ec.withLock(() -> {
            Track track = track(ec, 1);
            elsewhere(1, theirs -> theirs.setName("Committed")); // another context saves
            assertThat(track.name()).isEqualTo("Uncommitted");
        });
        ec.withLock(() -> {
            assertThat(track(ec, 1).name()).isEqualTo("Committed");
        });
        // @end
    }

    @Test
    void contextsShareACoordinator() {
        // @start coordinator
        EOObjectStoreCoordinator coordinator = stack.newCoordinator(EOLockScope.PER_OPERATION);
        EOEditingContext one = new EOEditingContext(coordinator);
        EOEditingContext other = new EOEditingContext(coordinator);
        // @end

        one.withLock(() ->
                assertThat(other.perform(() -> track(other, 1).name()).join()).isEqualTo("Uncommitted"));
    }
}
