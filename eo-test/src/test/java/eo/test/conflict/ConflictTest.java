package eo.test.conflict;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import eo.control.EOConflict;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.control.EOValidationException;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConflictTest extends OnEveryDatabase {
    private static EOConflict conflictOf(EOEditingContext ec) {
        List<EOConflict> conflicts = catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                .conflicts();
        assertThat(conflicts).hasSize(1);
        return conflicts.get(0);
    }

    @ParameterizedTest
    @CsvSource({"Counter, false", "Counter, true", "VersionedCounter, false", "VersionedCounter, true"})
    void aPeersSaveConflictsWithOurs(String entity, boolean relock, EOEditingContext ec) {
        EOEnterpriseObject ours = find(ec, entity, 1);
        asPeer(peer -> find(peer, entity, 1).takeValueForKey(7, "hits"));
        ec.objectsWithFetchSpecification(EOFetchSpecification.of(entity));
        increment(ours);
        if (relock) {
            relock(ec);
        }

        EOConflict conflict = conflictOf(ec);

        assertThat(conflict.globalID()).isEqualTo(ours.globalID());
        assertThat(conflict.baseline().valueForKey("hits")).isEqualTo(0);
        assertThat(conflict.ours().orElseThrow().valueForKey("hits")).isEqualTo(1);
        assertThat(conflict.stored().orElseThrow().valueForKey("hits")).isEqualTo(7);
        assertThat(ours.valueForKey("hits")).isEqualTo(1);
        ec.revert();
        increment(ours);
        ec.saveChanges();
        assertThat(ours.valueForKey("hits")).isEqualTo(8);
    }

    @Test
    void aThirdContextsRefreshHidesNoConflict(EOEditingContext ec) {
        Book emma = book(ec, 1);
        eo.sql("update book set title = 'secret' where id = 1");
        asPeer(third -> third.refreshObject(book(third, 1)));
        emma.takeValueForKey(1, "pages");
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOOptimisticLockException.class)
                .hasMessageContaining("Book[1] was changed in title")
                .hasMessageNotContaining("secret");
    }

    @Test
    void aConflictEvictsTheCachedRow(EOEditingContext ec) {
        book(ec, 1).setTitle("ours");
        eo.sql("update book set title = 'theirs' where id = 1");
        conflictOf(ec);
        asPeer(peer -> assertThat(book(peer, 1).title()).isEqualTo("theirs"));
    }

    @Test
    void aSlowReadDoesNotPutAnOldRowInTheCache() {
        CountDownLatch read = new CountDownLatch(1);
        CountDownLatch go = new CountDownLatch(1);
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("close") && Thread.currentThread().getName().equals("slow")) {
                read.countDown();
                Threads.pass(go);
            }
        });
        Threads.Job<Void> slow = Threads.start(
                "slow", () -> asPeer(ec -> assertThat(book(ec, 1).title()).isEqualTo("Emma")));
        Threads.pass(read);
        asPeer(ec -> book(ec, 1).setTitle("newer"));
        go.countDown();
        slow.join();
        asPeer(ec -> assertThat(book(ec, 1).title()).isEqualTo("newer"));
    }

    @Test
    void everyConflictOfASaveIsReportedAndNothingIsStored(EOEditingContext ec) {
        book(ec, 1).setTitle("a");
        book(ec, 2).setTitle("b");
        ec.deleteObject(find(ec, "Counter", 1));
        increment(find(ec, "Counter", 2));
        eo.sql("update book set pages = 1 where id = 2");
        eo.sql("update counter set note = 'x' where id = 1");
        eo.sql("delete from counter where id = 2");

        List<EOConflict> conflicts = catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                .conflicts();

        assertThat(conflicts)
                .extracting(
                        c -> c.globalID().toString(),
                        c -> c.ours().isPresent(),
                        c -> c.stored().isPresent())
                .containsExactlyInAnyOrder(
                        tuple("Book[2]", true, true),
                        tuple("Counter[1]", false, true),
                        tuple("Counter[2]", true, false));
        assertThat(stored("select title from book where id = 1")).isEqualTo("Emma");
    }

    @Test
    void twoContextsAddToOneParentWithoutConflict(EOEditingContext ec) {
        newBook(ec, "ours", author(ec, 3));
        asPeer(peer -> newBook(peer, "theirs", author(peer, 3)));
        ec.saveChanges();
        relock(ec);
        assertThat(titles(author(ec, 3).books())).containsExactlyInAnyOrder("ours", "theirs");
    }

    @Test
    void unlistedColumnsAreNeitherCheckedNorOverwritten(EOEditingContext ec) {
        increment(find(ec, "LooseCounter", 1));
        eo.sql("update loose_counter set note = 'theirs'");
        ec.saveChanges();
        assertThat(eo.sql("select hits, note from loose_counter")).containsExactly(List.of(1, "theirs"));
    }

    @Test
    void eachUpdateAdvancesTheVersion(EOEditingContext ec) {
        EOEnterpriseObject counter = find(ec, "VersionedCounter", 1);
        increment(counter);
        ec.saveChanges();
        assertThat(counter.valueForKey("version"))
                .isEqualTo(2L)
                .isEqualTo(stored("select version from versioned_counter"));
        assertThatThrownBy(() -> counter.takeValueForKey(9L, "version")).isInstanceOf(EOValidationException.class);
    }

    @ParameterizedTest
    @CsvSource({"Counter, false", "VersionedCounter, false", "Counter, true"})
    void anOutdatedTokenConflicts(String entity, boolean inChild, EOEditingContext root) {
        String token = find(root, entity, 1).baselineToken();
        asPeer(peer -> increment(find(peer, entity, 1)));
        relock(root);
        EOEditingContext ec = inChild ? new EOEditingContext(root) : root;
        EOEnterpriseObject counter = find(ec, entity, 1);
        counter.takeValueForKey("from the form", "note");
        ec.expectBaseline(counter, token);

        assertThat(conflictOf(ec).globalID()).isEqualTo(counter.globalID());
        assertThat(conflictOf(ec).stored().orElseThrow().valueForKey("hits")).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTokenIsCheckedEvenIfItsObjectIsNotEdited(boolean inChild, EOEditingContext root) {
        EOEditingContext ec = inChild ? new EOEditingContext(root) : root;
        ec.expectBaseline(book(ec, 1), book(ec, 1).baselineToken());
        find(ec, "Review", 1).takeValueForKey(1, "stars");
        eo.sql("update book set title = 'changed' where id = 1");
        if (inChild) {
            ec.saveChanges();
        }
        assertThat(conflictOf(root).globalID()).isEqualTo(EOGlobalID.of("Book", 1));
    }

    @Test
    void aCurrentTokenFromAnotherContextPasses(EOEditingContext form, EOEditingContext post) {
        book(form, 1).takeValueForKey(new BigDecimal("1.5"), "price");
        form.saveChanges();
        String token = book(form, 1).baselineToken();
        book(post, 1).setTitle("posted");
        post.expectBaseline(book(post, 1), token);
        post.saveChanges();
        assertThat(token).matches("[\\w-]{24}").isNotEqualTo(book(post, 1).baselineToken());
        assertThat(stored("select title from book where id = 1")).isEqualTo("posted");
    }

    @Test
    void aRoundedValueIsNoConflict(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.takeValueForKey(new BigDecimal("1.005"), "price");
        ec.saveChanges();
        assertThat(emma.valueForKey(Book.PRICE)).isEqualTo("1.01");
        emma.setTitle("again");
        ec.saveChanges();
        assertThat(stored("select title from book where id = 1")).isEqualTo("again");
    }
}
