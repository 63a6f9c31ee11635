package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOMoreThanOneException;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Text operators, functions and arithmetic. */
class FunctionsTest extends QueryCase {
    @Test
    void aSearchTakesItsTextLiterally(EOEditingContext ec) {
        List<String> texts =
                List.of("*", "?", "%", "_", "!", "\\", "'; drop table book; --", "{0}", "$x", "%@", "[a]", "\"");
        texts.forEach(text -> Library.newBook(ec, "<" + text + ">", null));
        ec.saveChanges();

        for (String text : texts) {
            Object[] having = texts.stream()
                    .filter(each -> each.startsWith(text))
                    .map(each -> "<" + each + ">")
                    .toArray();
            EOFetchSpecification<Book> byKey = BOOKS.orderBy(EOSortOrdering.ascending("id"));
            assertMatches(ec, byKey, TITLE.beginsWith("<" + text).qualifier(), having);
            assertMatches(ec, byKey, format("title caseInsensitiveContains %@", "<" + text), having);
            assertMatches(ec, byKey, TITLE.endsWith("<" + text + ">").qualifier(), "<" + text + ">");
        }
    }

    @Test
    void caseCountsUnlessItIsIgnoredAlsoInAColumnThatIgnoresIt(EOEditingContext ec) {
        eo.sql("create table word(id int primary key, name "
                + database.pick("varchar_ignorecase(9)", "varchar(9)", "varchar(9) collate utf8mb4_general_ci") + ")");
        eo.sql("insert into word values (1, 'Été'), (2, 'été'), (3, 'ete')");
        EOEditingContext words = contextOf(model -> model.entity("Word", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("name", String.class);
        }));
        EOFetchSpecification<?> all = EOFetchSpecification.of("Word").orderBy(EOSortOrdering.ascending("id"));

        assertMatches(words, all, format("name beginsWith 'é'"), "été");
        assertMatches(words, all, format("name caseInsensitiveBeginsWith 'É'"), "Été", "été");
    }

    @Test
    void noValueReachesTheSqlOrAMessage(EOEditingContext ec) {
        EOFetchSpecification<Author> query = AUTHORS.where(WORKS.any(TITLE.coalesce("secret")
                        .contains("secret")
                        .or(PAGES.plus(4711).gt(4711))))
                .orderBy(NAME.coalesce("secret").ascending());

        assertThat(eo.statementsDuring(() -> ec.objectsWithFetchSpecification(query)))
                .singleElement()
                .asString()
                .doesNotContain("secret", "4711");
        assertThatThrownBy(() -> ec.objectWithFetchSpecification(
                        query.where(NAME.contains("secret").or(NAME.isNotNull()))))
                .isInstanceOf(EOMoreThanOneException.class)
                .hasMessageContaining("name contains %@")
                .hasMessageNotContainingAny("secret", "4711");
    }

    @Test
    void arithmeticIsExactAndHasTheUsualPrecedence(EOEditingContext ec) {
        assertMatches(ec, BOOKS, format("pages / 800 = 0.5"), "Emma");
        assertMatches(
                ec,
                BOOKS,
                format(
                        "2 + pages * 2 -2 = 800 and (pages + 100) * 2 = 1000 and -pages < 0 and pages - 100 - 100 = 200"),
                "Emma");
        assertMatches(ec, BOOKS, format("pages * pages * pages * pages > 2e10"), "Emma", "Villette");
        assertMatches(ec, BOOKS, format("price / (pages - 400) = nil"), "Beowulf", "Emma", "Villette");
        assertThat(Library.book(ec, 1).valueForKey(PAGES.dividedBy(3))).isEqualTo(new BigDecimal("133.333333333333"));
    }

    @Test
    void aLongListCanBeComparedWithAComputedValue(EOEditingContext ec) {
        assertMatches(
                ec,
                BOOKS,
                TITLE.length().in(IntStream.range(5, 1000).boxed().toList()).qualifier(),
                "Beowulf",
                "Persuasion",
                "Villette");
        assertMatches(
                ec,
                BOOKS,
                TITLE.lower()
                        .in(IntStream.range(0, 1000)
                                .mapToObj(i -> i == 7 ? "emma" : "x" + i)
                                .toList())
                        .qualifier(),
                "Emma");
    }

    @Test
    void thePartsOfAnInstantAreThoseInUtcWhateverTheSessionsZone() {
        eo.sql("create table visit(id int primary key, name varchar(9), at_zoned "
                + database.pick("timestamp with time zone", "timestamptz", "timestamp null") + ", at_plain "
                + database.pick("timestamp", "timestamp", "datetime") + ")");
        EOEditingContext ec = contextOf(model -> model.entity("Visit", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("name", String.class);
            e.attribute("atZoned", OffsetDateTime.class);
            e.attribute("atPlain", Instant.class);
        }));
        OffsetDateTime at = OffsetDateTime.parse("2021-01-01T03:15:07+05:30");
        insert(ec, "Visit", "name", "late", "atZoned", at, "atPlain", at.toInstant());
        ec.saveChanges();
        EODatabaseContext.registeredDatabaseContextForModel("Own", ec)
                .dsl(ec)
                .execute(database.pick(
                        "set time zone '+09:00'", "set local time zone 'Asia/Tokyo'", "set time_zone = '+09:00'"));

        for (String key : List.of("atZoned", "atPlain")) {
            assertMatches(
                    ec,
                    EOFetchSpecification.of("Visit"),
                    format(
                            "year(%K) = 2020 and hour(%K) = 21 and minute(%K) = 45 and second(%K) = 7",
                            key, key, key, key),
                    "late");
        }
    }

    @Test
    void aRestrictionCanUseFunctions() {
        EOEditingContext ec = contextOf(model -> model.entity("ShortBook", e -> {
            e.table("book")
                    .restrictedTo("length(title) * 2 < 16 and title caseInsensitiveContains 'E'")
                    .readOnly();
            e.primaryKey("id", Long.class);
            e.attribute("name", String.class).derived("title");
            e.attribute("title", String.class);
        }));
        assertThat(namesOf(all(ec, "ShortBook"))).containsExactlyInAnyOrder("Emma", "Beowulf");
    }

    @Test
    void textThatNoRowCanHaveIsFoundInNone(EOEditingContext ec) {
        assertMatches(ec, BOOKS, format("title contains %@ or title beginsWith %@", "\0", "E\ud83d"));
        assertMatches(ec, BOOKS, TITLE.contains("\0").not().and(PAGES.eq(400)).qualifier(), "Emma");
    }

    enum Size {
        SMALL,
        LARGE
    }

    @Test
    void columnsOfOtherTypesAreComputedAsTheirAttributes() {
        if (database == Database.POSTGRESQL) {
            eo.sql("create type shirt_size as enum ('SMALL', 'LARGE')");
        }
        String size = database.pick("enum('SMALL', 'LARGE')", "shirt_size", "enum('SMALL', 'LARGE')");
        eo.sql("create table shirt(id int primary key, box_id int, fit " + size + ", name " + size
                + ", weight double precision, stock int, sold int)");
        eo.sql(
                "insert into shirt values (1, 1, 'SMALL', 'SMALL', 0.1, 2000000000, 0), (2, 1, 'LARGE', null, 0.2, 1, 0)");
        EOEditingContext ec = contextOf(model -> model.entity("Shirt", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("fit", Size.class);
            e.attribute("name", String.class);
            e.attribute("weight", BigDecimal.class);
            e.attribute("stock", BigDecimal.class);
            e.attribute("sold", Integer.class);
            e.attribute("half", Double.class)
                    .derived("cast(id as " + database.pick("double", "float8", "double") + ") * 2.5");
            e.toOne("box", "Shirt");
            e.toMany("inside", "Shirt", "box");
        }));
        EOFetchSpecification<?> all = EOFetchSpecification.of("Shirt");

        assertMatches(ec, all, format("inside.@min.fit = 'LARGE' and coalesce(name, 'none') != 'none'"), "SMALL");
        assertMatches(
                ec,
                all,
                format(
                        "weight * 3 = 0.3 and weight / 2 = 0.05 and inside.@sum.weight = 0.3 and inside.@avg.weight = 0.15 and stock + stock = 4e9"),
                "SMALL");
        assertThat(ec.rawRowsWithFetchSpecification(
                        all.having(format("name = 'SMALL'")), EOProjection.value("name"), EOProjection.count()))
                .containsExactly(Map.of("name", "SMALL", "count", 1L));
        ec.bulkChanges()
                .update(
                        all,
                        Map.of(
                                "name",
                                EOKeyPath.computed("coalesce(name, 'LARGE')"),
                                "fit",
                                EOKeyPath.of("box.fit"),
                                "sold",
                                EOKeyPath.of("id * 0 + half")));
        assertThat(column("select concat(name, fit, sold) from shirt order by id"))
                .containsExactly("SMALLSMALL3", "LARGESMALL5");
    }
}
