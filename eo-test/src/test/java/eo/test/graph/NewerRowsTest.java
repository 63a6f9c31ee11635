package eo.test.graph;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.test.fixture.RangesCase;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What becomes of lists, children and steps to undo when a context learns of a newer row. */
@SuppressWarnings("FutureReturnValueIgnored") // A later wait covers the earlier writes.
class NewerRowsTest extends RangesCase {
    @Test
    void aConflictOrAQueryThatShowsAMoveRefreshesTheNewOwnersList(EOEditingContext ec) {
        EOEnterpriseObject second = find(ec, "Group", 2);
        assertThat(many(second, "ranges")).isEmpty();
        Range queried = range(ec, 2);
        range(ec, 1).takeValueForKey(1, "low");
        sql("update span set group_id = 2, version = 2 where id = 1");
        assertConflict(ec::saveChanges);
        ec.revert();
        assertThat(ids(second, "ranges")).containsExactly(1);
        sql("update span set group_id = 2, version = 2 where id = 2");
        ec.objectsWithFetchSpecification(where("Range", "id = 2"));
        relock(ec);
        assertThat(ids(second, "ranges")).containsExactly(1, 2);
        assertThat(queried.valueForKey("group")).isSameAs(second);
    }

    @Test
    void aChildHearsOfWhatItsParentHasReadAgain(EOEditingContext ec) {
        EOEditingContext child = new EOEditingContext(ec);
        EOEnterpriseObject group = find(child, "Group", 2);
        List<Range> copies = List.of(range(child, 1), range(child, 2));
        List<EOEnterpriseObject> originals = List.of(range(ec, 1), range(ec, 2), find(ec, "Group", 2));
        assertThat(many(group, "ranges")).isEmpty();
        relock(ec);
        sql("update span set low = 3", "insert into span (id, group_id, version) values (3, 2, 1)");
        ec.objectsWithFetchSpecification(where("Range", "id = 1"));
        originals.subList(1, 3).forEach(ec::refaultObject);
        relock(ec);
        assertThat(copies).extracting(range -> range.valueForKey("low")).containsOnly(3);
        assertThat(ids(group, "ranges")).containsExactly(3);
    }

    @Test
    void aViewThatIsKeptTakesInAQuerysRowsWhenAsked(EOEditingContext ec) {
        ec.setAutomaticallyMergesChanges(false);
        Range range = range(ec, 1);
        sql("update span set low = 3");
        ec.objectsWithFetchSpecification(where("Range", "id = 1"));
        assertThat(range.valueForKey("low")).isEqualTo(0);
        ec.mergeChanges();
        assertThat(range.valueForKey("low")).isEqualTo(3);
    }

    @Test
    void stepsToUndoEndWithWhatReplacesTheirRows(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        ec.setLevelsOfUndo(5);
        Range range = range(ec, 1);
        for (Runnable end : List.<Runnable>of(
                () -> ec.refaultObject(range),
                () -> {
                    peerSets("Range", 1, "high", 9);
                    ec.refreshObject(range);
                },
                ec::saveChangesAsync,
                ec::saveChanges)) {
            range.takeValueForKey((Integer) range.valueForKey("low") + 1, "low");
            end.run();
            assertThat(ec.undo()).isFalse();
        }
        range.takeValueForKey(0, "low");
        ec.refaultObject(range(ec, 2));
        assertThat(ec.undo()).isTrue();
    }

    @Test
    void aRedoOfAMoveAfterAPeersSavePutsTheObjectInItsListAndConflicts(EOEditingContext ec) {
        ec.setLevelsOfUndo(5);
        Range range = range(ec, 1);
        range.takeValueForKey(find(ec, "Group", 2), "group");
        ec.undo();
        peerSets("Range", 1, "high", 9);
        relock(ec);
        ec.redo();
        assertThat(List.of(ids(find(ec, "Group", 1), "ranges"), ids(find(ec, "Group", 2), "ranges")))
                .containsExactly(List.of(2), List.of(1));
        ec.revert();
        assertThat(range.valueForKey("high")).isEqualTo(9);
    }
}
