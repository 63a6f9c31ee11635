package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOMoreThanOneException;
import eo.control.EONumberKey;
import eo.control.EOPage;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Pages, single objects, groups and records. */
class ResultsTest extends QueryCase {
    private void assertPage(
            EOEditingContext ec, EOFetchSpecification<Book> query, int statements, long total, Object... titles) {
        eo.assertStatementCount(statements, () -> {
            EOPage<Book> page = ec.pageWithFetchSpecification(query);
            assertThat(namesOf(page.objects())).containsExactly(titles);
            assertThat(page.total()).isEqualTo(total);
        });
    }

    @Test
    void aPageCountsOnlyWhereItDoesNotShowTheTotal(EOEditingContext ec) {
        assertPage(ec, BOOKS.limit(2), 2, 4, "Beowulf", "Emma");
        assertPage(ec, BOOKS.offset(2).limit(2), 2, 4, "Persuasion", "Villette");
        assertPage(ec, BOOKS.offset(3).limit(2), 1, 4, "Villette");
        assertPage(ec, BOOKS.offset(9).limit(2), 2, 4);
        assertPage(ec, BOOKS.limit(0), 2, 4);
        assertPage(ec, BOOKS.where(PAGES.lt(0)).limit(2), 1, 0);
        assertPage(ec, BOOKS.offset(3), 1, 4, "Villette");
        assertThat(ec.countWithFetchSpecification(BOOKS.offset(1).limit(2))).isEqualTo(2);
        assertThat(ec.pageWithFetchSpecification(BOOKS.limit(1).lockingRows(Duration.ofSeconds(5)))
                        .total())
                .isEqualTo(4);
    }

    @Test
    void aPageThatADeletedObjectHasShortenedIsNotTakenForTheLast(EOEditingContext ec) {
        ec.deleteObject(Library.book(ec, 4));
        assertPage(ec, BOOKS.limit(2), 2, 4, "Emma");
        try (EOEditingContext child = new EOEditingContext(ec)) {
            assertPage(child, BOOKS.limit(2), 2, 4, "Emma");
            assertThat(child.pageWithFetchSpecification(BOOKS.limit(2).includingUnsavedChanges())
                            .total())
                    .isEqualTo(3);
        }
    }

    @Test
    void oneObjectIsNoneOrOneOrAnError(EOEditingContext ec) {
        assertThat(ec.objectWithFetchSpecification(BOOKS.where(PAGES.lt(0)))).isEmpty();
        assertThat(ec.objectWithFetchSpecification(BOOKS.where(PAGES.eq(400)))).contains(Library.book(ec, 1));
        assertThat(ec.objectWithFetchSpecification(BOOKS.limit(1))).contains(Library.book(ec, 4));
        assertThatThrownBy(() -> ec.objectWithFetchSpecification(BOOKS)).isInstanceOf(EOMoreThanOneException.class);
    }

    @Test
    void aDeletedObjectHidesNeitherTheOnlyOneNorASecond(EOEditingContext ec) {
        ec.deleteObject(Library.book(ec, 4));
        ec.deleteObject(Library.book(ec, 1));
        try (EOEditingContext child = new EOEditingContext(ec)) {
            for (EOEditingContext each : List.of(ec, child)) {
                assertThat(each.objectWithFetchSpecification(BOOKS.where(TITLE.lt("Q")))
                                .map(Book::title))
                        .contains("Persuasion");
                assertThatThrownBy(() -> each.objectWithFetchSpecification(BOOKS))
                        .isInstanceOf(EOMoreThanOneException.class);
            }
        }
    }

    @Test
    void aStreamPutsNullsLast(EOEditingContext ec) {
        assertThat(ec.streamWithFetchSpecification(
                                BOOKS.orderBy(PAGES.ascending().nullsLast()))
                        .map(Book::title))
                .containsExactly("Persuasion", "Emma", "Villette", "Beowulf");
        assertThat(ec.streamWithFetchSpecification(
                                BOOKS.orderBy(PAGES.descending().nullsFirst()))
                        .map(Book::title))
                .containsExactly("Beowulf", "Villette", "Emma", "Persuasion");
    }

    record Total(String name, int books, Long pages) {}

    @Test
    void groupsAreNarrowedOrderedAndPaged(EOEditingContext ec) {
        EOProjection[] columns = {EOProjection.value("author.name"), EOProjection.count(), EOProjection.sum("pages")};
        EOFetchSpecification<Book> byCount = BOOKS.orderBy(
                EOSortOrdering.descending("count"),
                EOSortOrdering.ascending("author.name").nullsLast());

        assertThat(ec.recordsWithFetchSpecification(byCount, Total.class, columns))
                .containsExactly(new Total("Austen", 2, 650L), new Total("Bronte", 1, 600L), new Total(null, 1, null));
        assertThat(ec.recordsWithFetchSpecification(byCount.offset(1).limit(1), Total.class, columns))
                .containsExactly(new Total("Bronte", 1, 600L));
        assertThat(ec.recordsWithFetchSpecification(
                        byCount.having(EONumberKey.rowCount().lt(2))
                                .having(format("author.name like 'B*' and average(pages) > 1")),
                        Total.class,
                        columns))
                .containsExactly(new Total("Bronte", 1, 600L));
        assertThat(ec.rawRowsWithFetchSpecification(
                        BOOKS.orderBy(),
                        AUTHOR.dot(NAME).countDistinct().projection(),
                        EOProjection.sum("pages * 2"),
                        EOProjection.max("reviews.@count")))
                .containsExactly(Map.of(
                        "countDistinct(author.name)",
                        2L,
                        "sum(pages * 2)",
                        new BigDecimal(2500),
                        "max(reviews.@count)",
                        2L));
    }

    record Written(Name author) {}

    record Name(String name) {}

    record Stars(Integer stars) {}

    @Test
    void recordsByNameCanBeDistinct(EOEditingContext ec) {
        eo.sql("update review set stars = 4 where id = 2");
        assertThat(ec.recordsWithFetchSpecification(
                        EOFetchSpecification.of("Review").distinct().orderBy(EOSortOrdering.ascending("stars")),
                        Stars.class))
                .containsExactly(new Stars(4), new Stars(5));
        assertThat(ec.recordsWithFetchSpecification(
                        BOOKS.distinct().orderBy(AUTHOR.dot(NAME).descending()).limit(2), Written.class))
                .containsExactly(new Written(new Name("Bronte")), new Written(new Name("Austen")));
    }

    @Test
    void whatHasNoOneValueForAGroupIsRefused(EOEditingContext ec) {
        EOProjection name = EOProjection.value("author.name");
        assertThatThrownBy(() -> ec.rawRowsWithFetchSpecification(BOOKS.distinct(), name))
                .hasMessageContaining("ordered only by the values that group them");
        assertThatThrownBy(
                        () -> ec.rawRowsWithFetchSpecification(BOOKS.orderBy().having(PAGES.gt(1)), name))
                .hasMessageContaining("differs between the rows of a group");
        assertThatThrownBy(() -> ec.rawRowsWithFetchSpecification(
                        BOOKS, PAGES.plus(1).projection(), PAGES.plus(2).projection()))
                .hasMessageContaining("the same key");
        assertThatThrownBy(() -> ec.recordsWithFetchSpecification(BOOKS, Total.class, name))
                .hasMessageContaining("has 3 components");
        assertThatThrownBy(() -> ec.recordsWithFetchSpecification(BOOKS, Stars.class, name))
                .hasMessageContaining("Stars.stars is of the type Integer");
        assertThatThrownBy(() -> ec.recordsWithFetchSpecification(BOOKS, Stars.class, PRICE.projection()))
                .hasMessageContaining("does not fit");
        EOFetchSpecification<Book> grouped = BOOKS.having(PAGES.sum().gt(1));
        assertThat(List.<Runnable>of(
                        () -> ec.objectsWithFetchSpecification(grouped),
                        () -> ec.countWithFetchSpecification(grouped),
                        () -> ec.streamWithFetchSpecification(grouped),
                        () -> ec.bulkChanges().delete(grouped)))
                .allSatisfy(each ->
                        assertThatThrownBy(each::run).hasMessageContaining("Only raw rows and records are grouped"));
    }
}
