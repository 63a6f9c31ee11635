package eo.test.fetch;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FetchingTest extends OnEveryDatabase {
    private void addAuthorsWithTwoBooksEach() {
        eo.sql("insert into author(id, name) select x, 'many' from " + database.series(1000, 1999));
        eo.sql("insert into book(id, title, author_id) select x, 'many', 1000 + mod(x, 1000) from "
                + database.series(2000, 3999));
        eo.sql("insert into book_tag(book_id, tag_id) select id, 'poem' from book where id >= 2000");
    }

    private static EOFetchSpecification<EOEnterpriseObject> many(String entity) {
        return EOFetchSpecification.of(entity).where(qualifierWithQualifierFormat("id >= 1000"));
    }

    @ParameterizedTest
    @CsvSource({"Author, books.title, 2000, 11", "Book, author.name, 2000, 21", "Book, tags.code, 2000, 22"})
    void aNaiveLoopFaultsInBatches(String entity, String path, int values, int statements, EOEditingContext ec) {
        addAuthorsWithTwoBooksEach();
        eo.assertAtMostStatements(
                statements,
                () -> assertThat(ec.objectsWithFetchSpecification(many(entity)).stream()
                                .map(object -> object.valueForKeyPath(path))
                                .mapToInt(value -> value instanceof List<?> list ? list.size() : 1)
                                .sum())
                        .isEqualTo(values));
    }

    @Test
    void batchFaultingCanBeTurnedOff(EOEditingContext ec) {
        ec.setFaultBatchSize(1);
        eo.assertStatementCount(
                5,
                () -> ec.objectsWithFetchSpecification(BOOKS).forEach(book -> book.valueForKeyPath("reviews.stars")));
    }

    @Test
    void aLimitCountsParentsAndPrefetchedListsAreComplete(EOEditingContext ec) {
        addAuthorsWithTwoBooksEach();
        eo.assertStatementCount(
                2,
                () -> assertThat(ec.objectsWithFetchSpecification(many("Author")
                                .where(qualifierWithQualifierFormat("books.title = 'many'"))
                                .prefetch("books")
                                .limit(900)))
                        .hasSize(900)
                        .doesNotHaveDuplicates()
                        .allMatch(author -> ((Author) author).books().size() == 2));
    }

    @Test
    void countsAndAggregatesLoadNoObjects(EOEditingContext ec) {
        assertThat(ec.countWithFetchSpecification(BOOKS.where(Book.PAGES.isNotNull())))
                .isEqualTo(3);
        assertThat(ec.countWithFetchSpecification(BOOKS.offset(1).limit(9))).isEqualTo(3);
        assertThat(ec.rawRowsWithFetchSpecification(BOOKS.orderBy(), EOProjection.average("pages"))
                        .get(0)
                        .get("average(pages)"))
                .asString()
                .startsWith("416.666666666");
        assertThat(ec.rawRowsWithFetchSpecification(
                        BOOKS.orderBy(EOSortOrdering.ascending("author.name")),
                        EOProjection.value("author.name"),
                        EOProjection.count(),
                        EOProjection.sum("price"),
                        EOProjection.max("title"),
                        EOProjection.min("pages")))
                .extracting(Object::toString)
                .containsExactly(
                        "{author.name=null, count=1, sum(price)=2.50, max(title)=Beowulf, min(pages)=null}",
                        "{author.name=Austen, count=2, sum(price)=5.99, max(title)=Persuasion, min(pages)=250}",
                        "{author.name=Bronte, count=1, sum(price)=null, max(title)=Villette, min(pages)=600}");
        assertThat(ec.rawRowsWithFetchSpecification(BOOKS.limit(1)).get(0))
                .containsEntry("title", "Beowulf")
                .containsEntry("id", 4L);
        assertThatThrownBy(() -> ec.rawRowsWithFetchSpecification(BOOKS, EOProjection.sum("title")))
                .hasMessageContaining("Only numbers");
    }

    @Test
    void aResultCanIncludeUnsavedChanges(EOEditingContext parent) {
        EOEditingContext ec = new EOEditingContext(parent);
        author(parent, 2).takeValueForKey("Acton", "name");
        book(ec, 1).takeValueForKey(null, "author");
        newBook(ec, "Agnes", author(ec, 2));
        insert(ec, "Review", "stars", 1, "book", book(ec, 2));
        EOFetchSpecification<Book> byA =
                BOOKS.where(Book.AUTHOR.dot(Author.NAME).like("A*"));

        assertThat(titles(ec.objectsWithFetchSpecification(byA))).containsExactly("Emma", "Persuasion");
        assertThat(titles(ec.objectsWithFetchSpecification(byA.includingUnsavedChanges())))
                .containsExactly("Agnes", "Persuasion", "Villette");
        assertThat(titles(ec.objectsWithFetchSpecification(
                        byA.includingUnsavedChanges().offset(1).limit(1))))
                .containsExactly("Persuasion");
        assertThat(ec.countWithFetchSpecification(BOOKS.where(qualifierWithQualifierFormat("reviews.stars < 3"))
                        .includingUnsavedChanges()))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void keysetPagesCoverEveryRowOnceThroughTiesAndNulls(boolean ascending, EOEditingContext ec) {
        eo.sql("insert into book(id, pages, price) select x, nullif(mod(x, 3), 0), nullif(mod(x, 4), 0) from "
                + database.series(10, 49));
        EOFetchSpecification<Book> ordered =
                BOOKS.orderBy(new EOSortOrdering(EOKeyPath.of("pages"), ascending, false), Book.PRICE.descending());
        List<Book> paged = new ArrayList<>(ec.objectsWithFetchSpecification(ordered.limit(3)));
        for (int page = 0; page < 20; page++) {
            paged.addAll(ec.objectsWithFetchSpecification(
                    ordered.after(paged.get(paged.size() - 1)).limit(3)));
        }
        assertThat(paged).isEqualTo(ec.objectsWithFetchSpecification(ordered.limit(100)));
    }

    @Test
    void aStreamKeepsOrderLimitAndOffsetAndItsEdits(EOEditingContext parent) {
        addAuthorsWithTwoBooksEach();
        EOEditingContext ec = new EOEditingContext(parent);
        EOFetchSpecification<EOEnterpriseObject> query = many("Book")
                .orderBy(EOSortOrdering.descending("authorId"))
                .offset(5)
                .limit(1500);
        assertThat(ec.streamWithFetchSpecification(query)
                        .map(EOEnterpriseObject::globalID)
                        .toList())
                .isEqualTo(ec.objectsWithFetchSpecification(query).stream()
                        .map(EOEnterpriseObject::globalID)
                        .toList());
        ec.streamWithFetchSpecification(many("Book")).forEach(book -> book.takeValueForKey(7, "pages"));
        List.of(ec, parent).forEach(EOEditingContext::saveChanges);
        assertThat(stored("select count(*) from book where pages = 7")).isEqualTo(2000L);
    }

    @Test
    void anObjectThatIsUsedAgainAfterAStreamStaysForTheHold(EOEditingContext ec) {
        addAuthorsWithTwoBooksEach();
        List<EOEnterpriseObject> all =
                new ArrayList<>(ec.streamWithFetchSpecification(many("Book")).toList());
        all.get(0).valueForKey("title");
        WeakReference<?> used = new WeakReference<>(all.get(0));
        WeakReference<?> unused = new WeakReference<>(all.get(1));
        all.clear();
        Threads.collect(unused);
        assertThat(used.get()).isNotNull();
    }
}
