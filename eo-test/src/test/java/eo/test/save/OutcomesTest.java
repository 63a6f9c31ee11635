package eo.test.save;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.access.EOModel;
import eo.control.EOChanges;
import eo.control.EOConflict;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOResolution;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOValidationException;
import eo.test.EOLogCapture;
import eo.test.fixture.ModelCase;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** What a context is left with, and who is told, once a save has ended in one way or another. */
@SuppressWarnings("FutureReturnValueIgnored") // A later wait covers the earlier writes.
class OutcomesTest extends ModelCase {
    /** Notes its hooks, and refuses a range that is upside down. */
    public static class Range extends EOGenericRecord {
        final List<String> heard = new ArrayList<>();

        @Override
        public void didInsert() {
            heard.add("insert");
        }

        @Override
        public void didUpdate() {
            heard.add("update");
        }

        @Override
        public void didDelete() {
            heard.add("delete");
        }

        @Override
        public void validateForSave() {
            if (valueForKey("low") instanceof Integer low
                    && valueForKey("high") instanceof Integer high
                    && low > high) {
                throw new EOValidationException(this, "low", "is above high");
            }
        }
    }

    private static final EOModel MODEL = EOModel.builder("Outcomes")
            .entity("Group", e -> {
                keyed(e).table("grouping_row")
                        .toMany("ranges", "Range", "group")
                        .ownsDestination();
            })
            .entity(Range.class, Range::new, e -> {
                e.table("span").primaryKey("id", Integer.class).visible();
                e.attribute("low", Integer.class);
                e.attribute("high", Integer.class);
                e.attribute("name", String.class).width(10);
                e.toOne("group", "Group");
                e.unique("name");
                e.version("version", Short.class);
            })
            .entity("Brief", e -> {
                e.table("span").primaryKey("id", Integer.class).visible();
                e.attribute("low", Long.class);
                e.toOne("group", "Group");
            })
            .entity("Sample", e -> {
                keyed(e).attribute("weight", Float.class);
                e.attribute("taken", LocalDateTime.class);
                e.attribute("code", String.class);
            })
            .build();

    private final EOLogCapture log = EOLogCapture.of("eo.control", Level.WARN);
    private final List<String> news = new ArrayList<>();

    OutcomesTest() {
        super(MODEL);
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into grouping_row (id) values (1), (2)",
                "insert into span (id, low, high, name, group_id, version) values (1, 0, 10, 'one', 1, 1), (2, 0, 10, 'two', 1, 1)");
    }

    @AfterEach
    void stopCapture() {
        log.close();
    }

    private static Range range(EOEditingContext ec, int id) {
        return (Range) find(ec, "Range", id);
    }

    private void listenTo(EOEditingContext ec) {
        ec.addListener(new EOEditingContextListener() {
            @Override
            public void objectsChanged(EOEditingContext context, EOChanges changes) {
                news.add("changed " + changes.updated());
            }

            @Override
            public void objectsMerged(EOEditingContext context, List<EOEnterpriseObject> objects) {
                news.add("merged "
                        + objects.stream().map(Object::toString).sorted().toList());
            }

            @Override
            public void objectsSaved(EOEditingContext context, EOChanges changes) {
                news.add("saved " + changes.updated());
            }
        });
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public void willSaveChanges(EOEditingContext context) {
                news.add("saving");
            }

            @Override
            public void didFailToSave(EOEditingContext context, RuntimeException error) {
                news.add("failed");
            }
        });
    }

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

    private static void awaitEnd(CompletableFuture<Void> write) {
        write.exceptionally(failure -> null).join();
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
    void listenersHearOfMergedListsAndOfAHooksEdits(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 2);
        assertThat(many(group, "ranges")).isEmpty();
        listenTo(ec);
        asPeer(peer -> insert(peer, "Range", "group", find(peer, "Group", 2)));
        relock(ec);
        assertThat(news).containsExactly("merged [Group[2]]");
        news.clear();
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public void willSaveChanges(EOEditingContext context) {
                range(context, 1).takeValueForKey(news.size() + 1, "low");
            }
        });
        ec.saveChanges();
        assertThat(news).containsExactly("changed [Range[1]]", "saved [Range[1]]");
        ec.saveChangesAsync();
        assertThat(news).hasSize(3);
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

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewObjectKeepsItsKeyWhenTheOutcomeIsUnknown(boolean asynchronous, EOEditingContext ec) {
        asPeer(keysInHand -> insert(keysInHand, "Range", "name", "first"));
        ec.setLevelsOfUndo(5);
        EOEnterpriseObject added = insert(ec, "Range", "name", "new");
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("commit")) {
                throw new SQLException("dropped", "08006");
            }
        });
        if (asynchronous) {
            awaitEnd(ec.saveChangesAsync());
        } else {
            assertThatThrownBy(ec::saveChanges).isInstanceOf(EOUnknownOutcomeException.class);
        }
        onJdbcCall(eo, (method, sql) -> {});
        ec.mergeChanges();
        assertThat(ec.undo()).isFalse();
        Object key = added.valueForKey("id");
        ec.saveChanges();
        assertThat(rows("select id from span where name = 'new'")).isEqualTo(String.valueOf(key));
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

    @ParameterizedTest
    @EnumSource(names = {"DIRECT", "ASYNCHRONOUS"})
    void aTwinsInsertMoveAndDeleteShowAtOnce(Route route, EOEditingContext ec) {
        EOEnterpriseObject first = find(ec, "Group", 1);
        EOEnterpriseObject second = find(ec, "Group", 2);
        assertThat(List.of(ids(first, "ranges"), ids(second, "ranges"))).containsExactly(List.of(1, 2), List.of());
        route.save(ec, root -> {
            insert(root, "Brief", "id", 3, "group", second);
            root.deleteObject(find(root, "Brief", 2));
            find(root, "Brief", 1).takeValueForKey(7, "low");
        });
        assertThat(List.of(ids(first, "ranges"), ids(second, "ranges"))).containsExactly(List.of(1), List.of(3));
        assertThat(range(ec, 1).valueForKey("low")).isEqualTo(7);
        ec.bulkChanges().update(where("Brief", "id = 1"), Map.of("group", second));
        assertThat(List.of(ids(first, "ranges"), ids(second, "ranges"))).containsExactly(List.of(), List.of(1, 3));
        ec.bulkChanges().delete(where("Brief", "id = 3"));
        assertThat(ids(second, "ranges")).containsExactly(1);
    }

    @Test
    void aTokenThatDoesNotMatchNamesOurSideAndSuspectsOurCopy(EOEditingContext ec) {
        Range range = range(ec, 1);
        ec.deleteObject(range(ec, 2));
        sql("update span set high = 5, version = 2");
        List.of(range, (Range) ec.deletedObjects().get(0)).forEach(each -> ec.expectBaseline(each, "other"));
        assertThat(catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                        .conflicts())
                .extracting(conflict -> conflict.ours().isPresent())
                .containsExactly(true, false);
        ec.revert();
        assertThat(range.valueForKey("high")).isEqualTo(5);
    }

    @Test
    void aTokenCoversEachValueAndEachLinkToANewObject(EOEditingContext ec) {
        Range range = range(ec, 1);
        List<String> tokens = new ArrayList<>();
        for (Runnable edit : List.<Runnable>of(
                () -> {},
                () -> range.takeValueForKey("null", "name"),
                () -> range.takeValueForKey(null, "name"),
                () -> range.takeValueForKey(null, "group"),
                () -> range.takeValueForKey(insert(ec, "Group"), "group"),
                () -> range.takeValueForKey(insert(ec, "Group"), "group"))) {
            edit.run();
            tokens.add(range(new EOEditingContext(ec), 1).baselineToken());
        }
        assertThat(tokens).doesNotHaveDuplicates();
    }

    @Test
    void aVersionAtTheEndOfItsRangeStartsAgain(EOEditingContext ec) {
        sql("update span set version = 32767");
        range(ec, 1).takeValueForKey(1, "low");
        ec.saveChanges();
        assertThat(rows("select version from span where id = 1")).isEqualTo("1");
    }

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
    void aBulkChangeLeavesOtherEntitiesLoadedAndMakesAnEditedObjectStale(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 1);
        Range range = range(ec, 1);
        range.takeValueForKey(1, "low");
        relock(ec);
        ec.bulkChanges().update(where("Range", "id = 1"), Map.of("high", 5));
        eo.assertStatementCount(0, group::detachedCopy);
        ec.revert();
        assertThat(range.valueForKey("high")).isEqualTo(5);
    }

    @Test
    void aBulkValueThatTheColumnRoundsOrPadsIsOursAndOneBeyondThatIsNot(EOEditingContext ec) {
        sql(
                "drop table sample",
                "create table sample (id int primary key, weight decimal(12, 3), taken "
                        + database.pick("timestamp(0)", "timestamp(0)", "datetime(0)") + ", code char(5))",
                "insert into sample (id) values (1)");
        LocalDateTime noon = LocalDateTime.of(2024, 3, 1, 12, 0);
        EOEnterpriseObject sample = find(ec, "Sample", 1);
        Map<String, Object> given = Map.of("weight", 1000.0004f, "taken", noon.plusNanos(1000), "code", "ab");
        ec.bulkChanges().update(EOFetchSpecification.of("Sample"), given);
        assertThat(sample.valueForKey("taken")).isEqualTo(noon);
        for (String peer : List.of("weight = 1001", "taken = '2024-03-01 12:00:02'", "code = 'abc'")) {
            Map<String, Object> seen = sample.detachedCopy();
            ec.bulkChanges().update(EOFetchSpecification.of("Sample"), given);
            sql("update sample set " + peer);
            assertThat(sample.detachedCopy()).as(peer).isEqualTo(seen);
            ec.bulkChanges().update(EOFetchSpecification.of("Sample"), given);
            ec.refreshObject(sample);
        }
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

    @Test
    void deletedObjectsCannotBeLinked(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 2);
        Range range = range(ec, 1);
        ec.deleteObject(group);
        assertThatThrownBy(() -> add(group, "ranges", range)).hasMessageContaining("is deleted");
        assertThatThrownBy(() -> add(range, "group", group)).hasMessageContaining("is deleted");
        assertThat(ec.updatedObjects()).isEmpty();
    }

    @Test
    void aResolverSeesWhatARuleWouldDoAndSetsOnlyWhatCanBeSet(EOEditingContext ec) {
        List<EOConflict> seen = new ArrayList<>();
        ec.setMergePolicy(conflict -> {
            seen.add(conflict);
            return EOResolution.ours().with(seen.size() == 1 ? "version" : "low", 2);
        });
        range(ec, 1).takeValueForKey(1, "low");
        peerSets("Range", 1, "high", 9);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("cannot be set here");
        ec.saveChanges();
        ec.deleteObject(find(ec, "Group", 1));
        peerSets("Range", 1, "high", 8);
        ec.saveChanges();
        assertThat(seen).extracting(conflict -> conflict.ours().isPresent()).containsExactly(true, true, false);
        assertThat(eo.stack().counters().conflicts()).isEqualTo(3);
        assertThat(rows("select id from span")).isEmpty();
    }

    @Test
    void aRefusedValueIsNamedByWhatItIs(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 1);
        assertThatThrownBy(() -> add(group, "ranges", group)).hasMessageContaining("Group[1] is not one");
        assertThatThrownBy(() -> group.takeValueForKey(List.of("text"), "ranges"))
                .hasMessageContaining("this String is not one");
    }
}
