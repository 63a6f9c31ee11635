package eo.test.async;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOValidationException;
import eo.test.fixture.RangesCase;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

/** What a context is left with, and who is told, once an asynchronous save has ended in one way or another. */
@SuppressWarnings("FutureReturnValueIgnored") // A later wait covers the earlier writes.
class WriterOutcomesTest extends RangesCase {
    /** The writer takes up nothing that this work sends until it has returned. */
    private void whileTheWriterWaits(Runnable work) {
        CountDownLatch gate = new CountDownLatch(1);
        onJdbcCall(eo, (method, sql) -> {
            if (Thread.currentThread().getName().equals("eo-writer")) {
                gate.await();
            }
        });
        try {
            work.run();
        } finally {
            gate.countDown();
        }
    }

    @Test
    void hooksAndListenersHearOfEachAsynchronousChangeOnce(EOEditingContext ec) {
        Range checked = range(ec, 2);
        Range edited = range(ec, 1);
        Range added = (Range) insert(ec, "Range");
        Range dropped = (Range) insert(ec, "Range");
        ec.deleteObject(dropped);
        listenTo(ec);
        edited.takeValueForKey(1, "low");
        ec.expectBaseline(checked, checked.baselineToken());
        ec.saveChangesAsync().join();
        assertThat(dropped.editingContext()).isNull();
        assertThat(news).containsExactly("changed [Range[1]]", "saving");
        ec.deleteObject(added);
        ec.saveChangesAsync().join();
        assertThat(news).contains("saved [Range[1]]");
        ec.mergeChanges();
        assertThat(List.of(edited.heard, added.heard, checked.heard, dropped.heard))
                .containsExactly(List.of("update"), List.of("insert", "delete"), List.of(), List.of());
        assertThat(added.editingContext()).isNull();
    }

    @Test
    void aMergedRowIsValidatedOnTheWriter(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        range(ec, 1).takeValueForKey(8, "low");
        peerSets("Range", 1, "high", 5);
        assertThatThrownBy(ec.saveChangesAsync()::join).hasCauseInstanceOf(EOValidationException.class);
        assertThat(rows("select low, high from span where id = 1")).isEqualTo("0,5");
    }

    @Test
    void whatTheWriterMergedShowsOnceTheObjectMayMoveOn(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        Range clean = range(ec, 1);
        Range edited = range(ec, 2);
        List.of(clean, edited).forEach(range -> range.takeValueForKey(1, "low"));
        sql("update span set high = 5, version = 2");
        ec.saveChangesAsync().join();
        edited.takeValueForKey(2, "low");
        relock(ec);
        eo.assertStatementCount(
                0,
                () -> assertThat(List.of(
                                clean.valueForKey("high"), edited.valueForKey("high"), edited.valueForKey("low")))
                        .containsExactly(5, 10, 2));
        ec.revert();
        assertThat(edited.valueForKey("high")).isEqualTo(5);
    }

    @Test
    void aWriteThatIsMergedAwayOrChangesNothingLeavesTheObjectClean(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.ROLLBACK);
        Range range = range(ec, 1);
        range.takeValueForKey(1, "low");
        sql("update span set low = 3, version = 2 where id = 1");
        ec.saveChangesAsync().join();
        relock(ec);
        assertThat(ec.hasChanges()).isFalse();
        assertThat(range.valueForKey("low")).isEqualTo(3);
    }

    @Test
    void aFailedWriteMakesItsObjectStaleSoThatARetrySucceeds(EOEditingContext ec) {
        range(ec, 1).takeValueForKey(1, "low");
        sql("update span set high = 5, version = 2");
        awaitEnd(ec.saveChangesAsync());
        ec.revert();
        assertThat(range(ec, 1).valueForKey("high")).isEqualTo(5);
    }

    @Test
    void aSaveAfterAFailureSendsWhatIsPendingAgain(EOEditingContext ec) {
        range(ec, 1).takeValueForKey("two", "name");
        awaitEnd(ec.saveChangesAsync());
        sql("delete from span where id = 2");
        ec.saveChangesAsync().join();
        assertThat(rows("select name from span")).isEqualTo("two");
    }

    @Test
    void aTokenWaitsForTheObjectsOwnWrite(EOEditingContext ec) {
        Range range = range(ec, 1);
        range.takeValueForKey(1, "low");
        ec.saveChangesAsync().join();
        EOEditingContext child = new EOEditingContext(ec);
        child.expectBaseline(range(child, 1), range(child, 1).baselineToken());
        child.saveChanges();
        ec.saveChangesAsync().join();
        assertThat(rows("select low, version from span where id = 1")).isEqualTo("1,2");
    }

    @Test
    void anAsynchronousSaveDecidesAChildsRulesAgain(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 1);
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public void willSaveChanges(EOEditingContext context) {
                context.insertObject(group);
            }
        });
        Route.CHILD.save(new EOEditingContext(ec), child -> child.deleteObject(find(child, "Group", 1)));
        ec.saveChangesAsync().join();
        assertThat(rows("select id from span")).isEqualTo("1 2");
    }

    @Test
    void aHookCannotTakeAnAsynchronousSaveIntoATransaction(EOEditingContext ec) {
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public void willSaveChanges(EOEditingContext context) {
                context.lockObject(range(context, 1));
            }
        });
        assertThatThrownBy(ec::saveChangesAsync).hasMessageContaining("open transaction");
    }

    @Test
    void aNewObjectGetsNoKeyFromAWriteThatWasRefused(EOEditingContext ec) {
        EOEnterpriseObject added = insert(ec, "Range", "name", "two");
        awaitEnd(ec.saveChangesAsync());
        relock(ec);
        assertThat(added.valueForKey("id")).isNull();
        assertThat(ec.insertedObjects()).containsExactly(added);
    }

    @Test
    void anObjectThatIsBeingWrittenIsNotMergedByAHooksRowLock(EOEditingContext ec) {
        Range range = range(ec, 1);
        whileTheWriterWaits(() -> {
            range.takeValueForKey(1, "low");
            ec.saveChangesAsync();
            range.takeValueForKey(0, "low");
            assertThat(ec.updatedObjects()).containsExactly(range);
            ec.undoGroup(() -> ec.lockObject(range));
            assertThat(ec.updatedObjects()).containsExactly(range);
            relock(ec);
        });
        ec.saveChanges();
        assertThat(rows("select low, version from span where id = 1")).isEqualTo("0,3");
    }
}
