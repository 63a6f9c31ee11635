package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.Parties;
import eo.test.fixture.Threads;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Bulk updates whose values the database works out. */
class ComputedUpdatesTest extends QueryCase {
    private static final EOFetchSpecification<Book> EMMA = BOOKS.where(TITLE.eq("Emma"));
    private static final Map<String, Object> ONE_MORE = Map.of("pages", PAGES.plus(1));

    @Test
    void eachValueComesFromTheRowAsItWas(EOEditingContext ec) {
        ec.bulkChanges()
                .update(
                        BOOKS.where(AUTHOR.isNotNull()),
                        Map.of(
                                "title",
                                AUTHOR.dot(NAME).upper(),
                                "pages",
                                EOKeyPath.of("length(title) + reviews.@count / 4"),
                                "price",
                                PAGES));

        assertThat(column("select concat(title, ' ', pages, ' ', price) from book where id < 4 order by id"))
                .containsExactly("AUSTEN 5 400.00", "AUSTEN 10 250.00", "BRONTE 8 600.00");
    }

    @Test
    void racingIncrementsLoseNothingAndAdvanceTheVersion() {
        Threads.together(4, thread -> {
            EOEditingContext ec = eo.stack().newEditingContext();
            ec.withLock(() -> IntStream.range(0, 10)
                    .forEach(i -> ec.bulkChanges()
                            .update(
                                    EOFetchSpecification.of("VersionedCounter"),
                                    Map.of("hits", EOKeyPath.computed("hits + 1")))));
        });
        assertThat(column("select concat(hits, ' ', version) from versioned_counter"))
                .containsExactly("40 41");
    }

    @Test
    void aLoadedObjectShowsTheResultAndCanBeEditedUnread(EOEditingContext ec) {
        Book emma = Library.book(ec, 1);
        ec.bulkChanges().update(EMMA, ONE_MORE);
        ec.bulkChanges().update(BOOKS.where(PAGES.eq(401)), Map.of("price", PAGES.dividedBy(3)));
        emma.takeValueForKey(7, PAGES);
        ec.saveChanges();

        assertThat(emma.valueForKey(PRICE)).isEqualTo(new BigDecimal("133.67"));
        assertThat(stored("select pages from book where id = 1")).isEqualTo(7);
    }

    @Test
    void aPeersChangeThatTheUpdateBuiltOnIsNotOverwrittenUnseen(EOEditingContext ec) {
        Book emma = Library.book(ec, 1);
        int read = emma.valueForKey(PAGES).intValue();
        asPeer(peer -> Library.book(peer, 1).takeValueForKey(500, PAGES));
        ec.bulkChanges().update(EMMA, ONE_MORE);
        emma.takeValueForKey(read + 2, PAGES);

        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        ec.revert();
        assertThat(emma.valueForKey(PAGES)).isEqualTo(501);
    }

    @Test
    void itWaitsForWriteBehindAndMergesWithAnEdit(EOEditingContext ec) {
        Book emma = Library.book(ec, 1);
        emma.takeValueForKey(10, PAGES);
        CompletableFuture<Void> saved = ec.saveChangesAsync();
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        emma.setTitle("Emma!");
        ec.bulkChanges().update(EMMA, ONE_MORE);
        ec.saveChanges();

        saved.join();
        assertThat(column("select concat(title, pages) from book where id = 1")).containsExactly("Emma!11");
    }

    @Test
    void aValueCanComeFromAnotherTableOfAHierarchyUnlessThatIsSetToo() {
        EOEditingContext ec = contextOf(Parties::addTo);
        EOEnterpriseObject clerk = insert(ec, "Clerk", "name", "Ann", "grade", 2);
        ec.saveChanges();
        EOFetchSpecification<?> clerks = EOFetchSpecification.of("Clerk");

        ec.bulkChanges()
                .update(
                        clerks,
                        Map.of("pay", EOKeyPath.of("length(name) * grade"), "kind", EOKeyPath.of("upper(name)")));
        assertThat(List.of(clerk.valueForKey("pay"), clerk.valueForKey("kind")))
                .containsExactly(new BigDecimal("6.00"), "ANN");
        assertThatThrownBy(() ->
                        ec.bulkChanges().update(clerks, Map.of("pay", EOKeyPath.of("length(name)"), "name", "Annabel")))
                .hasMessageContaining("Set one attribute at a time");
        assertThat(column("select name from party")).containsExactly("Ann");
    }

    @Test
    void aResultThatDoesNotFitChangesNothing(EOEditingContext ec) {
        assertThatThrownBy(() -> ec.bulkChanges().update(BOOKS, Map.of("pages", PAGES.times(5_000_000))))
                .isInstanceOf(EOException.class);
        assertThatThrownBy(() -> ec.bulkChanges().update(BOOKS, Map.of("pages", TITLE)))
                .hasMessageContaining("Book.pages holds numbers, and title holds String values");
        assertThatThrownBy(() -> ec.bulkChanges().update(BOOKS, Map.of("authorId", PAGES)))
                .hasMessageContaining("links to another object");
        assertThat(stored("select pages from book where id = 1")).isEqualTo(400);
    }

    @Test
    void aDeleteCanDependOnTheJoinRowsThatItRemoves(EOEditingContext ec) {
        assertThat(ec.bulkChanges().delete(BOOKS.where(format("tags.@count > 1"))))
                .isOne();
        assertThat(column("select book_id from book_tag")).containsExactly("1");
    }
}
