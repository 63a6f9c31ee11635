package eo.test.save;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOUnknownOutcomeException;
import eo.test.fixture.RangesCase;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a context is left with, and who is told, once a save has ended in one way or another. */
@SuppressWarnings("FutureReturnValueIgnored") // A later wait covers the earlier writes.
class OutcomesTest extends RangesCase {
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
}
