package eo.test.conflict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Database;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A row that takes a deleted row's key has the same version, and is another row all the same. */
class ReusedKeyTest extends OnEveryDatabase {
    private static EOModel.Builder bookings(EOModel.Builder model) {
        return model.entity("Booking", e -> {
            e.primaryKey("seat", Integer.class).visible();
            e.attribute("meal", String.class).width(20);
            e.attribute("guest", String.class).width(20);
            e.attribute("wishes", String.class).large();
            e.attribute("price", BigDecimal.class).precision(6, 2);
            e.attribute("weight", Float.class);
            e.attribute("at", OffsetDateTime.class);
            e.attribute("doubled", BigDecimal.class).derived("price * 2");
            e.unique("guest");
            e.version("version");
        });
    }

    private EOEditingContext withTwoBookings() {
        EOEditingContext ec = contextOf(ReusedKeyTest::bookings);
        insert(ec, "Booking", "seat", 1, "meal", "fish", "guest", "Ann", "wishes", "none");
        insert(ec, "Booking", "seat", 2, "meal", "fish", "guest", "Bob", "wishes", "none");
        ec.saveChanges();
        return ec;
    }

    private static EOEnterpriseObject seat(EOEditingContext ec, int seat) {
        return ec.objectWithPrimaryKeyValue("Booking", seat).orElseThrow();
    }

    private void replaceSecond(String meal, String guest, String wishes) {
        eo.sql("delete from booking where seat = 2");
        eo.sql("insert into booking(seat, meal, guest, wishes, version) values (2, ?, ?, ?, 1)", meal, guest, wishes);
    }

    private static void assertConflict(EOEditingContext ec, String id) {
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOfSatisfying(
                        EOOptimisticLockException.class,
                        e -> assertThat(e.conflicts())
                                .extracting(conflict -> conflict.globalID().toString())
                                .containsExactly(id));
    }

    @ParameterizedTest
    @ValueSource(strings = {"meal", "wishes"})
    void anUpdateChecksWhatItOverwrites(String key) {
        EOEditingContext ec = withTwoBookings();
        all(ec, "Booking").forEach(booking -> booking.takeValueForKey("ours", key));
        replaceSecond("vegan", "Bob", "quiet");
        assertConflict(ec, "Booking[2]");
        assertThat(column("select seat from booking where " + key + " like 'ours'"))
                .isEmpty();
    }

    @Test
    void aDeleteChecksEveryColumnAlsoInAnOpenTransaction() {
        EOEditingContext ec = withTwoBookings();
        ec.lockObject(seat(ec, 1));
        ec.deleteObject(seat(ec, 2));
        replaceSecond("fish", "Bob", "quiet");
        assertConflict(ec, "Booking[2]");
        ec.revert();
        assertThat(column("select guest from booking order by seat")).containsExactly("Ann", "Bob");
    }

    @Test
    void aSwapChecksBeforeItClearsTheColumn() {
        EOEditingContext ec = withTwoBookings();
        seat(ec, 1).takeValueForKey("Bob", "guest");
        seat(ec, 2).takeValueForKey("Ann", "guest");
        seat(ec, 2).takeValueForKey("beef", "meal");
        replaceSecond("vegan", "Bob", "none");
        assertConflict(ec, "Booking[2]");
    }

    @Test
    void aTokenVouchesForTheWholeRow() {
        EOEditingContext ec = withTwoBookings();
        ec.expectBaseline(seat(ec, 2), seat(ec, 2).baselineToken());
        replaceSecond("fish", "Cy", "none");
        assertConflict(ec, "Booking[2]");
    }

    @Test
    void aMergePolicySeesTheNewRow() {
        EOEditingContext ec = withTwoBookings();
        ec.setMergePolicy(EOMergePolicy.STORE_TRUMP);
        seat(ec, 2).takeValueForKey("beef", "meal");
        seat(ec, 2).takeValueForKey("Bo", "guest");
        replaceSecond("vegan", "Bob", "none");
        ec.saveChanges();
        assertThat(column("select concat(guest, ' ', meal) from booking where seat = 2"))
                .containsExactly("Bo vegan");
    }

    @Test
    void whatTheDatabaseRoundsIsNoConflict() {
        EOEditingContext ec = withTwoBookings();
        for (int round = 1; round <= 2; round++) {
            seat(ec, 1).takeValueForKey(new BigDecimal(round + ".239"), "price");
            seat(ec, 1).takeValueForKey(round / 10f, "weight");
            seat(ec, 1).takeValueForKey(OffsetDateTime.parse("2024-03-01T12:00:00.12345678" + round + "+02:00"), "at");
            ec.saveChanges();
        }
        ec.deleteObject(seat(ec, 1));
        ec.saveChanges();
        assertThat(column("select seat from booking")).containsExactly("2");
    }

    @Test
    void theChecksAreInTheStatementsThemselves() {
        EOEditingContext ec = contextOf(model -> model.entity("Flag", e -> {
            e.primaryKey("name", String.class).width(9);
            e.attribute("label", String.class).width(9);
            e.attribute("raised", Boolean.class);
            e.attribute("since", Instant.class);
            e.version("version");
        }));
        EOEnterpriseObject flag = insert(ec, "Flag", "name", "a", "raised", true, "since", Instant.EPOCH);
        eo.assertStatementCount(1, ec::saveChanges);
        flag.takeValueForKey("A", "label");
        eo.assertStatementCount(1, ec::saveChanges);
        ec.deleteObject(flag);
        eo.assertStatementCount(1, ec::saveChanges);
    }

    @ParameterizedTest
    @EnumSource(EOInheritance.class)
    void aSubEntityChecksEachOfItsTables(EOInheritance kind) {
        EOEditingContext ec = contextOf(model -> model.entity("Ticket", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("kind", String.class).width(9);
                    e.version("version");
                })
                .entity(
                        "Pass",
                        e -> e.inherits("Ticket", kind)
                                .restrictedTo("kind = 'pass'")
                                .attribute("zones", Integer.class)));
        EOEnterpriseObject pass = insert(ec, "Pass", "id", 1, "zones", 1);
        ec.saveChanges();
        eo.sql("update " + (kind == EOInheritance.SINGLE_TABLE ? "ticket" : "pass") + " set zones = 2");
        pass.takeValueForKey(3, "zones");
        assertConflict(ec, "Ticket[1]");
        ec.deleteObject(pass);
        assertConflict(ec, "Ticket[1]");
    }

    @Test
    void aTotalThatOurOwnSaveChangesIsNoConflictAndNorIsAColumnWithoutEquality() {
        assumeTrue(database == Database.POSTGRESQL, "the trigger and the point are PostgreSQL's");
        eo.sql("create table cart(id int primary key, total int, place point, version bigint)");
        eo.sql("create table item(id int primary key, cart_id int references cart)");
        eo.sql("create function recount() returns trigger language plpgsql as $$ begin"
                + " update cart set total = total - 1; return null; end $$");
        eo.sql("create trigger recount after delete on item for each row execute function recount()");
        eo.sql("insert into cart values (1, 1, '(1,2)', 1); insert into item values (1, 1)");
        EOEditingContext ec = contextOf(model -> model.entity("Cart", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("total", Integer.class);
                    e.attribute("place", String.class);
                    e.version("version");
                    e.toMany("items", "Item", "cart").deleteRule(EODeleteRule.CASCADE);
                })
                .entity("Item", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("cart", "Cart");
                }));
        ec.deleteObject(all(ec, "Cart").get(0));
        ec.saveChanges();
        assertThat(column("select id from cart")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTokenOnAnEditedObjectVouchesForItsOtherColumnsToo(boolean isAssigned) {
        EOEditingContext ec = contextOf(model -> model.entity("Booking", e -> {
            var key = e.primaryKey("seat", Integer.class).visible();
            if (isAssigned) {
                key.assigned();
            }
            e.attribute("meal", String.class).width(20);
            e.attribute("guest", String.class).width(20);
            e.attribute("wishes", String.class).width(20);
            e.version("version");
        }));
        replaceSecond("fish", "Bob", "none");
        ec.expectBaseline(seat(ec, 2), seat(ec, 2).baselineToken());
        seat(ec, 2).takeValueForKey("beef", "meal");
        replaceSecond("fish", "Cy", "none");
        assertConflict(ec, "Booking[2]");
    }

    @ParameterizedTest
    @ValueSource(classes = {Short.class, Integer.class, Long.class})
    void aBulkUpdateStartsAFullVersionAgainAndNoOther(Class<? extends Number> type)
            throws ReflectiveOperationException {
        EOEditingContext ec = contextOf(model -> model.entity("Flag", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("label", String.class).width(9);
            e.version("version", type);
        }));
        long greatest = ((Number) type.getField("MAX_VALUE").get(null)).longValue();
        eo.sql("insert into flag (id, version) values (1, ?), (2, ?)", greatest - 1, greatest);
        ec.bulkChanges().update(EOFetchSpecification.of("Flag"), Map.of("label", "all"));
        ec.saveChanges();
        assertThat(column("select version from flag order by id")).containsExactly(String.valueOf(greatest), "1");
    }
}
