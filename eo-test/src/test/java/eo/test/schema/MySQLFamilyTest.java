package eo.test.schema;

import static eo.test.fixture.OnEveryDatabase.all;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EORowLockException;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.Owner;
import eo.test.fixture.SchemaCase;
import eo.test.fixture.Threads;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.SQLDialect;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where MariaDB, MySQL and their drivers go different ways to the same result. */
class MySQLFamilyTest extends SchemaCase {
    private static final String AWKWARD = "it's \\ \"é\" _utf8mb4'";

    private static final EOModel CODED = thing(e -> {
        e.primaryKey("code", String.class).width(40);
        e.attribute("name", String.class).width(9);
    });

    @BeforeEach
    void onlyThere() {
        onlyOn(Database.MARIADB, Database.MYSQL);
    }

    private EOStack at(String parameters, EOModel model) {
        return closedLater(
                EOStack.builder().model(model).url(eo.url() + "&" + parameters).poolSize(1));
    }

    private static EOModel thing(Consumer<EOEntity.Builder> entity) {
        return EOModel.builder("Own").entity("Thing", entity).build();
    }

    @Test
    void entitiesThatShareASequenceShareTheirKeysAndStartAboveStoredRows() {
        sql("create table first(id bigint primary key)", "insert into first values (500)");
        EOStack stack = stackOf(EOModel.builder("Own")
                .entity("First", e -> e.primaryKey("id", Long.class).sequence("shared_seq"))
                .entity("Second", e -> e.primaryKey("id", Long.class).sequence("shared_seq"))
                .build());
        assertThat(stack.schemaChanges()).isNotEmpty();
        stack.createSchema();
        Library.asPeer(stack, ec -> insert(ec, "First"));
        Threads.together(
                3,
                thread -> Library.asPeer(
                        stack,
                        ec -> IntStream.range(0, 150).forEach(i -> insert(ec, i % 2 == 0 ? "First" : "Second"))));

        assertThat(stack.schemaChanges()).isEmpty();
        assertThat(rows("select id from first union all select id from second"))
                .hasSize(452)
                .doesNotHaveDuplicates();
        assertThat(rows("select min(id) from first")).containsExactly("500");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set new.code = uuid()",
                "set new.code = upper(new.code)",
                "set new.code = coalesce(new.code, concat(uuid()))"
            })
    void aKeyThatATriggerSetsIsFoundAmongRowsThatLookTheSame(String body) {
        sql(
                "create table thing(code varchar(40) collate utf8mb4_bin primary key, name varchar(9))",
                "insert into thing values ('a', 'same')",
                "create trigger keyed before insert on thing for each row " + body);
        EOEditingContext ec = lockedOn(stackOf(CODED));
        List<EOEnterpriseObject> things = Stream.of(body.contains("coalesce") ? "b" : "a", "c")
                .map(code -> insert(ec, "Thing", "code", code, "name", "same"))
                .toList();
        ec.saveChanges();
        things.get(0).takeValueForKey("first", "name");
        things.get(1).takeValueForKey("second", "name");
        ec.saveChanges();

        assertThat(rows("select concat(name, ' ', code) from thing order by name"))
                .containsExactly(
                        "first " + things.get(0).valueForKey("code"),
                        "same a",
                        "second " + things.get(1).valueForKey("code"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rewriteBatchedStatements=true",
                "useServerPrepStmts=true",
                "rewriteBatchedStatements=true&useServerPrepStmts=true&useAffectedRows=true"
            })
    void aBatchFindsItsOneConflictHoweverTheDriverSendsIt(String parameters) {
        EOStack stack = at(parameters, thing(e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("size", Integer.class);
        }));
        stack.createSchema();
        EOEditingContext ec = lockedOn(stack);
        List<EOEnterpriseObject> things = IntStream.range(0, 20)
                .mapToObj(id -> insert(ec, "Thing", "id", id, "size", 0))
                .toList();
        ec.saveChanges();
        things.forEach(thing -> thing.takeValueForKey(1, "size"));
        ec.saveChanges();

        sql("update thing set size = 7 where id = 11");
        for (Consumer<EOEnterpriseObject> edit :
                List.<Consumer<EOEnterpriseObject>>of(thing -> thing.takeValueForKey(2, "size"), ec::deleteObject)) {
            things.forEach(edit);
            assertThatThrownBy(ec::saveChanges)
                    .isInstanceOfSatisfying(
                            EOOptimisticLockException.class,
                            failure -> assertThat(failure.conflicts()).hasSize(1));
            assertThat(rows("select sum(size) from thing")).containsExactly("26");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "connectionTimeZone=-07:00",
                "connectionTimeZone=-07:00&forceConnectionTimeZoneToSession=true&preserveInstants=true&useServerPrepStmts=true",
                "sessionVariables=time_zone='-03:30'"
            })
    void noTimeZoneOfTheDriversOrTheSessionsShiftsAValue(String parameters) {
        sql(
                "create table thing(id int primary key, stamp timestamp(3) null, instant datetime(6), local datetime(2), day date, clock time(6))");
        EOStack stack = at(parameters, thing(e -> {
            e.primaryKey("id", Integer.class).assigned();
            Stream.of("stamp", "instant").forEach(key -> e.attribute(key, Instant.class));
            e.attribute("local", LocalDateTime.class);
            e.attribute("day", LocalDate.class);
            e.attribute("clock", LocalTime.class);
        }));
        Instant at = Instant.parse("2030-03-10T02:30:00.123456789Z");
        LocalDateTime local = LocalDateTime.parse("1582-10-10T02:30:00.12");
        Library.asPeer(
                stack,
                ec -> insert(
                        ec,
                        "Thing",
                        "id",
                        1,
                        "stamp",
                        at,
                        "instant",
                        at,
                        "local",
                        local,
                        "day",
                        local.toLocalDate(),
                        "clock",
                        LocalTime.MAX));

        assertThat(rows("select concat_ws(' ', unix_timestamp(stamp), instant, local, day, clock) from thing"))
                .containsExactly(at.getEpochSecond()
                        + ".123 2030-03-10 02:30:00.123456 1582-10-10 02:30:00.12 1582-10-10 23:59:59.999999");
        assertThat(valuesOf(all(lockedOn(stack), "Thing").get(0), "stamp", "instant", "local", "day", "clock"))
                .containsExactly(
                        at.truncatedTo(ChronoUnit.MILLIS),
                        at.truncatedTo(ChronoUnit.MICROS),
                        local,
                        local.toLocalDate(),
                        LocalTime.MAX.truncatedTo(ChronoUnit.MICROS));
    }

    @Test
    void theDdlForAnEmptyDatabaseRunsAndLeavesNothingToChange() {
        EOModelGroup.of(Library.MODEL).ddlFor(database.product()).forEach(this::sql);

        assertThat(stackOf(Library.MODEL).schemaChanges()).isEmpty();
        assertThatThrownBy(() -> EOModelGroup.of(Library.MODEL).ddlFor(SQLDialect.SQLITE))
                .hasMessageContainingAll("MySQL", "SQLITE");
    }

    @Test
    void aZeroDateReadsAsNullAndStaysAsItIs() {
        sql(
                "create table thing(id int primary key, day date, local datetime, stamp timestamp null, size int)",
                "insert ignore into thing values (1, '0000-00-00', '0000-00-00', '0000-00-00', 0)");
        EOEditingContext ec = lockedOn(imported());
        EOEnterpriseObject thing = find(ec, "Thing", 1);
        assertThat(valuesOf(thing, "day", "local", "stamp")).containsOnlyNulls();

        thing.takeValueForKey(1, "size");
        ec.saveChanges();
        assertThat(rows("select concat(day, ' ', size) from thing")).containsExactly("0000-00-00 1");
    }

    @Test
    void aRowLocksTimeoutOutlastsTheServersAndLeavesThatAsItWas() throws SQLException {
        EOStack stack = at(
                "sessionVariables=innodb_lock_wait_timeout=1",
                thing(e -> e.primaryKey("id", Integer.class).assigned()));
        stack.createSchema();
        sql("insert into thing values (1)");
        EOEditingContext ec = lockedOn(stack);
        try (Owner other =
                new Owner(() -> DriverManager.getConnection(eo.url()), Connection.TRANSACTION_READ_COMMITTED)) {
            other.sql("delete from thing");
            long start = System.nanoTime();
            assertThatThrownBy(() -> ec.objectsWithFetchSpecification(
                            EOFetchSpecification.of("Thing").lockingRows(Duration.ofMillis(2_500))))
                    .isInstanceOf(EORowLockException.class);
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(2_400));
        }
        assertThat(EODatabaseContext.registeredDatabaseContextForModel("Own", ec)
                        .dsl(ec)
                        .fetchValue("select concat(@@innodb_lock_wait_timeout)"))
                .isEqualTo("1");
    }

    @Test
    void textOfAnyWidthCanBeUniqueAndABrokenKeyOrCheckIsNamed() {
        EOStack stack = stackOf(thing(e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("text", String.class).width(3000);
            e.attribute("size", Integer.class);
            e.unique("text", "size");
        }));
        stack.createSchema();
        sql("alter table thing add constraint is_small check (size < 9)");
        assertThat(stack.schemaDifferences()).isEmpty();
        String start = "a".repeat(2000);
        Library.asPeer(
                stack, ec -> Stream.of("b", "B").forEach(end -> insert(ec, "Thing", "text", start + end, "size", 1)));

        Map.of(1, "thing_text_size_key", 9, "is_small")
                .forEach((size, name) -> assertThatThrownBy(() ->
                                Library.asPeer(stack, ec -> insert(ec, "Thing", "text", start + "b", "size", size)))
                        .isInstanceOfSatisfying(
                                EOConstraintException.class,
                                failure -> assertThat(failure.constraintName()).contains(name))
                        .hasMessageNotContaining("aaa"));
    }

    @Test
    void aChangeOfAColumnKeepsItsAwkwardDefault() {
        Function<Integer, EOStack> version = number -> stackOf(thing(e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("narrow", String.class).width(30 * number).defaultValue(AWKWARD);
            e.attribute("wide", String.class).defaultValue(AWKWARD + number);
            e.attribute("raw", byte[].class).width(4).defaultValue(new byte[] {1, 0, 2});
            e.attribute("size", Integer.class).defaultValue(-number);
        }));
        version.apply(1).createSchema();
        assertThat(version.apply(1).schemaChanges()).isEmpty();
        version.apply(2).schemaChanges().forEach(this::sql);
        sql("insert into thing(id) values (1)");

        assertThat(version.apply(2).schemaChanges()).isEmpty();
        assertThat(valuesOf(find(lockedOn(imported()), "Thing", 1), "narrow", "wide", "raw", "size"))
                .containsExactly(AWKWARD, AWKWARD + 2, new byte[] {1, 0, 2}, -2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set new.code = concat('K', new.code)",
                "set new.code = uuid(), new.name = upper(new.name)",
                "set new.name = upper(new.name)"
            })
    void aTriggerThatTheRoleCannotSeeIsNoticedAllTheSame(String body) {
        String role = "eo_" + UUID.randomUUID().toString().substring(0, 8);
        sql(
                "create table thing(code varchar(40) primary key, name varchar(9))",
                "insert into thing values ('K1', 'old')",
                "create trigger keyed before insert on thing for each row " + body);
        sql("create user " + role, "grant select, insert, update, delete on thing to " + role);
        try (EOStack stack = EOStack.builder()
                .model(CODED)
                .url(eo.url().replaceFirst("user=[^&]*", "user=" + role).replaceFirst("&password=[^&]*", ""))
                .build()) {
            Library.asPeer(stack, ec -> {
                EOEnterpriseObject thing =
                        insert(ec, "Thing", "code", body.contains("code") ? "K1" : "K2", "name", "old");
                ec.saveChanges();
                assertThat(rows("select * from thing where code <> 'K1'"))
                        .containsExactly(thing.valueForKey("code") + " " + thing.valueForKey("name"));
                thing.takeValueForKey("new", "name");
            });
            assertThat(rows("select code from thing where name = 'old'")).containsExactly("K1");
        } finally {
            sql("drop user " + role);
        }
    }

    @Test
    void peersThatInsertRowsAlikeEachGetTheirOwnKeys() {
        sql(
                "create table thing(code varchar(40) primary key, name varchar(9))",
                "create trigger keyed before insert on thing for each row set new.code = uuid()");
        EOStack stack = stackOf(CODED);
        Queue<Object> codes = new ConcurrentLinkedQueue<>();
        Threads.together(
                2,
                thread -> IntStream.range(0, 30)
                        .forEach(i -> Library.asPeer(stack, ec -> {
                            EOEnterpriseObject thing = insert(ec, "Thing", "code", "any", "name", "same");
                            ec.saveChanges();
                            codes.add(thing.valueForKey("code"));
                        })));

        assertThat(codes).hasSize(60).containsExactlyInAnyOrderElementsOf(rows("select code from thing"));
    }

    @Test
    void aCounterBehindAViewAndDefaultsThatCannotBeForeseenGiveTheStoredKeys() {
        sql(
                "create table base(id int auto_increment primary key, n int)",
                "create view thing as select * from base",
                "create table raw(k binary(4) not null default 0x01000002, id int, primary key (k, id))",
                "create table named(n int, code varchar(9) default (concat('k-', n)) primary key)");
        EOEditingContext ec = lockedOn(stackOf(model -> model.entity(
                        "Thing", e -> e.primaryKey("id", Integer.class).identity())
                .entity("Raw", e -> {
                    e.primaryKey("k", byte[].class).databaseDefault();
                    e.primaryKey("id", Integer.class).assigned();
                })
                .entity("Named", e -> {
                    e.primaryKey("code", String.class).databaseDefault();
                    e.attribute("n", Integer.class);
                })));
        List<EOEnterpriseObject> objects =
                List.of(insert(ec, "Thing"), insert(ec, "Raw", "id", 1), insert(ec, "Named", "n", 7));
        ec.saveChanges();

        assertThat(objects)
                .extracting(each -> each.globalID().keyValues().get(0))
                .containsExactly(1L, new byte[] {1, 0, 0, 2}, "k-7");
    }

    @Test
    void theEndOfADayAShortYearAndTodayAreStoredAsTheyAreShown() {
        sql("create table thing(id int primary key, clock time, year year)");
        EOStack stack = stackOf(thing(e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("clock", LocalTime.class);
            e.attribute("year", Short.class);
            e.attribute("day", LocalDate.class).defaultSql("current_timestamp");
        }));
        stack.schemaChanges().forEach(this::sql);
        EOEditingContext ec = lockedOn(stack);
        EOEnterpriseObject thing = insert(ec, "Thing", "id", 1, "clock", LocalTime.MAX, "year", (short) 69);
        ec.saveChanges();
        assertThat(valuesOf(thing, "clock", "year", "day"))
                .startsWith(LocalTime.of(23, 59, 59), (short) 2069)
                .doesNotContainNull();

        ec.bulkChanges().update(EOFetchSpecification.of("Thing"), Map.of("clock", LocalTime.parse("23:59:59.6")));
        assertThat(rows("select concat(clock) from thing")).containsExactly("23:59:59");
    }

    @Test
    void aNewUniqueKeyOnWideTextFollowsItsCollation() {
        sql("create table thing(code varchar(40) primary key, name varchar(1000) collate utf8mb4_general_ci)");
        EOStack stack = stackOf(thing(e -> {
            e.primaryKey("code", String.class).width(40);
            e.attribute("name", String.class).width(1000);
            e.unique("name");
        }));
        stack.schemaChanges().forEach(this::sql);
        sql("insert into thing values ('a', 'abc')");

        assertThat(stack.schemaChanges()).isEmpty();
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> insert(ec, "Thing", "code", "b", "name", "ABC ")))
                .isInstanceOf(EOConstraintException.class);
    }

    @Test
    void withoutBackslashEscapesADefaultKeepsItsBackslash() {
        EOStack stack = at("sessionVariables=sql_mode='NO_BACKSLASH_ESCAPES'", thing(e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("path", String.class).width(9).defaultValue("a\\b");
        }));
        stack.createSchema();
        sql("insert into thing(id) values (1)");

        assertThat(rows("select path from thing")).containsExactly("a\\b");
        assertThat(stack.schemaChanges()).isEmpty();
    }
}
