package eo.test.webobjects;

import static eo.test.fixture.ModelCase.assertConflict;
import static eo.test.fixture.ModelCase.where;
import static eo.test.fixture.OnEveryDatabase.all;
import static eo.test.webobjects.Plist.TEXT;
import static eo.test.webobjects.Plist.entity;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOProjection;
import eo.control.EOQualifier;
import eo.control.EOQualifierException;
import eo.control.EOSortOrdering;
import eo.test.fixture.Database;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Booleans and times, in the columns where older applications keep them. */
class ColumnsTest extends BundleCase {
    private static final String FLAG = "valueClassName = NSNumber; valueType = c; externalType = ";

    /** What the model says, the column, two values for true and one for false, and what is written for true. */
    static Stream<List<String>> booleans() {
        return Stream.of(
                List.of(FLAG + "CHAR; width = 1;", "char(1)", "'Y'", "'t'", "'N'", "Y"),
                List.of(FLAG + "CHAR;", "char(1)", "'Y'", "'1'", "'0'", "Y"),
                List.of(FLAG + "VARCHAR; width = 3;", "varchar(3)", "'yes'", "'Y'", "'NO'", "YES"),
                List.of(FLAG + "VARCHAR; width = 5;", "char(5)", "'true'", "'TRUE'", "'False'", "true"),
                List.of(FLAG + "INTEGER;", "integer", "1", "-1", "0", "1"),
                List.of(FLAG + "NUMBER;", "numeric(1)", "1", "2", "0", "1"),
                List.of(FLAG + "INTEGER;", "varchar(5)", "'true'", "'Y'", "'no'", "true"),
                List.of(FLAG + "VARCHAR; width = 5;", "smallint", "1", "7", "0", "1"),
                List.of(FLAG + "INTEGER;", "boolean", "true", "true", "false", "true"),
                List.of(FLAG + "bool;", "char(1)", "'Y'", "'t'", "'N'", "Y"),
                List.of(FLAG + "bool;", "integer", "1", "1", "0", "1"));
    }

    @ParameterizedTest
    @MethodSource("booleans")
    void aBooleanIsReadFoundCheckedAndWrittenAlike(List<String> kept) {
        sql(
                "create table lamp (id integer primary key, name varchar(20), lit " + kept.get(1) + ")",
                "insert into lamp (id, lit) values (1, %s), (2, %s), (3, %s), (4, null)"
                        .formatted(kept.get(2), kept.get(3), kept.get(4)));
        EOStack stack = stackOf(load(entity("Lamp").shown("name", TEXT).shown("lit", kept.get(0))));
        assertThat(stack.schemaDifferences()).isEmpty();
        EOEditingContext ec = lockedOn(stack);
        for (String yes : List.of("= true", "= YES", "= 1", "= 'Y'", "!= no", "in (true)")) {
            assertFinds(ec, "Lamp", "lit " + yes, "1 2");
        }
        assertFinds(ec, "Lamp", "lit = 0", "3");
        assertFinds(ec, "Lamp", "not (lit = false)", "1 2");
        assertFinds(ec, "Lamp", "coalesce(lit, false) = false", "3 4");
        assertThat(ec.rawRowsWithFetchSpecification(
                        where("Lamp", "lit != nil").distinct().orderBy(EOSortOrdering.ascending("lit")),
                        EOProjection.value("lit")))
                .containsExactly(Map.of("lit", false), Map.of("lit", true));

        all(ec, "Lamp").forEach(lamp -> lamp.takeValueForKey("checked", "name"));
        assertThat(eo.statementsDuring(ec::saveChanges)).noneMatch(sql -> sql.contains(" for "));
        find(ec, "Lamp", 3).takeValueForKey(true, "lit");
        find(ec, "Lamp", 1).takeValueForKey(null, "lit");
        ec.saveChanges();
        ec.bulkChanges().update(where("Lamp", "id = 4"), Map.of("lit", true));
        assertThat(rows("select lit from lamp where id > 2"))
                .map(String::strip)
                .containsExactly(kept.get(5), kept.get(5));

        find(ec, "Lamp", 2).takeValueForKey("late", "name");
        sql("update lamp set lit = " + kept.get(4));
        assertConflict(ec::saveChanges);
    }

    @Test
    void anEnumOfTwoWordsIsABoolean() {
        onlyOn(Database.MARIADB, Database.MYSQL);
        sql(
                "create table lamp (id integer primary key, lit enum('T', 'F'))",
                "insert into lamp values (1, 'T'), (2, 'F')");
        EOEditingContext ec = lockedOn(stackOf(load(entity("Lamp").shown("lit", FLAG + "ENUM;"))));
        assertFinds(ec, "Lamp", "lit = true", "1");
        find(ec, "Lamp", 2).takeValueForKey(true, "lit");
        ec.saveChanges();
        assertThat(rows("select lit from lamp")).containsExactly("T", "T");
    }

    @Test
    void aKeyWinsOverAWordAndNoOtherNumberIsABoolean() {
        EOEditingContext ec = lockedOn(
                created(entity("Lamp").shown("lit", FLAG + "CHAR; width = 1;").shown("yes", FLAG + "INTEGER;")));
        sql("insert into lamp (id, lit, yes) values (1, 'N', 0), (2, 'Y', 0)");
        assertThat(EOQualifier.qualifierWithQualifierFormat("lit = yes").filter(all(ec, "Lamp")))
                .containsExactly(find(ec, "Lamp", 1));
        assertThat(found(ec, "Lamp", "lit = yes")).isEqualTo("1");
        assertFinds(ec, "Lamp", "lit != yes", "2");
        assertThatThrownBy(() -> found(ec, "Lamp", "lit < yes")).hasMessageContaining("different forms");
        assertThatThrownBy(() -> found(ec, "Lamp", "lit = 2")).isInstanceOf(EOQualifierException.class);
    }

    private EOEditingContext visits(String column) {
        sql("create table visit (id integer primary key, name varchar(20), came " + column + ")");
        EOStack stack = stackOf(load(entity("Visit")
                .shown("name", TEXT)
                .shown("came", "externalType = timestamp; valueClassName = NSTimestamp;")));
        assertThat(stack.schemaDifferences()).isEmpty();
        return lockedOn(stack);
    }

    @Test
    void aTimestampOverADateShowsWhatIsStored() {
        EOEditingContext ec = visits("date");
        sql("insert into visit values (1, 'first', date '2021-03-04'), (2, 'second', null)");
        assertThat(find(ec, "Visit", 1).valueForKey("came")).isEqualTo(LocalDateTime.parse("2021-03-04T00:00"));
        find(ec, "Visit", 1).takeValueForKey("changed", "name");
        find(ec, "Visit", 2).takeValueForKey(LocalDateTime.parse("2021-03-05T18:30"), "came");
        ec.saveChanges();
        assertThat(find(ec, "Visit", 2).valueForKey("came")).isEqualTo(LocalDateTime.parse("2021-03-05T00:00"));
        assertFinds(ec, "Visit", "came < '2021-03-04 12:00'", "1");
        assertFinds(ec, "Visit", "came = '2021-03-05 18:30'", "");
    }

    @Test
    void aTimestampOverAZonedColumnIsInTheZoneOfTheJvm() {
        onlyOn(Database.H2, Database.POSTGRESQL);
        EOEditingContext ec = visits("timestamp with time zone");
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
        try {
            // The clocks there showed 02:30 twice on that day.
            sql(
                    "insert into visit values (1, 'first', timestamp with time zone '2021-10-31 01:30:00+00'), (2, 'second', null)");
            assertThat(find(ec, "Visit", 1).valueForKey("came")).isEqualTo(LocalDateTime.parse("2021-10-31T02:30"));
            find(ec, "Visit", 1).takeValueForKey("changed", "name");
            find(ec, "Visit", 2).takeValueForKey(LocalDateTime.parse("2021-03-28T02:30"), "came");
            ec.saveChanges();
            assertThat(find(ec, "Visit", 2).valueForKey("came"))
                    .as("an hour that was skipped")
                    .isEqualTo(LocalDateTime.parse("2021-03-28T03:30"));
            assertFinds(ec, "Visit", "came = '2021-03-28 03:30'", "2");
            assertThat(rows("select name from visit where came = timestamp with time zone '2021-10-31 01:30:00+00'"))
                    .containsExactly("changed");
        } finally {
            TimeZone.setDefault(before);
        }
    }
}
