package eo.test.sync;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.access.EOTransaction;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import eo.control.EOUsageException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.ModelCase;
import eo.test.fixture.Owner;
import eo.test.fixture.Threads;
import eo.test.internal.ScratchSchema;
import java.io.IOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the stack makes of any transport that knows nothing of commits. */
class BrokerTest extends SyncCase {
    private static final String MARKER = "R:Counter:2";

    private final MemoryBroker broker = new MemoryBroker();
    private EOStack here;
    private EOStack there;

    @BeforeEach
    void start() {
        here = server(broker.uri);
        there = server(broker.uri);
    }

    /** What has been sent since the last call. */
    private List<String> sent() {
        awaitDelivery(there, here);
        List<String> messages =
                broker.sent.stream().filter(message -> !message.equals(MARKER)).toList();
        broker.sent.clear();
        return messages;
    }

    @ParameterizedTest
    @EnumSource
    void objectsAndListsFollowEachKindOfSave(ModelCase.Route route) {
        EOEditingContext ec = here.newEditingContext();
        List<Book> shelf = ec.withLock(() -> author(ec, 1).valueForKey(Author.BOOKS));
        Book untouched = ec.withLock(() -> book(ec, 4));
        assertThat(ec.withLock(() -> titles(shelf))).containsExactly("Emma", "Persuasion");

        Library.asPeer(
                there,
                root -> route.save(root, peer -> {
                    book(peer, 1).setTitle("secret");
                    book(peer, 3).takeValueForKey(author(peer, 1), Book.AUTHOR);
                }));

        assertThat(sent()).containsExactly("R:Book:1 R:Book:3 L:Book:author:2 L:Book:author:1");
        assertThat(ec.withLock(() -> titles(shelf))).containsExactly("secret", "Persuasion", "Villette");
        assertThat(untouched.fetches).isOne();
    }

    @Test
    void nothingGoesOutBeforeTheCommitOrAfterARollback() {
        Library.asPeer(there, peer -> {
            book(peer, 2).setTitle("undone");
            peer.flushChanges();
            peer.revert();
            book(peer, 1).setTitle("flushed");
            peer.flushChanges();
            assertThat(sent()).isEmpty();
        });
        assertThat(sent()).containsExactly("R:Book:1");

        assertThatThrownBy(() -> Library.asPeer(
                        there, peer -> peer.createAndInsertInstance("Tag").takeValueForKey("poem", "code")))
                .isInstanceOf(EOConstraintException.class);
        assertThat(sent()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aJoinedSaveGoesOutUnlessItsOwnerRollsBack(EOTransaction.Outcome outcome) {
        try (EOEditingContext ec = there.newEditingContext();
                Owner owner = new Owner(eo.dataSource()::getConnection, Connection.TRANSACTION_READ_COMMITTED)) {
            ec.withLock(() -> {
                there.joinTransaction(ec, owner);
                book(ec, 1).setTitle("joined");
                ec.saveChanges();
                assertThat(sent()).isEmpty();
                owner.end(outcome != EOTransaction.Outcome.ROLLED_BACK, outcome);
            });
        }
        assertThat(sent()).isEqualTo(outcome == EOTransaction.Outcome.ROLLED_BACK ? List.of() : List.of("R:Book:1"));
    }

    @Test
    void bulkChangesAndLargeSavesNameEntitiesAndOwnSqlNamesEverything() {
        Library.asPeer(there, peer -> peer.bulkChanges().update(BOOKS, Map.of("title", "bulk")));
        Library.asPeer(there, peer -> IntStream.range(0, 200).forEach(i -> newAuthor(peer, "many")));
        Library.asPeer(
                there,
                peer -> EODatabaseContext.registeredDatabaseContextForModel("Library", peer)
                        .dsl(peer)
                        .execute("update book set title = 'sql'"));

        assertThat(sent()).containsExactly("E:Book", "E:Author", "A");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLostMessageIsNoticedAndMeanwhileTheCheckHolds(boolean isRefused) {
        Supplier<String> title = titleAt(here);
        EOEditingContext ec = here.newEditingContext();
        Book edited = ec.withLock(() -> book(ec, 1));
        ec.withLock(() -> edited.setTitle("ours"));
        broker.filter = message -> {
            if (isRefused && message.contains("R:Book:1")) {
                throw new IOException("It is down.");
            }
            return !message.contains("R:Book:1");
        };

        setTitle(there, "missed");

        assertThatThrownBy(() -> ec.withLock(ec::saveChanges)).isInstanceOf(EOOptimisticLockException.class);
        awaitDelivery(there, here);
        awaitValue(title, "missed");
    }

    @Test
    void noSaveWaitsForTheBrokerAndTheirMessagesFollowTogether() {
        Supplier<String> title = titleAt(here);
        CountDownLatch answers = new CountDownLatch(1);
        AtomicInteger frames = new AtomicInteger();
        broker.filter = message -> {
            Threads.pass(answers);
            frames.addAndGet(message.contains("R:Book") ? 1 : 0);
            return true;
        };
        IntStream.rangeClosed(1, 50).forEach(i -> setTitle(there, "number " + i));
        assertThat(title.get()).isEqualTo("Emma");
        answers.countDown();

        assertThat(sent()).hasSize(50);
        assertThat(title.get()).isEqualTo("number 50");
        assertThat(frames).hasValueLessThan(10);
    }

    @Test
    void aStackThatClosesSendsWhatItHasLeft() {
        Supplier<String> title = titleAt(here);
        IntStream.rangeClosed(1, 20).forEach(i -> setTitle(there, "number " + i));
        there.close();
        awaitValue(title, "number 20");
    }

    @Test
    void anOwnersCommitAfterTheStackHasClosedStillGoesOut() {
        Supplier<String> title = titleAt(here);
        try (Owner owner = new Owner(eo.dataSource()::getConnection, Connection.TRANSACTION_READ_COMMITTED)) {
            Library.asPeer(there, ec -> {
                there.joinTransaction(ec, owner);
                book(ec, 1).setTitle("late");
            });
            there.close();
            owner.commit();
        }
        awaitValue(title, "late");
        assertThat(broker.sent).containsExactly("R:Book:1");
    }

    @Test
    void otherApplicationsAndDatabasesHaveOtherChannelsUnlessOneIsNamed() throws SQLException {
        assertThat(broker.channels()).singleElement().asString().matches("eo:Library:\\p{XDigit}{16}");
        EOModel other = EOModel.builder("Other")
                .entity("Book", e -> e.primaryKey("id", Long.class))
                .build();
        server(other, eo.url(), broker.uri);
        try (ScratchSchema elsewhere = new ScratchSchema(database.url().orElse(null))) {
            EOStack stack = server(MODEL, elsewhere.url, broker.uri);
            assertThat(broker.channels()).hasSize(3);
            stack.close();
        }
        server(MODEL, eo.url().replace("127.0.0.1", "localhost"), broker.uri);
        assertThat(broker.channels()).hasSize(2);

        server(other, eo.url(), URI.create(broker.uri + "?channel=shop"));
        server(URI.create(broker.uri + "?channel=shop"));
        assertThat(broker.channels()).hasSize(3).contains("eo:shop");
    }

    @Test
    void aStartThatCannotWorkSaysWhyWithoutThePassword() {
        assertThatThrownBy(() -> server(URI.create("nats://:secret@127.0.0.1")))
                .isInstanceOf(EOUsageException.class)
                .hasMessageContainingAll("nats", "eo-redis")
                .hasMessageNotContaining("secret");
        broker.filter = message -> {
            throw new IOException("It is down.");
        };
        assertThatThrownBy(() -> server(broker.uri)).hasMessageContaining("It is down.");
    }
}
