package eo.test.schema;

import static eo.test.fixture.Database.H2;
import static eo.test.fixture.Database.MARIADB;
import static eo.test.fixture.Database.MYSQL;
import static eo.test.fixture.Database.POSTGRESQL;
import static eo.test.fixture.OnEveryDatabase.all;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.SchemaCase;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Types that EO would not have created, as an import carries them. */
class ExistingTypesTest extends SchemaCase {
    /** A type, and two values as objects show them. */
    private record Sample(String type, Object first, Object second) {}

    private List<Sample> samples() {
        return switch (database) {
            case H2 ->
                List.of(
                        new Sample("json", "{\"a\":1}", "[2]"),
                        new Sample("int array", "{1,2}", "{}"),
                        new Sample("enum('a', 'b')", "a", "b"),
                        new Sample("tinyint", (short) 1, (short) -5));
            case POSTGRESQL ->
                List.of(
                        new Sample("jsonb", "{\"a\": 1}", "[2]"),
                        new Sample("json", "{ }", "[2]"),
                        new Sample("text[]", "{a,\"b c\",NULL}", "{}"),
                        new Sample("mood", "sad", "glad"),
                        new Sample("positive", 1, 2),
                        new Sample("int4range", "[1,5)", "empty"),
                        new Sample("inet", "192.0.2.1", "2001:db8::1"),
                        new Sample("xml", "<a/>", "<b>c</b>"),
                        new Sample("tsvector", "'a' 'b'", "'c':1"),
                        new Sample("bit(3)", "101", "000"),
                        new Sample("bit(1)", true, false),
                        new Sample("point", "(1,2)", "(0.5,3)"),
                        new Sample("pair", "(1,a)", "(2,b)"),
                        new Sample("interval", "1 mon 2 days", "00:00:01"),
                        new Sample("timestamptz", Instant.MAX, Instant.MIN),
                        new Sample("date", LocalDate.MAX, LocalDate.MIN),
                        new Sample("timestamp", LocalDateTime.MAX, LocalDateTime.MIN));
            case MARIADB, MYSQL ->
                List.of(
                        new Sample("json", "{\"a\": 1}", "[2]"),
                        new Sample("set('a', 'b')", "a,b", ""),
                        database == MARIADB
                                ? new Sample("inet6", "::1", "2001:db8::1")
                                : new Sample("enum('a', 'b')", "a", "b"),
                        new Sample("bit(3)", "101", "000"),
                        new Sample("bit(1)", true, false),
                        new Sample("int unsigned", 4_294_967_295L, 0L),
                        new Sample("bigint unsigned", new BigInteger("18446744073709551615"), BigInteger.ONE),
                        new Sample("year", (short) 2040, (short) 1999),
                        new Sample("tinyint unsigned", (short) 255, (short) 0));
        };
    }

    @Test
    void eachIsWrittenReadFoundAndChecked() {
        if (database == POSTGRESQL) {
            sql(
                    "create type mood as enum('sad', 'glad')",
                    "create domain positive as int check (value > 0)",
                    "create type pair as (n int, s text)");
        }
        List<Sample> samples = samples();
        for (int i = 0; i < samples.size(); i++) {
            sql("create table t" + i + "(id int primary key, val "
                    + samples.get(i).type() + ", n int)");
        }
        EOStack stack = imported();
        for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            EOEditingContext ec = lockedOn(stack);
            EOEnterpriseObject own = insert(ec, "T" + i, "id", 1, "val", sample.first());
            ec.saveChanges();
            own.takeValueForKey(1, "n");
            ec.saveChanges();
            EOEditingContext peer = lockedOn(stack);
            EOEnterpriseObject theirs = all(peer, "T" + i).get(0);
            assertThat(theirs.valueForKey("val")).as(sample.type()).isEqualTo(sample.first());
            theirs.takeValueForKey(sample.second(), "val");
            peer.saveChanges();
            assertThat(all(lockedOn(stack), "T" + i).get(0).valueForKey("val"))
                    .as(sample.type())
                    .isEqualTo(sample.second());
            own.takeValueForKey(null, "val");
            assertThatThrownBy(ec::saveChanges, sample.type()).isInstanceOf(EOOptimisticLockException.class);
        }
    }

    private EOEditingContext over(String type, String stored, Class<?> valueClass) {
        sql(
                "create table thing(id int primary key, val " + type + ")",
                "insert into thing values (77, " + stored + ")");
        return lockedOn(stackOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("val", valueClass);
        })));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bigint|5000000000|java.lang.Integer",
                "int|70000|java.lang.Short",
                "numeric(9, 2)|1.5|java.lang.Long",
                "smallint|2|java.lang.Boolean",
                "varchar(9)|concat('1', '.5')|java.lang.Integer",
                "varchar(9)|concat('may', 'be')|java.lang.Boolean",
                "varchar(9)|concat('n', 'o')|java.util.UUID"
            })
    void aValueBeyondItsClassNamesTheColumnAndTheRow(String type, String stored, Class<?> valueClass) {
        EOEditingContext ec = over(type, stored, valueClass);
        assertThatThrownBy(() -> all(ec, "Thing"))
                .isInstanceOf(EOException.class)
                .hasMessageContainingAll("val", "77")
                .hasMessageNotContaining(" " + stored + " ");
    }

    @Test
    void flagsAndTimesThatHoldMoreAreImportedAsMore() {
        onlyOn(MARIADB, MYSQL);
        sql(
                "create table thing(id int primary key, flag tinyint(1), level tinyint(1), clock time, span time)",
                "insert into thing values (1, 1, 5, '10:00', '-100:00')");
        assertThat(valuesOf(find(lockedOn(imported()), "Thing", 1), "flag", "level", "clock", "span"))
                .containsExactly(true, (short) 5, LocalTime.of(10, 0), "-100:00:00");
    }

    @Test
    void aLongTimeIsNoTimeOfDay() {
        onlyOn(MARIADB, MYSQL);
        EOEditingContext ec = over("time", "'25:00'", LocalTime.class);
        assertThatThrownBy(() -> all(ec, "Thing")).hasMessageContainingAll("val", "77");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInstantMeansTheSameInAnyZone(boolean hasZone) {
        EOEditingContext ec = over(
                hasZone
                        ? database.pick("timestamp with time zone", "timestamptz", "timestamp null")
                        : database.pick("timestamp", "timestamp", "datetime"),
                "null",
                Instant.class);
        EODatabaseContext.registeredDatabaseContextForModel("Own", ec)
                .dsl(ec)
                .execute(database.pick(
                        "set time zone 'Asia/Tokyo'", "set time zone 'Asia/Tokyo'", "set time_zone = '+09:00'"));
        Instant noon = Instant.parse("2030-07-01T12:00:00Z");
        find(ec, "Thing", 77).takeValueForKey(noon, "val");
        ec.flushChanges();
        assertThat(ec.countWithFetchSpecification(
                        EOFetchSpecification.of("Thing").where(EOKey.of("val").eq(noon))))
                .isOne();
        ec.saveChanges();
        assertThat(rows("select count(*) from thing where "
                        + (hasZone
                                ? database.pick(
                                        "val = timestamp with time zone '2030-07-01 12:00:00+00'",
                                        "val = '2030-07-01 12:00:00+00'",
                                        "unix_timestamp(val) = " + noon.getEpochSecond())
                                : "val = timestamp '2030-07-01 12:00:00'")))
                .containsExactly("1");
    }

    @Test
    void aLongListMayHoldInfinity() {
        onlyOn(POSTGRESQL);
        List<LocalDate> days = Stream.concat(
                        IntStream.range(0, 200).mapToObj(LocalDate::ofEpochDay),
                        Stream.of(LocalDate.MAX, LocalDate.MIN))
                .toList();
        assertThat(over("date", "'infinity'", LocalDate.class)
                        .countWithFetchSpecification(EOFetchSpecification.of("Thing")
                                .where(EOKey.of("val").in(days))))
                .isOne();
    }
}
