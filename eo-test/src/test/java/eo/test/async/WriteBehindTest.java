package eo.test.async;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static eo.test.fixture.Threads.pass;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOStack;
import eo.control.EOBackgroundSettings;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOQueueFullException;
import eo.control.EOValidationException;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

@SuppressWarnings("FutureReturnValueIgnored") // A later wait covers the earlier writes.
class WriteBehindTest extends OnEveryDatabase {
    private final EOLogCapture log = EOLogCapture.of("eo.control", Level.WARN);

    @AfterEach
    void stopCapture() {
        log.close();
    }

    /** Stops the writer at a JDBC call until the latch is opened. */
    private CountDownLatch pauseWriterAt(String call) {
        CountDownLatch gate = new CountDownLatch(1);
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals(call) && Thread.currentThread().getName().equals("eo-writer")) {
                pass(gate);
            }
        });
        return gate;
    }

    @Test
    void theCallerGoesOnEditingTheSameObjects(EOEditingContext ec) {
        CountDownLatch gate = pauseWriterAt("getConnection");
        ec.setLevelsOfUndo(5);
        Author author = newAuthor(ec, "one");
        EOEnterpriseObject counter = find(ec, "VersionedCounter", 1);
        increment(counter);
        CompletableFuture<Void> first = ec.saveChangesAsync();
        assertThat(ec.hasChanges()).isFalse();
        author.takeValueForKey("two", "name");
        Book book = newBook(ec, "new", author);
        counter.takeValueForKey(0, "hits");
        assertThat(ec.updatedObjects()).containsExactly(author, counter);
        CompletableFuture<Void> second = ec.saveChangesAsync();
        book.setTitle("undone");
        author.takeValueForKey("three", "name");
        assertThat(first).isNotDone();
        gate.countDown();
        second.join();
        assertThat(author.globalID().isTemporary())
                .as("the writer leaves the context alone")
                .isTrue();
        assertThat(
                        column(
                                "select concat(name, title) from book join author on author.id = author_id where title = 'new'"))
                .containsExactly("twonew");
        relock(ec);
        assertThat(author.globalID().isTemporary()).isFalse();
        assertThat(counter.valueForKey("version")).isEqualTo(3L);
        assertThat(List.of(ec.undo(), ec.undo(), !ec.hasChanges(), ec.redo(), ec.redo()))
                .containsOnly(true);
        ec.saveChanges();
        assertThat(column("select concat(name, title) from book join author on author.id = author_id where pages = 1"))
                .containsExactly("threeundone");
    }

    @Test
    void aPlainSaveAndAnAsynchronousFetchComeAfterEarlierWrites(EOEditingContext ec, EOEditingContext other) {
        CountDownLatch gate = pauseWriterAt("getConnection");
        Author author = newAuthor(ec, "new");
        Book book = newBook(ec, "Async", author);
        ec.saveChangesAsync();
        CompletableFuture<List<Book>> own = ec.objectsWithFetchSpecificationAsync(Library.BOOKS);
        CompletableFuture<List<Book>> byNewAuthor =
                ec.objectsWithFetchSpecificationAsync(Library.BOOKS.where(Book.AUTHOR.eq(author)));
        CompletableFuture<List<Book>> others = other.objectsWithFetchSpecificationAsync(Library.BOOKS);
        gate.countDown();
        assertThat(own.join()).hasSize(5).contains(book);
        assertThat(byNewAuthor.join()).containsExactly(book);
        book.setTitle("Behind");
        ec.saveChangesAsync();
        book.setTitle("Plain");
        ec.saveChanges();
        assertThat(titles(others.join())).contains("Plain");
        assertThat(column("select title from book where pages = 1")).containsExactly("Plain");
        // The blocks that would have delivered the results are waiting for these locks.
        List.of(ec, other).forEach(each -> {
            each.unlock();
            each.perform(() -> {}).join();
            each.lock();
        });
    }

    @Test
    void aQueryFindsTheSameObjectBeforeTheOutcomeIsPickedUp(EOEditingContext ec) {
        Book book = newBook(ec, "Async", null);
        ec.saveChangesAsync().join();
        assertThat(ec.objectsWithFetchSpecification(Library.BOOKS)).hasSize(5).contains(book);
        ec.deleteObject(book);
        ec.saveChangesAsync().join();
        relock(ec);
        assertThat(book.editingContext()).isNull();
        assertThat(ec.objectsWithFetchSpecification(Library.BOOKS)).hasSize(4);
    }

    @Test
    void aFailedWriteAndThoseThatBuildOnItArePendingAgain(EOEditingContext ec) {
        List<RuntimeException> told = new ArrayList<>();
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public void didFailToSave(EOEditingContext context, RuntimeException error) {
                told.add(error);
            }
        });
        CountDownLatch gate = pauseWriterAt("getConnection");
        EOEnterpriseObject duplicate = insert(ec, "Tag", "code", "poem");
        Author author = newAuthor(ec, "new");
        CompletableFuture<Void> failing = ec.saveChangesAsync();
        Book book = newBook(ec, "dependent", author);
        CompletableFuture<Void> dependent = ec.saveChangesAsync();
        increment(find(ec, "Counter", 1));
        CompletableFuture<Void> independent = ec.saveChangesAsync();
        gate.countDown();
        independent.join();
        assertThatThrownBy(failing::join).hasCauseInstanceOf(EOConstraintException.class);
        assertThatThrownBy(dependent::join).hasMessageContaining("builds on an earlier one");
        relock(ec);
        assertThat(told).hasSize(2);
        assertThat(log.messages()).hasSize(2);
        assertThat(ec.insertedObjects()).containsExactly(duplicate, author, book);
        assertThat(ec.updatedObjects()).isEmpty();
        duplicate.takeValueForKey("prose", "code");
        ec.saveChanges();
        assertThat(column("select name from book join author on author.id = author_id where pages = 1"))
                .containsExactly("new");
    }

    @Test
    void aMergeOnTheWriterHidesNothingFromLaterEdits(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        EOEnterpriseObject counter = find(ec, "VersionedCounter", 1);
        Book emma = book(ec, 1);
        asPeer(peer -> {
            find(peer, "VersionedCounter", 1).takeValueForKey(10, "hits");
            book(peer, 1).takeValueForKey(7, Book.PAGES);
        });
        CountDownLatch gate = pauseWriterAt("getConnection");
        counter.takeValueForKey("ours", "note");
        emma.setTitle("ours");
        ec.saveChangesAsync();
        increment(counter);
        CompletableFuture<Void> blind = ec.saveChangesAsync();
        gate.countDown();
        assertThatThrownBy(blind::join).hasCauseInstanceOf(EOOptimisticLockException.class);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThat(emma.title() + emma.valueForKey(Book.PAGES)).isEqualTo("ours400");
        Library.relock(ec);
        assertThat(emma.title() + emma.valueForKey(Book.PAGES)).isEqualTo("ours7");
        assertThat(column("select concat(note, hits) from versioned_counter")).containsExactly("ours10");
    }

    @Test
    void itValidatesAtOnceAndIsRefusedInATransaction(EOEditingContext ec) {
        book(ec, 1).takeValueForKey(-1, Book.PAGES);
        assertThatThrownBy(ec::saveChangesAsync).isInstanceOf(EOValidationException.class);
        ec.revert();
        ec.lockObject(book(ec, 1));
        book(ec, 1).setTitle("locked");
        assertThatThrownBy(ec::saveChangesAsync).hasMessageContaining("open transaction");
        assertThat(ec.hasChanges()).isTrue();
    }

    @Test
    void aTokenIsCheckedByTheWriterAndStaysExpectedAfterAFailure(EOEditingContext ec) {
        ec.expectBaseline(book(ec, 1), book(ec, 1).baselineToken());
        book(ec, 2).setTitle("ours");
        eo.sql("update book set pages = 2 where id = 1");
        assertThatThrownBy(ec.saveChangesAsync()::join).hasCauseInstanceOf(EOOptimisticLockException.class);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThat(stored("select title from book where id = 2")).isEqualTo("Persuasion");
    }

    @Test
    void aFullWriterRefusesAndTheChangesStay() {
        EOStack stack = closedLater(EOStack.builder()
                .model(Library.MODEL)
                .dataSource(eo.dataSource())
                .backgroundSettings(EOBackgroundSettings.defaults().withQueueLimit(1)));
        EOEditingContext ec = stack.newEditingContext();
        CountDownLatch gate = pauseWriterAt("getConnection");
        ec.withLock(() -> {
            EOEnterpriseObject counter = find(ec, "Counter", 1);
            assertThatThrownBy(() -> IntStream.range(0, 3).forEach(i -> {
                        increment(counter);
                        ec.saveChangesAsync();
                    }))
                    .isInstanceOf(EOQueueFullException.class);
            assertThat(ec.hasChanges()).isTrue();
            gate.countDown();
            ec.saveChanges();
            assertThat(stored("select hits from counter where id = 1")).isEqualTo(counter.valueForKey("hits"));
        });
    }

    @Test
    void randomEditsWithFailingWritesEndAsTheContextShowsThem(EOEditingContext ec, EOEditingContext reader) {
        Random random = new Random(5);
        Random faults = new Random(6);
        onJdbcCall(eo, (method, sql) -> {
            if (method.startsWith("execute")
                    && Thread.currentThread().getName().equals("eo-writer")
                    && faults.nextInt(15) == 0) {
                throw new SQLException("injected", "08006");
            }
        });
        List<Book> books = new ArrayList<>(ec.objectsWithFetchSpecification(Library.BOOKS));
        List<Author> authors = new ArrayList<>(List.of(author(ec, 3)));
        EOEnterpriseObject poem = find(ec, "Tag", "poem");
        for (int step = 0; step < 600; step++) {
            Book book = books.get(random.nextInt(books.size()));
            Author author = authors.get(random.nextInt(authors.size()));
            switch (random.nextInt(12)) {
                case 0 -> authors.add(newAuthor(ec, "a" + step));
                case 1, 2 -> books.add(newBook(ec, "b" + step, author));
                case 3 -> book.takeValueForKey(random.nextInt(3), Book.PAGES);
                case 4 -> book.takeValueForKey(random.nextBoolean() ? author : null, Book.AUTHOR);
                case 5 -> book.addObjectToBothSidesOfRelationshipWithKey(poem, "tags");
                case 6 -> poem.removeObjectFromBothSidesOfRelationshipWithKey(book, "books");
                case 7 -> {
                    if (books.size() > 1 && books.remove(book)) {
                        ec.deleteObject(book);
                    }
                }
                case 8 -> relock(ec);
                case 9 -> assertThat(books).containsAll(ec.objectsWithFetchSpecification(Library.BOOKS));
                default -> ec.saveChangesAsync();
            }
        }
        List<String> shown = describe(books);
        ec.saveChanges();
        assertThat(describe(books)).isEqualTo(shown);
        assertThat(describe(reader.objectsWithFetchSpecification(Library.BOOKS)))
                .isEqualTo(shown);
        assertThat(log.messages()).isNotEmpty();
    }

    private static List<String> describe(List<Book> books) {
        return books.stream()
                .map(book -> Stream.of("title", "pages", "author.name", "tags.code")
                        .map(book::valueForKeyPath)
                        .toList()
                        .toString())
                .sorted()
                .toList();
    }

    @Test
    void aRowThatWasLookedForAndThenInsertedHasOneObject(EOEditingContext ec) {
        assertThat(ec.objectWithPrimaryKeyValue("Counter", 9)).isEmpty();
        EOEnterpriseObject counter = insert(ec, "Counter", "id", 9, "hits", 0);
        ec.saveChangesAsync().join();
        assertThat(find(ec, "Counter", 9)).isSameAs(counter);
    }

    @Test
    void aMemberThatMovesAwayAndBackIsInItsList(EOEditingContext ec) {
        book(ec, 3).takeValueForKey(author(ec, 3), Book.AUTHOR);
        ec.saveChangesAsync().join();
        book(ec, 3).takeValueForKey(author(ec, 2), Book.AUTHOR);
        assertThat(author(ec, 2).valueForKey("books")).isEqualTo(List.of(book(ec, 3)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeleteThatIsMergedAwayGivesBackWhatItsRulesTook(boolean inChild, EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.STORE_TRUMP);
        EOEditingContext deleter = inChild ? new EOEditingContext(ec) : ec;
        deleter.deleteObject(book(deleter, 1));
        asPeer(peer -> book(peer, 1).setTitle("theirs"));
        deleter.saveChangesAsync();
        ec.saveChanges();
        assertThat(stored("select title from book where id = 1")).isEqualTo("theirs");
        assertThat(stored("select count(*) from book_tag")).isEqualTo(3L);
        assertThat(stored("select count(*) from review")).isEqualTo(3L);
    }
}
