package manual.use;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOResolution;
import java.util.List;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class MergePoliciesTest extends ShopExamples {
    @Test
    void disjointEditsBothStay() {
        // @start disjoint
        EOEditingContext mine = stack.newEditingContext();
        EOEditingContext theirs = stack.newEditingContext();
        mine.setMergePolicy(EOMergePolicy.DISJOINT);

        mine.withLock(() -> {
            Track track = mine.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow();
            track.setName("Committed");
        });
        theirs.withLock(() -> {
            Track track = theirs.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow();
            track.setPlays(7);
            theirs.saveChanges();
        });
        mine.withLock(mine::saveChanges); // the row has the new name, and 7 plays
        // @end

        assertThat(eo.sql("select name, plays from track where id = 1")).containsExactly(List.of("Committed", 7));
    }

    @Test
    void aResolverDecidesByEntity(EOEditingContext ec) {
        // @start resolver
        ec.setMergePolicy(conflict -> conflict.globalID().entityName().equals("Track")
                ? EOMergePolicy.DISJOINT.resolve(conflict)
                : EOResolution.refuse());
        // @end
        track(ec, 1).setName("Committed");
        elsewhere(1, theirs -> theirs.setPlays(7));
        ec.saveChanges();
        assertThat(track(ec, 1).plays()).isEqualTo(7);

        album(ec, 1).setTitle("Ghosts");
        eo.sql("update album set artist_id = 2 where id = 1");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }
}
