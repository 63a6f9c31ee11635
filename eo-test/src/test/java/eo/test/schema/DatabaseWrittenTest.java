package eo.test.schema;

import static eo.test.fixture.Database.MARIADB;
import static eo.test.fixture.Database.MYSQL;
import static eo.test.fixture.Database.POSTGRESQL;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.SchemaCase;
import java.sql.Timestamp;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Change stamps, generated columns, totals that triggers keep, and deletes that the database cascades. */
class DatabaseWrittenTest extends SchemaCase {
    private EOStack stamped() {
        sql(
                "create table doc(id int primary key, title varchar(20), n int, twice int generated always as (n * 2)"
                        + database.pick("", " stored", " stored") + ", changed "
                        + database.pick(
                                "timestamp(6) on update localtimestamp(6)",
                                "timestamp(6)",
                                "datetime(6) on update now(6)")
                        + ")",
                "insert into doc(id, title, n) values (1, 'a', 1)");
        if (database == POSTGRESQL) {
            sql(
                    "create function stamp() returns trigger language plpgsql as 'begin new.changed := clock_timestamp(); return new; end'",
                    "create trigger stamp before update on doc for each row execute function stamp()");
        }
        return imported();
    }

    private EOStack totalled() {
        onlyOn(POSTGRESQL, MARIADB, MYSQL);
        sql(
                "create table bill(id int primary key, note varchar(9), total int not null default 0)",
                "create table line(id int primary key, bill_id int not null, amount int, foreign key (bill_id) references bill(id))",
                "insert into bill(id) values (1)");
        String update = "update bill set total = total + new.amount where id = new.bill_id";
        if (database == POSTGRESQL) {
            sql("create function add_up() returns trigger language plpgsql as 'begin " + update + "; return new; end'");
        }
        sql("create trigger add_up after insert on line for each row "
                + database.pick("", "execute function add_up()", update));
        return imported();
    }

    @Test
    void theyAreReadBackAndAreNoConflict() {
        EOEditingContext ec = lockedOn(stamped());
        EOEnterpriseObject doc = find(ec, "Doc", 1);
        for (int n = 2; n < 5; n++) {
            doc.takeValueForKey(n, "n");
            ec.saveChanges();
            assertThat(doc.valueForKey("twice")).isEqualTo(2 * n);
            assertThat(doc.valueForKey("changed"))
                    .isEqualTo(Timestamp.valueOf(
                                    rows("select concat(changed, '') from doc").get(0))
                            .toLocalDateTime());
        }
        sql("update doc set title = 'b'", "update doc set title = 'a'");
        ec.deleteObject(doc);
        ec.saveChanges();
        assertThat(rows("select id from doc")).isEmpty();
    }

    @Test
    void aRealConflictStillShowsAndMerges() {
        EOEditingContext ec = lockedOn(stamped());
        EOEnterpriseObject doc = find(ec, "Doc", 1);
        doc.takeValueForKey("mine", "title");
        sql("update doc set n = 5");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        ec.saveChanges();
        assertThat(valuesOf(doc, "title", "n", "twice")).containsExactly("mine", 5, 10);
    }

    @Test
    void writesBehindFollowOneAnother() {
        EOEditingContext ec = lockedOn(stamped());
        EOEnterpriseObject doc = find(ec, "Doc", 1);
        for (int n = 2; n < 5; n++) {
            doc.takeValueForKey(n, "n");
            var unused = ec.saveChangesAsync();
        }
        doc.takeValueForKey("last", "title");
        ec.saveChanges();
        assertThat(valuesOf(doc, "n", "twice")).containsExactly(4, 8);
    }

    @Test
    void aTotalIsShownAfterItsLinesAreSavedAndLeavesTheCache() {
        EOStack stack = totalled();
        EOEditingContext ec = lockedOn(stack);
        EOEnterpriseObject bill = find(ec, "Bill", 1);
        insert(ec, "Line", "id", 1, "bill", bill, "amount", 5);
        bill.takeValueForKey("a", "note");
        ec.saveChanges();
        assertThat(bill.valueForKey("total")).isEqualTo(5);
        insert(ec, "Line", "id", 2, "bill", bill, "amount", 2);
        ec.saveChanges();
        assertThat(bill.valueForKey("total")).isEqualTo(7);
        assertThat(find(lockedOn(stack), "Bill", 1).valueForKey("total")).isEqualTo(7);
    }

    @Test
    void aPeersLineIsAConflictOnlyForWhoeverSetsTheTotal() {
        EOEditingContext ec = lockedOn(totalled());
        EOEnterpriseObject bill = find(ec, "Bill", 1);
        bill.takeValueForKey("a", "note");
        sql("insert into line values (1, 1, 5)");
        ec.saveChanges();
        bill.takeValueForKey(0, "total");
        sql("insert into line values (2, 1, 5)");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThat(rows("select note, total from bill")).containsExactly("a 10");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatTheDatabaseCascadesLeavesTheCache(boolean inBulk) {
        sql(
                "create table top(id int primary key)",
                "create table middle(id int primary key, top_id int, foreign key (top_id) references top(id) on delete cascade)",
                "create table leaf(id int primary key, middle_id int, foreign key (middle_id) references middle(id) on delete cascade)",
                "create table fan(id int primary key, middle_id int, foreign key (middle_id) references middle(id) on delete set null)",
                "insert into top values (1)",
                "insert into middle values (1, 1)",
                "insert into leaf values (1, 1)",
                "insert into fan values (1, 1)");
        EOStack stack = stackOf(model -> model.entity("Top", e -> e.primaryKey("id", Integer.class))
                .entity("Leaf", e -> e.primaryKey("id", Integer.class))
                .entity("Fan", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("middleId", Integer.class);
                }));
        EOEditingContext ec = lockedOn(stack);
        find(ec, "Leaf", 1);
        find(ec, "Fan", 1);
        if (inBulk) {
            ec.bulkChanges()
                    .delete(EOFetchSpecification.of("Top").where(EOKey.of("id").eq(1)));
        } else {
            ec.deleteObject(find(ec, "Top", 1));
            ec.saveChanges();
        }
        EOEditingContext later = lockedOn(stack);
        assertThat(later.objectWithPrimaryKeyValue("Leaf", 1)).isEmpty();
        assertThat(find(later, "Fan", 1).valueForKey("middleId")).isNull();
    }

    @Test
    void anEditAfterAWriteBehindThatSetOffATriggerIsSaved() {
        EOEditingContext ec = lockedOn(totalled());
        for (EOEnterpriseObject bill : List.of(find(ec, "Bill", 1), insert(ec, "Bill", "id", 2))) {
            bill.takeValueForKey("first", "note");
            insert(ec, "Line", "id", bill.valueForKey("id"), "bill", bill, "amount", 5);
            var unused = ec.saveChangesAsync();
            bill.takeValueForKey("second", "note");
            ec.saveChanges();
            assertThat(valuesOf(bill, "note", "total")).containsExactly("second", 5);
        }
        assertThat(rows("select note, total from bill")).containsExactly("second 5", "second 5");
    }

    @Test
    void aVersionDoesNotHideAPeersChangeOfATotal() {
        totalled();
        sql("alter table bill add version bigint default 1 not null");
        EOEditingContext ec = lockedOn(stackOf(model -> model.entity("Bill", e -> {
            e.primaryKey("id", Integer.class);
            e.version("version");
            e.attribute("note", String.class);
            e.attribute("total", Integer.class).keptByDatabase();
        })));
        EOEnterpriseObject bill = find(ec, "Bill", 1);
        bill.takeValueForKey(1, "total");
        sql("insert into line values (1, 1, 50)");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"note", "total"})
    void aChildConflictsWithItsParentsLineOnlyIfItSetsTheTotal(String key) {
        EOEditingContext ec = lockedOn(totalled());
        try (EOEditingContext child = new EOEditingContext(ec)) {
            find(child, "Bill", 1).takeValueForKey(key.equals("note") ? "mine" : 1, key);
            insert(ec, "Line", "id", 1, "bill", find(ec, "Bill", 1), "amount", 5);
            ec.saveChanges();
            assertThat(catchThrowable(child::saveChanges) instanceof EOOptimisticLockException)
                    .isEqualTo(key.equals("total"));
        }
        ec.saveChanges();
        assertThat(rows("select note, total from bill")).containsExactly(key.equals("note") ? "mine 5" : "null 5");
    }

    @Test
    void overwritingLeavesATotalThatWeDidNotSet() {
        EOEditingContext ec = lockedOn(totalled());
        ec.setMergePolicy(EOMergePolicy.OVERWRITE);
        find(ec, "Bill", 1).takeValueForKey("mine", "note");
        sql("insert into line values (1, 1, 50)", "update bill set note = 'theirs'");
        ec.saveChanges();
        assertThat(rows("select note, total from bill")).containsExactly("mine 50");
    }

    @Test
    void aTokenLetsARowGoWhoseTotalWeHaveChanged() {
        EOEditingContext ec = lockedOn(totalled());
        EOEnterpriseObject bill = find(ec, "Bill", 1);
        EOEnterpriseObject line = insert(ec, "Line", "id", 1, "bill", bill, "amount", 5);
        ec.saveChanges();
        ec.expectBaseline(bill, bill.baselineToken());
        List.of(line, bill).forEach(ec::deleteObject);
        ec.saveChanges();
        assertThat(rows("select id from bill")).isEmpty();
    }

    @Test
    void anObjectMovesOnWithABulkUpdateThatStampsIt() {
        EOEditingContext ec = lockedOn(stamped());
        EOEnterpriseObject doc = find(ec, "Doc", 1);
        ec.bulkChanges().update(EOFetchSpecification.of("Doc"), Map.of("n", 4));
        assertThat(valuesOf(doc, "n", "twice")).containsExactly(4, 8);
        doc.takeValueForKey("b", "title");
        ec.saveChanges();
        assertThat(rows("select title, n from doc")).containsExactly("b 4");
    }
}
