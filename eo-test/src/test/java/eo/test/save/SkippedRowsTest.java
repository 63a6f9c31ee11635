package eo.test.save;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.h2.api.Trigger;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A save succeeds only if each of its statements took effect, whatever the counts say. */
class SkippedRowsTest extends OnEveryDatabase {
    private static EOModel.Builder entries(EOModel.Builder model, Consumer<EOEntity.Builder> more) {
        return model.entity("Entry", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("amount", BigDecimal.class);
            more.accept(e);
        });
    }

    @BeforeEach
    void createEntries() {
        eo.sql("create table entry(id int primary key, amount numeric(6, 2), note text, gone boolean default false)");
        eo.sql("insert into entry(id, amount) values (1, 10), (2, 20)");
    }

    private void needPostgreSQL() {
        assumeTrue(database == Database.POSTGRESQL, "only PostgreSQL's triggers, rules and policies are tried");
    }

    private void trigger(String when, String table, String body) {
        needPostgreSQL();
        eo.sql("create function guard() returns trigger language plpgsql as $$ begin " + body + " end $$");
        eo.sql("create trigger guard " + when + " on " + table + " for each row execute function guard()");
    }

    private EOStack stackWith(String option, Consumer<EOEntity.Builder> more) {
        return closedLater(EOStack.builder()
                .model(entries(EOModel.builder("Own"), more).build())
                .url(eo.url() + (eo.url().contains("?") ? "&" : "?") + option));
    }

    private static void change(EOEditingContext ec, String kind) {
        switch (kind) {
            case "insert" -> List.of(3, 4, 5, 6).forEach(id -> insert(ec, "Entry", "id", id, "amount", 1));
            case "update" ->
                all(ec, "Entry").forEach(entry -> entry.takeValueForKey(new BigDecimal("5.123"), "amount"));
            default -> all(ec, "Entry").forEach(ec::deleteObject);
        }
    }

    private void assertSkipped(EOStack stack, String kind, String row) {
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> change(ec, kind)))
                .isInstanceOf(EOConstraintException.class)
                .hasMessageContaining("skipped the " + kind + " of " + row);
        assertThat(amounts()).containsExactly("10.00", "20.00");
    }

    private List<String> amounts() {
        return column("select amount from entry order by id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert", "update", "delete"})
    void aRowThatATriggerSkipsIsNamed(String kind) {
        trigger(
                "before " + kind,
                "entry",
                "if coalesce(new.id, old.id) in (2, 4) then return null; end if; return coalesce(new, old);");
        String row = kind.equals("insert") ? "Entry[4]" : "Entry[2]";
        assertSkipped(stackOf(model -> entries(model, e -> {})), kind, row);
        assertSkipped(
                stackOf(model ->
                        entries(model, e -> e.attribute("note", String.class).large())),
                kind,
                row);
        assertSkipped(stackWith("reWriteBatchedInserts=true", e -> {}), kind, row);
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert", "update", "delete"})
    void aRowThatARuleSkipsIsNamed(String kind) {
        needPostgreSQL();
        eo.sql("create rule guard as on " + kind + " to entry where " + (kind.equals("insert") ? "new" : "old")
                + ".id in (2, 4) do instead nothing");
        String row = kind.equals("insert") ? "Entry[4]" : "Entry[2]";
        assertSkipped(stackOf(model -> entries(model, e -> {})), kind, row);
        assertSkipped(stackWith("reWriteBatchedInserts=true", e -> {}), kind, row);
    }

    /** Stores what it is given in the table entry, apart from the rows 2 and 4. */
    public static final class StoresOthers implements Trigger {
        @Override
        public void fire(Connection connection, Object[] old, Object[] row) {
            Object id = (row == null ? old : row)[0];
            if (id != null && !List.of(2, 4).contains(id)) {
                DSL.using(connection).execute("delete from entry where id = ?", id);
                if (row != null) {
                    DSL.using(connection).execute("insert into entry(id, amount) values (?, ?)", id, row[1]);
                }
            }
        }
    }

    private void insteadOnH2(String events, String table) {
        assumeTrue(database == Database.H2, "only H2 counts a row whatever its trigger does");
        eo.sql("create trigger guard instead of " + events + " on " + table + " for each row call '"
                + StoresOthers.class.getName() + "'");
    }

    private EOStack stackOnH2View(Consumer<EOEntity.Builder> more) {
        eo.sql("create view shown as select id, amount from entry");
        insteadOnH2("insert, update, delete", "shown");
        return stackOf(model -> entries(model, e -> more.accept(e.table("shown"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert", "update", "delete"})
    void aRowThatH2CountsAndItsTriggerSkipsIsNamed(String kind) {
        assertSkipped(stackOnH2View(e -> {}), kind, kind.equals("insert") ? "Entry[4]" : "Entry[2]");
    }

    @Test
    void aBulkChangeDoesNotTrustThatCountEither() {
        EOStack stack = stackOnH2View(e -> e.restrictedTo("amount > 0"));
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> ec.bulkChanges().delete(EOFetchSpecification.of("Entry"))))
                .hasMessageContaining("skipped the delete of Entry[2]");
        assertThat(amounts()).containsExactly("10.00", "20.00");
    }

    @Test
    void rowsThatAnH2TriggerStoresAreSavedAndChecked() {
        EOStack stack = stackOnH2View(e -> {});
        Library.asPeer(stack, ec -> {
            insert(ec, "Entry", "id", 3, "amount", 1);
            Library.find(ec, "Entry", 1).takeValueForKey(11, "amount");
        });
        assertThat(amounts()).containsExactly("11.00", "20.00", "1.00");
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> {
                    Library.find(ec, "Entry", 1).takeValueForKey(12, "amount");
                    eo.sql("update entry set amount = 13 where id = 1");
                }))
                .isInstanceOf(EOOptimisticLockException.class);
        Library.asPeer(stack, ec -> ec.deleteObject(Library.find(ec, "Entry", 3)));
        assertThat(amounts()).containsExactly("13.00", "20.00");
    }

    @Test
    void anIdentityRowThatAnH2TriggerSkipsIsNamed() {
        assumeTrue(database == Database.H2);
        eo.sql("create table remark(id int generated by default as identity (start with 2) primary key, stars int)");
        insteadOnH2("insert", "remark");
        EOEditingContext ec = contextOf(model -> model.entity("Remark", e -> {
            e.primaryKey("id", Integer.class).identity();
            e.attribute("stars", Integer.class);
        }));
        insert(ec, "Remark", "stars", 1);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("skipped the insert of");
    }

    @Test
    void aBulkChangeThatHasCountedARowDoesNotSkipIt() {
        trigger(
                "before update or delete",
                "entry",
                "if old.id = 2 then return null; end if; return coalesce(new, old);");
        EOEditingContext ec = contextOf(model -> entries(model, e -> e.restrictedTo("amount > 0")));
        assertThatThrownBy(() -> ec.bulkChanges().update(EOFetchSpecification.of("Entry"), Map.of("amount", 1)))
                .hasMessageContaining("skipped the update of Entry[2]");
        assertThatThrownBy(() -> ec.bulkChanges().delete(EOFetchSpecification.of("Entry")))
                .hasMessageContaining("skipped the delete of Entry[2]");
        assertThat(amounts()).containsExactly("10.00", "20.00");
    }

    /** A role that every PostgreSQL has, and that policies apply to. */
    private EOStack stackOfPlainRole(String rights) {
        eo.sql("grant usage on schema " + stored("select current_schema()") + " to pg_monitor");
        eo.sql("grant " + rights + " on entry to pg_monitor");
        assumeFalse(database.isPooled(), "a pooler takes no options");
        return stackWith("reWriteBatchedInserts=true&options=-c%20role=pg_monitor", e -> {});
    }

    @ParameterizedTest
    @ValueSource(strings = {"update", "delete"})
    void aRowThatAPolicyGuardsIsNamed(String kind) {
        needPostgreSQL();
        eo.sql("alter table entry enable row level security");
        eo.sql("create policy reading on entry for select using (true)");
        eo.sql("create policy writing on entry for " + kind + " using (id = 1)");
        assertSkipped(stackOfPlainRole("all"), kind, "Entry[2]");
    }

    @Test
    void aTableThatWeMayOnlyInsertIntoTakesRows() {
        trigger("before insert", "entry", "return new;");
        Library.asPeer(stackOfPlainRole("insert"), ec -> change(ec, "insert"));
        assertThat(amounts()).hasSize(6);
    }

    @Test
    void anInsertThatGivesWayToAStoredRowIsNamed() {
        trigger(
                "before insert",
                "entry",
                "if exists (select from entry where id = new.id) then return null; end if; return new;");
        EOEditingContext ec = contextOf(model -> entries(model, e -> {}));
        insert(ec, "Entry", "id", 2, "amount", 7);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("skipped the insert of Entry[2]");
    }

    @Test
    void aSkippedIdentityRowIsNamed() {
        needPostgreSQL();
        EOEditingContext ec = contextOf(model -> model.entity("Remark", e -> {
            e.primaryKey("id", Long.class).identity();
            e.attribute("stars", Integer.class);
        }));
        trigger("before insert", "remark", "if new.stars = 2 then return null; end if; return new;");
        List.of(1, 2, 3).forEach(stars -> insert(ec, "Remark", "stars", stars));
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("skipped the insert of a new Remark");
        assertThat(column("select id from remark")).isEmpty();
    }

    @Test
    void aTriggerMayRouteRowsToAnotherTable() {
        needPostgreSQL();
        eo.sql("create table recent() inherits (entry)");
        trigger(
                "before insert",
                "entry",
                "new.amount = new.amount + 1; insert into recent values (new.*); return null;");
        EOEditingContext ec = contextOf(model -> entries(model, e -> {}));
        change(ec, "insert");
        ec.saveChanges();
        assertThat(all(ec, "Entry").get(5).valueForKey("amount")).isEqualTo(new BigDecimal("2.00"));
        assertThat(column("select id from recent")).hasSize(4);
    }

    @Test
    void theTriggerOfAViewMayStoreRowsWithoutCountingThem() {
        needPostgreSQL();
        eo.sql("create view shown as select id, amount from entry");
        trigger(
                "instead of insert or update or delete",
                "shown",
                "delete from entry where id = old.id;"
                        + " insert into entry(id, amount) select new.id, new.amount where new.id is not null; return null;");
        EOEditingContext ec = contextOf(model -> entries(model, e -> e.table("shown")));
        change(ec, "insert");
        ec.saveChanges();
        change(ec, "update");
        ec.saveChanges();
        assertThat(amounts()).hasSize(6).containsOnly("5.12");
        change(ec, "delete");
        ec.saveChanges();
        assertThat(amounts()).isEmpty();
    }

    @Test
    void aTriggerMayDeleteARowByHidingIt() {
        trigger("before delete", "entry", "update entry set gone = true where id = old.id; return null;");
        EOEditingContext ec = contextOf(model ->
                entries(model, e -> e.restrictedTo("gone = 'false'").attribute("gone", Boolean.class)));
        change(ec, "delete");
        ec.saveChanges();
        assertThat(all(ec, "Entry")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"useAffectedRows=true", "useBulkStmts=true"})
    void anUpdateThatRoundsToTheStoredValueIsSaved(String option) {
        assumeTrue(database.isMySQLFamily(), "these are MariaDB's options");
        EOStack stack = stackWith(option, e -> {});
        for (String kind : List.of("insert", "update", "update")) {
            Library.asPeer(stack, ec -> change(ec, kind));
        }
        assertThat(amounts()).hasSize(6).containsOnly("5.12");
        Library.asPeer(stack, ec -> change(ec, "delete"));
        assertThat(amounts()).isEmpty();
    }
}
