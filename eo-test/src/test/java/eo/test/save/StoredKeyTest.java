package eo.test.save;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import org.h2.api.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A key that is stored other than as it was given. */
class StoredKeyTest extends OnEveryDatabase {
    private static EOModel.Builder slots(EOModel.Builder model, Class<?> keyClass) {
        return model.entity("Slot", e -> {
                    e.primaryKey("code", keyClass).assigned();
                    e.attribute("amount", Integer.class);
                    e.toOne("parent", "Slot");
                    e.toMany("marks", "Mark", "slot");
                })
                .entity("Mark", e -> {
                    e.primaryKey("line", Integer.class);
                    e.toOne("slot", "Slot").inPrimaryKey();
                });
    }

    private void createSlots(String type) {
        eo.sql("create table slot(code " + type + " primary key, amount int, parent_id " + type
                + ", foreign key (parent_id) references slot(code))");
        eo.sql("create table mark(line int, slot_id " + type
                + ", primary key (line, slot_id), foreign key (slot_id) references slot(code))");
    }

    private String time(int digits) {
        return database.pick("timestamp", "timestamp", "datetime") + "(" + digits + ")";
    }

    private void assertStandsForItsRow(String type, Object given, Object other) {
        createSlots(type);
        EOStack stack = stackOf(model -> slots(model, given.getClass()));
        Library.asPeer(stack, ec -> {
            EOEnterpriseObject slot = insert(ec, "Slot", "code", given);
            slot.takeValueForKey(slot, "parent");
            EOEnterpriseObject child = insert(ec, "Slot", "code", other, "parent", slot);
            EOEnterpriseObject mark = insert(ec, "Mark", "line", 1, "slot", slot);
            ec.saveChanges();

            assertThat(all(ec, "Slot")).containsExactlyInAnyOrder(slot, child);
            assertThat(all(ec, "Mark")).containsExactly(mark);
            assertThat(List.of(slot.valueForKey("parent"), child.valueForKey("parent"), mark.valueForKey("slot")))
                    .containsOnly(slot);
            assertThat(ec.objectWithPrimaryKeyValue("Slot", given)).containsSame(slot);
            slot.takeValueForKey(5, "amount");
            ec.saveChanges();
            Object shown = slot.valueForKey("code");
            String token = slot.baselineToken();
            ec.refreshObject(slot);
            assertThat(slot.valueForKey("code")).isEqualTo(shown);
            assertThat(slot.baselineToken()).isEqualTo(token);
        });
        Library.asPeer(
                stack,
                ec -> assertThat(ec.bulkChanges()
                                .upsert("Slot", List.of("code"), List.of(Map.of("code", given, "amount", 7))))
                        .isZero());
        Library.asPeer(stack, ec -> {
            EOEditingContext child = new EOEditingContext(ec);
            assertThat(child.objectWithPrimaryKeyValue("Slot", given)
                            .orElseThrow()
                            .valueForKey("amount"))
                    .isEqualTo(7);
            assertThat(child.objectWithPrimaryKeyValue("Mark", List.of(1, given)))
                    .isPresent();
        });
    }

    @Test
    void aFineInstant() {
        Instant at = Instant.parse("2024-03-01T10:00:00.123456789Z");
        assertStandsForItsRow(
                database.isMySQLFamily() ? time(6) : "timestamp(6) with time zone", at, at.plusSeconds(1));
    }

    @Test
    void aTimeInAColumnOfWholeSeconds() {
        LocalDateTime at = LocalDateTime.parse("2024-12-31T23:59:59.7");
        assertStandsForItsRow(time(0), at, at.minusHours(1));
    }

    @Test
    void theLastMomentOfADay() {
        assertStandsForItsRow("time(3)", LocalTime.MAX, LocalTime.MIDNIGHT);
    }

    @Test
    void aTimeInAnotherZone() {
        ZonedDateTime at = ZonedDateTime.parse("2024-03-01T12:00:00.12345+01:00[Europe/Paris]");
        assertStandsForItsRow(database.isMySQLFamily() ? time(3) : "timestamp(3) with time zone", at, at.plusHours(1));
    }

    @Test
    void aFineDecimal() {
        assertStandsForItsRow("numeric(6, 2)", new BigDecimal("1.235"), new BigDecimal("1.995"));
    }

    @Test
    void aDecimalInAColumnWithoutScale() {
        assertStandsForItsRow(
                database.pick("decfloat", "numeric", "decimal(9, 3)"),
                new BigDecimal("1.235"),
                new BigDecimal("1.236"));
    }

    @Test
    void aDoubleInANarrowerColumn() {
        assertStandsForItsRow(database.pick("real", "real", "float"), 0.1, 0.2);
    }

    @Test
    void aFloat() {
        assertStandsForItsRow(database.pick("real", "real", "float"), 0.1f, 0.2f);
    }

    @Test
    void paddedText() {
        assertStandsForItsRow("char(5)", "AB ", "C");
    }

    @Test
    void textInAColumnOfUUIDs() {
        assumeTrue(database != Database.MYSQL, "it has no such type");
        assertStandsForItsRow("uuid", "A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11", "B0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11");
    }

    @Test
    void paddedBytes() {
        assertStandsForItsRow(database.pick("binary(4)", "bytea", "binary(4)"), new byte[] {1}, new byte[] {2});
    }

    @ParameterizedTest
    @EnumSource(
            value = EOInheritance.class,
            names = {"VERTICAL", "HORIZONTAL"})
    void aPaddedKeyInAHierarchy(EOInheritance kind) {
        eo.sql("create table part(code char(5) primary key, amount int)");
        eo.sql("create table bolt(code char(5) primary key, amount int, width int)");
        EOEditingContext ec = contextOf(model -> model.entity("Part", e -> {
                    e.primaryKey("code", String.class);
                    e.attribute("amount", Integer.class);
                })
                .entity("Bolt", e -> e.inherits("Part", kind).attribute("width", Integer.class)));
        EOEnterpriseObject bolt = insert(ec, "Bolt", "code", "AB");
        ec.saveChanges();
        assertThat(all(ec, "Part")).containsExactly(bolt);
        assertThat(all(ec, "Bolt")).containsExactly(bolt);
        assertThat(ec.objectWithPrimaryKeyValue("Part", "AB")).containsSame(bolt);
        bolt.takeValueForKey(3, "width");
        ec.saveChanges();
        assertThat(column("select width from bolt")).containsExactly("3");
    }

    @Test
    void anAsynchronousSaveGivesTheObjectItsStoredKey() {
        createSlots("numeric(6, 2)");
        EOEditingContext ec = contextOf(model -> slots(model, BigDecimal.class));
        EOEnterpriseObject slot = insert(ec, "Slot", "code", new BigDecimal("1.239"));
        ec.saveChangesAsync().join();
        EOEnterpriseObject mark = insert(ec, "Mark", "line", 1, "slot", slot);
        ec.saveChanges();
        assertThat(slot.valueForKey("code")).isEqualTo(new BigDecimal("1.24"));
        assertThat(all(ec, "Slot")).containsExactly(slot);
        assertThat(all(ec, "Mark")).containsExactly(mark);
    }

    @Test
    void anUpsertFindsAUniqueTimeInAnyOffset() {
        EOEditingContext ec = contextOf(model -> model.entity("Rate", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("since", OffsetDateTime.class);
            e.attribute("cents", Integer.class);
            e.unique("since");
        }));
        OffsetDateTime since = OffsetDateTime.parse("2024-03-01T12:00:00.123456789+02:00");
        insert(ec, "Rate", "since", since);
        ec.saveChanges();
        assertThat(ec.bulkChanges().upsert("Rate", List.of("since"), List.of(Map.of("since", since, "cents", 7))))
                .isZero();
        assertThat(column("select cents from rate")).containsExactly("7");
    }

    @Test
    void zeroStaysZeroInACountingColumn() {
        eo.sql("create table slot(code int "
                + (database.isMySQLFamily() ? "auto_increment" : "generated by default as identity")
                + " primary key, amount int, parent_id int)");
        EOEditingContext ec = contextOf(model -> slots(model, Integer.class));
        EOEnterpriseObject zero = insert(ec, "Slot", "code", 0);
        insert(ec, "Slot", "code", 5);
        insert(ec, "Mark", "line", 1, "slot", zero);
        ec.saveChanges();
        assertThat(column("select code from slot order by code")).containsExactly("0", "5");
        assertThat(zero.globalID()).isEqualTo(EOGlobalID.of("Slot", 0));
    }

    /** H2's triggers are classes. */
    public static final class AddsAHundred implements Trigger {
        @Override
        public void fire(Connection connection, Object[] before, Object[] after) {
            after[0] = (Integer) after[0] + 100;
        }
    }

    @Test
    void aKeyThatATriggerReplacesReachesTheObjectAndThoseThatPointAtIt() {
        createSlots("int");
        if (database == Database.POSTGRESQL) {
            eo.sql(
                    "create function renumber() returns trigger language plpgsql as $$ begin new.code = new.code + 100; return new; end $$");
        }
        eo.sql("create trigger renumber before insert on slot for each row "
                + database.pick(
                        "call '" + AddsAHundred.class.getName() + "'",
                        "execute function renumber()",
                        "set new.code = new.code + 100"));
        EOEditingContext ec = contextOf(model -> slots(model, Integer.class));
        EOEnterpriseObject slot = insert(ec, "Slot", "code", 1);
        EOEnterpriseObject child = insert(ec, "Slot", "code", 3, "parent", slot);
        EOEnterpriseObject other = insert(ec, "Slot", "code", 2);
        EOEnterpriseObject mark = insert(ec, "Mark", "line", 1, "slot", child);
        ec.saveChanges();
        assertThat(List.of(slot, other, child))
                .extracting(each -> each.valueForKey("code"))
                .containsExactly(101, 102, 103);
        assertThat(all(ec, "Slot")).containsExactlyInAnyOrder(slot, other, child);
        assertThat(all(ec, "Mark")).containsExactly(mark);
        assertThat(column("select parent_id from slot where code = 103")).containsExactly("101");

        EOEnterpriseObject loop = insert(ec, "Slot", "code", 101);
        loop.takeValueForKey(loop, "parent");
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOModelException.class)
                .hasMessageContaining("replaced the key of Slot[101]");
    }
}
