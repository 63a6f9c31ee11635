package eo.test.schema;

import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOConverter;
import eo.access.EODatabaseContext;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOOptimisticLockException;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.test.fixture.Database;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns that EO would not have created. */
class ExistingColumnsTest extends OnEveryDatabase {
    private static final EOFetchSpecification<EOEnterpriseObject> THINGS = EOFetchSpecification.of("Thing");

    enum Size {
        SMALL,
        LARGE
    }

    private EOEditingContext over(String type, Consumer<EOEntity.Builder> value) {
        eo.sql("create table thing(id int primary key, val " + type + ", n int)");
        return contextOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("n", Integer.class);
            value.accept(e);
        }));
    }

    private static long streamed(EOEditingContext ec) {
        return ec.streamWithFetchSpecification(THINGS.orderBy(EOSortOrdering.ascending("val")))
                .limit(5000)
                .count();
    }

    @ParameterizedTest
    @ValueSource(classes = {Float.class, Double.class})
    void aSinglePrecisionColumnIsReadExactly(Class<?> type) {
        EOEditingContext ec = over(database.pick("real", "real", "float"), e -> e.attribute("val", type));
        eo.sql("insert into thing select x, 1.2345649, 0 from " + database.series(1, 1500));
        assertThat(streamed(ec)).isEqualTo(1500);
        IntStream.rangeClosed(1, 12)
                .forEach(id -> ec.saveWithRetries(1, () -> find(ec, "Thing", id).takeValueForKey(1, "n")));
        eo.sql("insert into thing values (5000, 1234567, 0)");
        find(ec, "Thing", 5000).takeValueForKey(1, "val");
        eo.sql("update thing set val = 1234568 where id = 5000");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void aStreamByAnEnumColumnHasEveryRow() {
        if (database == Database.POSTGRESQL) {
            eo.sql("create type sizes as enum('SMALL', 'LARGE')");
        }
        EOEditingContext ec = over(
                database == Database.POSTGRESQL ? "sizes" : "enum('SMALL', 'LARGE')",
                e -> e.attribute("val", Size.class));
        eo.sql("insert into thing select x, 'SMALL', 0 from " + database.series(1, 1500));
        eo.sql("insert into thing select x, 'LARGE', 0 from " + database.series(2001, 2500));
        assertThat(streamed(ec)).isEqualTo(2000);
    }

    @Test
    void aLongListIsConverted() {
        EOEditingContext ec = over(
                "bigint",
                e -> e.attribute(
                        "val",
                        new EOConverter<>(
                                BigDecimal.class,
                                Long.class,
                                euros -> euros.movePointRight(2).longValueExact(),
                                cents -> BigDecimal.valueOf(cents, 2))));
        eo.sql("insert into thing select x, x * 100, 0 from " + database.series(1, 300));
        assertThat(ec.countWithFetchSpecification(THINGS.where(EOKey.of("val")
                        .in(IntStream.rangeClosed(1, 200)
                                .mapToObj(BigDecimal::valueOf)
                                .toList()))))
                .isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uuid", "varchar(40)"})
    void aLongListOfTextFitsItsColumn(String type) {
        assumeTrue(database != Database.MYSQL || !type.equals("uuid"), "it has no such type");
        EOEditingContext ec = over(type, e -> e.attribute("val", String.class));
        List<String> values = IntStream.range(0, 200)
                .mapToObj(i -> type.equals("uuid") ? new UUID(0, i).toString() : "{\"\\, " + i)
                .toList();
        insert(ec, "Thing", "id", 1, "val", values.get(150));
        ec.saveChanges();
        assertThat(ec.countWithFetchSpecification(THINGS.where(EOKey.of("val").in(values))))
                .isOne();
    }

    @Test
    void aBooleanHasAMaximum() {
        EOEditingContext ec = over("boolean", e -> e.attribute("val", Boolean.class));
        eo.sql("insert into thing values (1, true, 0), (2, false, 0)");
        assertThat(ec.rawRowsWithFetchSpecification(THINGS, EOProjection.min("val"), EOProjection.max("val"))
                        .get(0)
                        .values())
                .containsExactly(false, true);
    }

    @Test
    void anInstantInAColumnWithoutAZoneDoesNotShift() {
        EOEditingContext ec =
                over(database.pick("timestamp", "timestamp", "datetime"), e -> e.attribute("val", Instant.class));
        EODatabaseContext.registeredDatabaseContextForModel("Own", ec)
                .dsl(ec)
                .execute(database.pick(
                        "set time zone 'America/New_York'",
                        "set time zone 'America/New_York'",
                        "set time_zone = '-04:00'"));
        Instant noon = Instant.parse("2040-07-01T12:00:00Z");
        EOEnterpriseObject thing = insert(ec, "Thing", "id", 1, "val", noon);
        ec.saveChanges();
        ec.refreshObject(thing);
        assertThat(thing.valueForKey("val")).isEqualTo(noon);
    }

    @Test
    void aNameInQuotesKeepsItsCase() {
        eo.sql("create table 'Artist'('ArtistId' int primary key)".replace("'", database.pick("\"", "\"", "`")));
        EOEditingContext ec = contextOf(model -> model.entity(
                "Artist",
                e -> e.table("\"Artist\"").primaryKey("id", Integer.class).column("\"ArtistId\"")));
        insert(ec, "Artist");
        ec.saveChanges();
        assertThat(column("select count(*) from 'Artist'".replace("'", database.pick("\"", "\"", "`"))))
                .containsExactly("1");
    }

    @Test
    void aTriggersRefusalIsNoBrokenConnection() {
        assumeTrue(database.isMySQLFamily());
        EOEditingContext ec = over("int", e -> {});
        eo.sql("create trigger never before insert on thing for each row signal sqlstate '45000'");
        insert(ec, "Thing", "id", 1);
        assertThat(catchThrowableOfType(EODatabaseException.class, ec::saveChanges)
                        .isRetrySafe())
                .isFalse();
    }
}
