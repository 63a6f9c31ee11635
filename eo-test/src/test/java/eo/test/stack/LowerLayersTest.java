package eo.test.stack;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.access.EOAdaptorChannel;
import eo.access.EODatabaseChannel;
import eo.access.EODatabaseContext;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOLockScope;
import eo.control.EONotLockedException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOOptimisticLockException;
import eo.control.EOPartialSaveException;
import eo.test.fixture.Book;
import eo.test.fixture.MemoryStore;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.util.List;
import org.junit.jupiter.api.Test;

class LowerLayersTest extends OnEveryDatabase {
    private static EODatabaseChannel channelOf(EOEditingContext ec) {
        return EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                .availableChannel();
    }

    @Test
    void aHandLockedChannelFetchesObjects(EOEditingContext ec) {
        EODatabaseChannel channel = channelOf(ec);
        channel.lock();
        try {
            assertThat(channelOf(ec)).isNotSameAs(channel);
            channel.selectObjectsWithFetchSpecification(BOOKS.where(Book.PAGES.gt(300)), ec);
            assertThat(channel.fetchObject()).isSameAs(book(ec, 1));
            assertThatThrownBy(() -> channel.selectObjectsWithFetchSpecification(BOOKS, ec))
                    .hasMessageContaining("cancelFetch");
            assertThat(channel.fetchObject().valueForKey("title")).isEqualTo("Villette");
            assertThat(channel.fetchObject()).isNull();
            channel.selectObjectsWithFetchSpecification(BOOKS, ec);
            channel.cancelFetch();
            assertThat(channel.fetchObject()).isNull();
        } finally {
            channel.unlock();
        }
        assertThat(channelOf(ec)).isSameAs(channel);
    }

    @Test
    void aChannelNeedsItsOwnLockOrItsCoordinators(EOEditingContext ec) {
        EOAdaptorChannel adaptor = channelOf(ec).adaptorChannel();
        assertThat(adaptor.rawRowsForSQL("select title from book where pages = ?", 400))
                .singleElement()
                .matches(row -> "Emma".equals(row.get("title")));
        assertThat(Threads.isFree(adaptor)).isFalse();
        ec.unlock();
        assertThatThrownBy(() -> adaptor.executeStatement("delete from review"))
                .isInstanceOf(EONotLockedException.class)
                .hasMessageContaining("channel.lock();");
        assertThat(adaptor.withLock(() -> adaptor.executeStatement("delete from review")))
                .isEqualTo(3);
    }

    @Test
    void aTransactionEndsWithTheHoldAndNeverReachesTheCache(EOEditingContext ec) {
        EODatabaseChannel channel = channelOf(ec);
        EOAdaptorChannel adaptor = channel.adaptorChannel();
        channel.withLock(() -> {
            adaptor.beginTransaction();
            adaptor.executeStatement("update book set title = ? where id = 2", "committed");
            adaptor.commitTransaction();
            adaptor.beginTransaction();
            adaptor.executeStatement("update book set title = ? where id = 1", "left open");
            channel.selectObjectsWithFetchSpecification(BOOKS, ec);
        });
        asPeer(peer -> assertThat(titles(List.of(book(peer, 1), book(peer, 2)))).containsExactly("Emma", "committed"));
    }

    @Test
    void aStoreOfOurOwnServesItsEntities() {
        MemoryStore store = new MemoryStore();
        EOObjectStoreCoordinator coordinator = new EOObjectStoreCoordinator(EOLockScope.PER_OPERATION);
        coordinator.addCooperatingObjectStore(store);
        EOEditingContext writer = new EOEditingContext(coordinator);
        EOEditingContext reader = new EOEditingContext(coordinator);
        writer.withLock(() -> reader.withLock(() -> {
            List.of("milk", "eggs")
                    .forEach(text -> writer.createAndInsertInstance("Note").takeValueForKey(text, "text"));
            writer.saveChanges();
            assertThat(store.calls).containsExactly("keys", "perform", "commit", "report");

            EOEnterpriseObject eggs = reader.objectsWithFetchSpecification(
                            EOFetchSpecification.of("Note").where(qualifierWithQualifierFormat("text like 'e*'")))
                    .get(0);
            writer.localInstanceOfObject(eggs).takeValueForKey("brown eggs", "text");
            writer.saveChanges();
            eggs.takeValueForKey("white eggs", "text");
            assertThatThrownBy(reader::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        }));
        assertThat(store.rows.values())
                .extracting(row -> row.valueForKey("text"))
                .containsExactly("milk", "brown eggs");
    }

    @Test
    void whatIsCommittedIsSavedEvenIfItsStoreThenFails(EOEditingContext ec) {
        MemoryStore store = new MemoryStore();
        ec.rootObjectStore().addCooperatingObjectStore(store);
        EOEnterpriseObject note = ec.createAndInsertInstance("Note");

        store.failingCall = "report";
        assertThatThrownBy(ec::saveChanges).hasMessage("cannot report");
        assertThat(ec.hasChanges()).isFalse();

        store.failingCall = "";
        ec.saveChanges();
        assertThat(store.rows).containsOnlyKeys(note.globalID());
    }

    @Test
    void allStoresPerformBeforeAnyCommits(EOEditingContext ec) {
        MemoryStore store = new MemoryStore();
        ec.rootObjectStore().addCooperatingObjectStore(store);
        EOEnterpriseObject note = ec.createAndInsertInstance("Note");
        book(ec, 1).setTitle("both");

        store.failingCall = "perform";
        assertThatThrownBy(ec::saveChanges).hasMessage("cannot perform");
        assertThat(stored("select title from book where id = 1")).isEqualTo("Emma");

        store.failingCall = "commit";
        assertThat(catchThrowableOfType(EOPartialSaveException.class, ec::saveChanges)
                        .committedStores())
                .singleElement()
                .isInstanceOf(EODatabaseContext.class);
        assertThat(stored("select title from book where id = 1")).isEqualTo("both");
        assertThat(ec.updatedObjects()).isEmpty();

        store.failingCall = "";
        ec.saveChanges();
        assertThat(store.rows).containsOnlyKeys(note.globalID());
    }
}
