package eo.test.model;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOConverter;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOOptimisticLockException;
import eo.control.EOQualifier;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnTypesTest extends OnEveryDatabase {
    enum Format {
        VINYL,
        CASSETTE
    }

    record Money(long cents) {}

    private static final EOConverter<Money, BigDecimal> MONEY = new EOConverter<>(
            Money.class,
            BigDecimal.class,
            money -> BigDecimal.valueOf(money.cents(), 2),
            amount -> new Money(amount.movePointRight(2).longValueExact()));

    /** A table made by hand, with one column of interest and one to edit. */
    private EOEditingContext withColumn(String sqlType, Class<?> valueClass) {
        eo.sql("create table thing(id int primary key, val " + sqlType + ", note varchar(20))");
        return contextOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("val", valueClass);
            e.attribute("note", String.class);
        }));
    }

    private static void editTwice(EOEditingContext ec, EOEnterpriseObject thing) {
        for (String note : List.of("once", "twice")) {
            thing.takeValueForKey(note, "note");
            ec.saveChanges();
        }
    }

    @Test
    void everyClassIsStoredQueriedAndChecked() {
        List<Object> values = List.of(
                "tëxt 😀\\'",
                (byte) -1,
                (short) 1,
                2,
                Long.MAX_VALUE,
                BigInteger.TEN.pow(30),
                new BigDecimal("0.1234567891"),
                1.2345678f,
                0.1,
                true,
                LocalDate.of(1962, 2, 18),
                LocalTime.of(1, 2, 3, 4000),
                LocalDateTime.of(2040, 3, 25, 2, 30),
                Instant.ofEpochMilli(-1234),
                OffsetDateTime.parse("2020-01-01T00:00Z"),
                java.time.ZonedDateTime.parse("2021-01-01T00:00Z"),
                java.time.Year.of(1999),
                java.time.YearMonth.of(2000, 2),
                Duration.ofNanos(-1_500_000_001),
                new UUID(-1, 1),
                new byte[] {0, -1},
                Format.VINYL,
                new Money(129));
        EOStack stack = stackOf(model -> model.entity("Order", e -> {
            e.primaryKey("id", UUID.class);
            e.attribute("user", String.class).column("a \"quoted\"? `name`");
            values.forEach(value -> {
                String key = "value" + values.indexOf(value);
                if (value instanceof Money) {
                    e.attribute(key, MONEY);
                } else {
                    e.attribute(key, value.getClass());
                }
            });
        }));
        Library.asPeer(stack, ec -> {
            insert(ec, "Order");
            EOEnterpriseObject full = insert(ec, "Order");
            values.forEach(value -> full.takeValueForKey(value, "value" + values.indexOf(value)));
        });
        values.forEach(value -> Library.asPeer(stack, ec -> {
            String key = "value" + values.indexOf(value);
            for (EOQualifier match :
                    List.of(EOKey.of(key).eq(value), EOKey.of(key).in(Collections.nCopies(200, value)))) {
                assertThat(ec.objectsWithFetchSpecification(
                                EOFetchSpecification.of("Order").where(match)))
                        .as(key)
                        .singleElement()
                        .extracting(order -> order.valueForKey(key))
                        .isEqualTo(value);
            }
            all(ec, "Order").forEach(order -> order.takeValueForKey(key, "user"));
            eo.assertStatementCount(1, ec::saveChanges);
        }));
    }

    @Test
    void anEnumIsOrderedByItsNameAndAnUnknownOneIsExplained() {
        EOEditingContext ec = withColumn("varchar(10)", Format.class);
        List<EOEnterpriseObject> things = Stream.of(Format.values())
                .map(format -> insert(ec, "Thing", "id", format.name().length(), "val", format))
                .toList();
        ec.saveChanges();
        EOQualifier early = qualifierWithQualifierFormat("val < 'VINYL'");
        assertThat(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Thing").where(early)))
                .isEqualTo(early.filter(things))
                .containsExactly(things.get(1));
        eo.sql("update thing set val = 'WAX'");
        assertThatThrownBy(() -> all(ec, "Thing"))
                .hasMessageContaining("Thing.val is no Format")
                .hasMessageNotContaining("WAX");
    }

    @ParameterizedTest
    @ValueSource(strings = {"timestamp", "decimal", "char", "whole", "real"})
    void theBaselineHoldsWhatTheDatabaseStored(String kind) {
        Map.Entry<String, Object> column = Map.<String, Map.Entry<String, Object>>of(
                        "timestamp",
                                Map.entry(
                                        database.pick("timestamp(3)", "timestamp(3)", "datetime(3)"),
                                        LocalDateTime.of(2020, 1, 1, 0, 0, 0, 123_456_789)),
                        "decimal", Map.entry("decimal(10, 2)", new BigDecimal("1.005")),
                        "char", Map.entry("char(20)", "short "),
                        "whole", Map.entry("decimal(10, 0)", 1.75),
                        "real", Map.entry(database.pick("real", "real", "float"), 0.123456789012))
                .get(kind);
        EOEditingContext ec = withColumn(column.getKey(), column.getValue().getClass());
        EOEnterpriseObject thing = insert(ec, "Thing", "id", 1, "val", column.getValue());
        ec.saveChanges();
        Object afterSave = thing.valueForKey("val");
        editTwice(ec, thing);
        ec.refreshObject(thing);
        assertThat(thing.valueForKey("val")).isEqualTo(afterSave).isNotEqualTo(column.getValue());
    }

    @ParameterizedTest
    @ValueSource(strings = {"float", "text", "bytes", "json"})
    void aColumnThatSQLCannotCompareConflictsOnlyWhenItShould(String kind) {
        assumeTrue(database != Database.H2 || !kind.equals("json"), "H2 would store the text as a JSON string");
        List<Object> values = Map.<String, List<Object>>of(
                        "float", List.of(0.1f, 0.2f, 0.3f),
                        "text", List.of("a".repeat(100_000), "b", "c"),
                        "bytes", List.of(new byte[100_000], new byte[] {1}, new byte[] {2}),
                        "json", List.of("{\"a\":  1}", "[]", "{}"))
                .get(kind);
        String type = Map.of(
                        "float",
                        database.pick("real", "real", "float"),
                        "text",
                        database.pick("clob", "text", "longtext"),
                        "bytes",
                        database.pick("blob", "bytea", "longblob"),
                        "json",
                        "json")
                .get(kind);
        EOEditingContext ec = withColumn(type, values.get(0).getClass());
        EOEnterpriseObject thing = insert(ec, "Thing", "id", 1, "val", values.get(0));
        editTwice(ec, thing);

        EOEditingContext peer = new EOEditingContext(ec.rootObjectStore());
        peer.saveWithRetries(1, () -> peer.localInstanceOfObject(thing).takeValueForKey(values.get(1), "val"));
        thing.takeValueForKey(values.get(2), "val");

        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ABC", "abc "})
    void aChangeOfCaseOrBlanksIsAConflict(String theirs) {
        EOEditingContext ec = withColumn(
                database.pick("varchar_ignorecase(10)", "varchar(10)", "varchar(10) character set latin1"),
                String.class);
        EOEnterpriseObject thing = insert(ec, "Thing", "id", 1, "val", "abc");
        editTwice(ec, thing);
        eo.sql("update thing set val = ?", theirs);
        thing.takeValueForKey("ours", "val");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Europe/Berlin", "America/Sao_Paulo", "Pacific/Kiritimati"})
    void timesReadBackEqualInAnyZone(String zone) {
        TimeZone original = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try {
            EOModel model = EOModel.builder("Times")
                    .entity("Event", e -> {
                        e.primaryKey("id", Long.class);
                        e.attribute("on", LocalDate.class);
                        e.attribute("local", LocalDateTime.class);
                        e.attribute("instant", Instant.class);
                    })
                    .build();
            // A pool of its own, since drivers note the zone as they connect.
            EOStack stack =
                    closedLater(EOStack.builder().model(model).url(eo.url()).poolSize(1));
            stack.createSchema();
            List<LocalDateTime> times = Stream.of(
                            "1500-03-01T12:00",
                            "1962-02-18T00:00",
                            "2017-10-15T00:30",
                            "2040-03-25T02:30",
                            "2040-10-28T02:30:00.000001")
                    .map(LocalDateTime::parse)
                    .toList();
            Library.asPeer(
                    stack,
                    ec -> times.forEach(time -> insert(
                            ec,
                            "Event",
                            "on",
                            time.toLocalDate(),
                            "local",
                            time,
                            "instant",
                            time.toInstant(ZoneOffset.UTC))));
            Library.asPeer(
                    stack,
                    ec -> assertThat(all(ec, "Event"))
                            .extracting(event -> List.of(
                                    event.valueForKey("on"), event.valueForKey("local"), event.valueForKey("instant")))
                            .containsExactlyInAnyOrderElementsOf(times.stream()
                                    .map(time ->
                                            List.<Object>of(time.toLocalDate(), time, time.toInstant(ZoneOffset.UTC)))
                                    .toList()));
        } finally {
            TimeZone.setDefault(original);
        }
    }

    @Test
    void plainNamesAreFoundHoweverTheModelSpellsThem() {
        eo.sql("create table Movie(Movie_ID int primary key, title varchar(20))");
        eo.sql("insert into Movie values (1, 'Alien')");
        EOEditingContext ec = contextOf(model -> model.entity("Movie", e -> {
                    e.table("movie").primaryKey("id", Integer.class).column("MOVIE_id");
                    e.attribute("title", String.class).column("TITLE");
                })
                .entity("User", e -> e.table("USER").primaryKey("id", Integer.class))
                .entity("Order", e -> {
                    e.table("Order").primaryKey("id", Integer.class);
                    e.toOne("user", "User").column("USER");
                }));
        insert(ec, "Order", "user", insert(ec, "User"));
        ec.saveChanges();
        assertThat(find(ec, "Movie", 1).valueForKey("title")).isEqualTo("Alien");
        assertThat(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Order").where(qualifierWithQualifierFormat("user.id = 1"))))
                .hasSize(1);
    }

    @Test
    void largeValuesAndColumnsThatTheDatabaseChangesAreKept() {
        EOEditingContext ec = contextOf(model -> model.entity("Document", e -> {
            e.primaryKey("id", Long.class);
            e.attribute("body", String.class).large();
            e.attribute("scan", byte[].class).large();
            e.attribute("note", String.class).readBack();
        }));
        EOEnterpriseObject document =
                insert(ec, "Document", "body", "é".repeat(1_000_000), "scan", new byte[1_000_000]);
        ec.saveChanges();
        assertThat(eo.statementsDuring(() -> editTwice(ec, document)))
                .last()
                .asString()
                .startsWith("select")
                .doesNotContain(" update");
        ec.refreshObject(document);
        assertThat((String) document.valueForKey("body")).hasSize(1_000_000);
        assertThat((byte[]) document.valueForKey("scan")).hasSize(1_000_000);
    }
}
