package eo.test.graph;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static eo.test.fixture.Threads.collect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOObjectNotFoundException;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreshnessTest extends OnEveryDatabase {
    @Test
    void aPeersSaveArrivesAtTheNextOutermostLock(EOEditingContext ec) {
        Book emma = book(ec, 1);
        List<Book> austens = author(ec, 1).books();
        assertThat(austens).hasSize(2);
        asPeer(peer -> {
            book(peer, 1).setTitle("changed");
            book(peer, 2).takeValueForKey(author(peer, 2), "author");
        });

        ec.withLock(() -> ec.objectsWithFetchSpecification(BOOKS));
        assertThat(titles(austens)).containsExactly("Emma", "Persuasion");

        relock(ec);
        assertThat(austens).containsExactly(emma);
        assertThat(emma.title()).isEqualTo("changed");
    }

    @Test
    void catchingUpTouchesOnlyWhatChanged(EOEditingContext ec) {
        List<Book> books = ec.objectsWithFetchSpecification(BOOKS);
        books.get(0).setTitle("ours");
        ec.saveChanges();
        asPeer(peer -> increment(find(peer, "Counter", 1)));
        relock(ec);
        eo.assertStatementCount(0, () -> titles(books));
        assertThat(books).allMatch(book -> book.fetches == 1);
    }

    @Test
    void unsavedMembersSurviveAReloadedList(EOEditingContext ec) {
        Author austen = author(ec, 1);
        assertThat(austen.books()).hasSize(2);
        newBook(ec, "ours", austen);
        book(ec, 2).takeValueForKey(null, "author");
        asPeer(peer -> newBook(peer, "theirs", author(peer, 1)));
        relock(ec);
        assertThat(titles(austen.books())).containsExactlyInAnyOrder("Emma", "ours", "theirs");
    }

    @ParameterizedTest
    @CsvSource({"1, 6000", "7, 3000"})
    void aHugeSaveOrALostPlaceInTheFeedStillArrives(int saves, int rowsEach, EOEditingContext ec) {
        Book emma = book(ec, 1);
        Book edited = book(ec, 2);
        edited.setTitle("kept");
        for (int i = 0; i < saves; i++) {
            asPeer(peer -> {
                book(peer, 1).setTitle("changed");
                IntStream.range(0, rowsEach).forEach(row -> newAuthor(peer, "filler"));
            });
        }
        relock(ec);
        assertThat(titles(List.of(emma, edited))).containsExactly("changed", "kept");
    }

    @Test
    void invalidatingReachesEveryContextAndSparesTheirEdits(EOEditingContext ec, EOEditingContext other) {
        List<Book> theirs = List.of(book(other, 1), book(other, 2));
        theirs.get(1).setTitle("kept");
        Book ours = book(ec, 1);
        ours.setTitle("dropped");
        eo.sql("update book set title = 'outside' where id = 1");

        ec.invalidateAllObjects();

        assertThat(ours.title()).isEqualTo("outside");
        assertThat(titles(theirs)).containsExactly("Emma", "kept");
        relock(other);
        assertThat(titles(theirs)).containsExactly("outside", "kept");
        other.saveChanges();
    }

    @Test
    void aQueryInALaterHoldBringsOutsideChanges(EOEditingContext ec) {
        Book emma = book(ec, 1);
        eo.sql("update book set title = 'outside' where id = 1");
        relock(ec);
        ec.objectsWithFetchSpecification(BOOKS);
        assertThat(emma.title()).isEqualTo("outside");
    }

    @Test
    void refaultingDropsEditsAndGoesPastTheCache(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.takeValueForKey(author(ec, 3), "author");
        eo.sql("update book set title = 'outside' where id = 1");
        eo.assertStatementCount(0, () -> ec.refaultObject(emma));
        assertThat(ec.hasChanges()).isFalse();
        assertThat(emma.title()).isEqualTo("outside");
        assertThat(author(ec, 3).books()).isEmpty();
    }

    @Test
    void refreshingMovesAnObjectBetweenLoadedLists(EOEditingContext ec) {
        List<Book> from = author(ec, 1).books();
        List<Book> to = author(ec, 3).books();
        assertThat(from.size() + to.size()).isEqualTo(2);
        eo.sql("update book set author_id = 3 where id = 1");
        ec.refreshObject(book(ec, 1));
        assertThat(titles(from)).containsExactly("Persuasion");
        assertThat(titles(to)).containsExactly("Emma");
    }

    @Test
    void refreshingAnEditedObjectKeepsTheEditOrConflicts(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.setTitle("ours");
        ec.refreshObject(emma);
        eo.sql("update book set pages = 1 where id = 1");
        assertThatThrownBy(() -> ec.refreshObject(emma)).isInstanceOf(EOOptimisticLockException.class);
        assertThat(emma.title()).isEqualTo("ours");
    }

    @Test
    void aCascadeSparesAMemberThatHasMovedAway(EOEditingContext ec) {
        assertThat(book(ec, 1).valueForKey(Book.REVIEWS)).hasSize(2);
        asPeer(peer -> find(peer, "Review", 1).takeValueForKey(1, "stars"));
        relock(ec);
        asPeer(peer -> find(peer, "Review", 1).takeValueForKey(book(peer, 3), "book"));
        ec.deleteObject(book(ec, 1));
        ec.saveChanges();
        assertThat(eo.sql("select id from review where book_id = 3 order by 1"))
                .containsExactly(List.of(1), List.of(3));
    }

    @Test
    void revertingAStaleObjectPutsItInTheRightList(EOEditingContext ec) {
        ec.deleteObject(find(ec, "Review", 1));
        asPeer(peer -> find(peer, "Review", 1).takeValueForKey(book(peer, 3), "book"));
        relock(ec);
        assertThat(book(ec, 1).valueForKey(Book.REVIEWS)).hasSize(1);
        ec.revert();
        assertThat(book(ec, 1).valueForKeyPath("reviews.stars")).isEqualTo(List.of(2));
    }

    @Test
    void aListLearnsOfAMemberThatAQueryBrings(EOEditingContext ec) {
        assertThat(author(ec, 3).books()).isEmpty();
        eo.sql("insert into book(id, title, author_id) values (9, 'outside', 3)");
        List<Book> held = author(ec, 3).books();
        ec.objectsWithFetchSpecification(BOOKS);
        relock(ec);
        assertThat(titles(held)).containsExactly("outside");
    }

    @Test
    void aRetriedDeleteFindsMembersThatItHadNotSeen(EOEditingContext ec) {
        assertThat(book(ec, 2).valueForKey(Book.REVIEWS)).isEmpty();
        eo.sql("insert into review(id, book_id) values (9, 2)");
        ec.deleteObject(book(ec, 2));
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        ec.revert();
        ec.deleteObject(book(ec, 2));
        ec.saveChanges();
        assertThat(eo.sql("select id from review where id = 9")).isEmpty();
    }

    @Test
    void aFaultWhoseRowIsGoneSaysSo(EOEditingContext ec) {
        EOEnterpriseObject fault = ec.faultForGlobalID(EOGlobalID.of("Book", 2));
        asPeer(peer -> peer.deleteObject(book(peer, 2)));

        EOObjectNotFoundException missing =
                catchThrowableOfType(EOObjectNotFoundException.class, () -> fault.valueForKey("title"));

        assertThat(missing).hasMessageContaining("Book[2]");
        assertThat(missing.globalID()).isEqualTo(fault.globalID());
        assertThat(ec.objectWithPrimaryKeyValue("Book", 2)).isEmpty();
        book(ec, 1).setTitle("usable");
        ec.saveChanges();
    }

    @Test
    void theCacheAnswersLookUpsButNotQueries() {
        asPeer(ec -> book(ec, 1));
        eo.assertStatementCount(0, () -> asPeer(ec -> book(ec, 1)));
        eo.assertStatementCount(1, () -> asPeer(ec -> ec.objectsWithFetchSpecification(BOOKS)));
    }

    @Test
    void objectsAreHeldForTheHoldAndThenOnlyIfEdited(EOEditingContext ec) {
        WeakReference<Book> clean = new WeakReference<>(book(ec, 1));
        book(ec, 2).setTitle("edited");
        newBook(ec, "added", author(ec, 3));
        collect(new WeakReference<>(new Object()));
        assertThat(clean.get()).isNotNull();

        relock(ec);

        collect(clean);
        assertThat(book(ec, 2).title()).isEqualTo("edited");
        assertThat(titles(author(ec, 3).books())).containsExactly("added");
    }
}
