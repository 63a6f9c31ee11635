package eo.test.fetch;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EOQualifier;
import eo.control.EOValidationException;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each short cut gives the answer of the long way. */
class FastPathsTest extends OnEveryDatabase {
    private static List<String> shelves(List<Author> authors) {
        return authors.stream()
                .map(author -> author.valueForKey("name") + " " + author.valueForKeyPath("books.title")
                        + author.valueForKeyPath("books.reviews.stars"))
                .sorted()
                .toList();
    }

    @Test
    void aPrefetchFromAWholeTableSendsNoKeysAndLoadsNoStrays(EOEditingContext ec, EOEditingContext lazy) {
        eo.sql("insert into review(id, stars, book_id) values (4, 1, 4)");
        EOFetchSpecification<Author> all = EOFetchSpecification.of(Author.class);
        List<Author> authors = new ArrayList<>();
        List<String> sql = eo.statementsDuring(
                () -> authors.addAll(ec.objectsWithFetchSpecification(all.prefetch("books.reviews"))));
        assertThat(sql).hasSize(3);
        assertThat(sql.get(1)).doesNotContain("?");
        // Beowulf has no author, so the books are no whole table.
        assertThat(sql.get(2)).contains("?");
        List<String> expected = shelves(lazy.objectsWithFetchSpecification(all));
        eo.assertStatementCount(
                0, () -> assertThat(shelves(authors)).isEqualTo(expected).contains("Austen [Emma, Persuasion][5, 2]"));
    }

    @Test
    void aPrefetchFromPartOfATableNamesItsOwners(EOEditingContext ec) {
        EOFetchSpecification<Author> all = EOFetchSpecification.of(Author.class).prefetch("books");
        for (EOFetchSpecification<Author> some :
                List.of(all.limit(2), all.offset(1), all.where(Author.NAME.eq("Austen")))) {
            ec.invalidateAllObjects();
            assertThat(eo.statementsDuring(() -> ec.objectsWithFetchSpecification(some))
                            .get(1))
                    .contains("?");
        }
    }

    @Test
    void aPrefetchFromAWholeTableKeepsUnsavedMoves(EOEditingContext ec) {
        book(ec, 1).takeValueForKey(author(ec, 3), Book.AUTHOR);
        ec.deleteObject(book(ec, 3));
        assertThat(shelves(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of(Author.class).prefetch("books"))))
                .containsExactly("Austen [Persuasion][]", "Bronte [][]", "Cather [Emma][5, 2]");
    }

    @ParameterizedTest
    @ValueSource(ints = {129, 65_537})
    void manyKeysFindEachRowOnce(int count, EOEditingContext ec) {
        List<EOGlobalID> owners = IntStream.range(0, count)
                .mapToObj(i -> EOGlobalID.of("Author", i == count - 1 || i < 3 ? 1 : i))
                .toList();
        assertThat(titles(ec.objectsWithFetchSpecification(
                        BOOKS.where(EOKey.of("author").in(owners)))))
                .containsExactly("Emma", "Persuasion");
    }

    @Test
    void aJoinFromKeysIsOnlyForAnIndexedForeignKey() {
        assumeTrue(database == Database.H2);
        eo.sql("create table pin(id int primary key, board_id int)");
        for (boolean indexed : List.of(false, true)) {
            EOEditingContext ec = contextOf(model -> model.entity("Board", e -> e.primaryKey("id", Integer.class))
                    .entity("Pin", e -> {
                        e.primaryKey("id", Integer.class);
                        e.toOne("board", "Board");
                    }));
            EOQualifier many = EOKey.of("board")
                    .in(IntStream.range(0, 200)
                            .mapToObj(i -> EOGlobalID.of("Board", i))
                            .toList());
            assertThat(eo.statementsDuring(() -> ec.objectsWithFetchSpecification(
                                    EOFetchSpecification.of("Pin").where(many)))
                            .get(0)
                            .contains("eo_keys"))
                    .isEqualTo(indexed);
            eo.sql("create index on pin(board_id)");
        }
    }

    @Test
    void rowsOfOneTableAreWrittenInKeyOrder() {
        List<String> bound;
        try (EOLogCapture log = EOLogCapture.ofSQL()) {
            Library.asPeer(
                    closedLater(EOStack.builder()
                            .model(MODEL)
                            .dataSource(eo.dataSource())
                            .logBoundValues(true)),
                    peer -> Stream.of(30, 10, 20).forEach(id -> insert(peer, "Counter", "id", id, "hits", 0)));
            bound = log.messages().stream()
                    .filter(line -> line.startsWith("-- with"))
                    .toList();
        }
        assertThat(bound).containsExactly("-- with [10, 0, null]", "-- with [20, 0, null]", "-- with [30, 0, null]");
    }

    @Test
    void aWholeNumberConvertsOnlyIfItFits(EOEditingContext ec) {
        Book book = book(ec, 1);
        book.takeValueForKey((long) Integer.MIN_VALUE, "pages");
        assertThat(book.valueForKey("pages")).isEqualTo(Integer.MIN_VALUE);
        assertThatThrownBy(() -> book.takeValueForKey(Integer.MAX_VALUE + 1L, "pages"))
                .isInstanceOf(EOValidationException.class);
        assertThat(ec.objectWithPrimaryKeyValue(Author.class, (1L << 32) + 1)).isEmpty();
    }
}
