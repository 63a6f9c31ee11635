package eo.test.save;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EODatabaseContext;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOPlainContext;
import eo.control.EOPlainMapping;
import eo.control.EORequestScope;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.MemoryStore;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Parties;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jooq.DSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** Writes within a context's own transaction. */
class FlushTest extends OnEveryDatabase {
    private static DSLContext dsl(EOEditingContext ec) {
        return EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                .dsl(ec);
    }

    @Test
    void queriesAndSqlSeeTheRowsAndTheSaveCommitsThem(EOEditingContext ec) {
        EOEditingContext other = eo.stack().newEditingContext();
        Author theirs = other.withLock(() -> author(other, 3));
        Book book = newBook(ec, "Antonia", author(ec, 3));
        author(ec, 3).takeValueForKey("Willa", "name");
        ec.flushChanges();
        assertThat(ec.objectsWithFetchSpecification(BOOKS)).first().isSameAs(book);
        assertThat(dsl(ec).fetchValue(
                                "select title from book where id = ?",
                                book.globalID().keyValues().get(0)))
                .isEqualTo("Antonia");
        assertThat(ec.hasChanges()).isTrue();
        assertThat(column("select id from book")).hasSize(4);
        assertThat(other.withLock(() -> theirs.books().size())).isZero();
        ec.saveChanges();
        assertThat(ec.hasChanges()).isFalse();
        assertThat(eo.connectionsInUse()).isZero();
        assertThat(other.withLock(() -> theirs.valueForKeyPath("name") + " " + titles(theirs.books())))
                .isEqualTo("Willa [Antonia]");
        assertThat(eo.stack().counters().saves()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"revert", "unlock", "leak"})
    @SuppressWarnings("try") // The scope only gives the lock back.
    void aRollbackLeavesTheContextShowingWhatIsStored(String how) {
        EOEditingContext ec = eo.stack().newEditingContext();
        Book added;
        Book deleted;
        try (EOLogCapture log = EOLogCapture.of("eo.control", Level.WARN);
                EORequestScope scope = EORequestScope.open()) {
            ec.lock();
            added = newBook(ec, "Sanditon", author(ec, 1));
            deleted = book(ec, 1);
            ec.deleteObject(deleted);
            ec.flushChanges();
            book(ec, 2).takeValueForKey(newAuthor(ec, "Other"), "author");
            ec.flushChanges();
            added.setTitle("Unflushed");
            if (how.equals("revert")) {
                ec.revert();
            }
            if (!how.equals("leak")) {
                ec.unlock();
                assertThat(log.messages()).hasSize(how.equals("unlock") ? 1 : 0);
            }
        }
        assertThat(eo.connectionsInUse()).isZero();
        ec.withLock(() -> {
            assertThat(ec.hasChanges()).isFalse();
            assertThat(added.editingContext()).isNull();
            assertThat(author(ec, 1).books()).containsExactly(deleted, book(ec, 2));
            assertThat(deleted.valueForKey(Book.TAGS)).hasSize(1);
            deleted.setTitle("Back");
            ec.saveChanges();
        });
        assertThat(column("select title from book order by id"))
                .containsExactly("Back", "Persuasion", "Villette", "Beowulf");
    }

    @Test
    void aKeyThatChangedHandsGoesBack(EOEditingContext ec) {
        EOEnterpriseObject old = find(ec, "Counter", 1);
        ec.deleteObject(old);
        ec.flushChanges();
        EOEnterpriseObject fresh = insert(ec, "Counter", "id", 1, "hits", 8);
        ec.flushChanges();
        ec.revert();
        assertThat(find(ec, "Counter", 1)).isSameAs(old);
        assertThat(old.valueForKey("hits")).isEqualTo(0);
        assertThat(fresh.editingContext()).isNull();
    }

    @Test
    void aFailedFlushOrSaveLeavesTheEarlierFlush(EOEditingContext ec) {
        increment(find(ec, "Counter", 1));
        ec.flushChanges();
        increment(find(ec, "VersionedCounter", 1));
        asPeer(peer -> find(peer, "VersionedCounter", 1).takeValueForKey("peer", "note"));
        assertThatThrownBy(ec::flushChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        ec.flushChanges();
        ec.bulkChanges().update(BOOKS, Map.of("pages", 1));
        ec.saveChanges();
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(1);
        assertThat(eo.sql("select hits, note from versioned_counter")).containsExactly(List.of(1, "peer"));
    }

    @Test
    void aCommitThatFailsMakesLaterSavesFailUntilARevert(EOEditingContext ec) {
        assumeTrue(database == Database.POSTGRESQL);
        eo.sql("alter table counter add unique (note) deferrable initially deferred");
        all(ec, "Counter").forEach(counter -> counter.takeValueForKey("same", "note"));
        ec.flushChanges();
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("what was flushed in it is undone");
        ec.revert();
        assertThat(find(ec, "Counter", 1).valueForKey("note")).isNull();
    }

    public static class Told extends EOGenericRecord {
        final List<String> hooks = new ArrayList<>();

        @Override
        public void didInsert() {
            hooks.add("insert");
        }

        @Override
        public void didUpdate() {
            hooks.add("update");
        }

        @Override
        public void didDelete() {
            hooks.add("delete");
        }
    }

    @Test
    void hooksRunOnceAtTheCommit() {
        EOEditingContext ec = contextOf(model -> model.entity(Told.class, Told::new, e -> {
            e.primaryKey("id", Long.class);
            e.attribute("text", String.class);
        }));
        Told told = ec.createAndInsertInstance(Told.class);
        ec.flushChanges();
        told.takeValueForKey("a", "text");
        ec.flushChanges();
        assertThat(told.hooks).isEmpty();
        ec.saveChanges();
        told.takeValueForKey("b", "text");
        ec.flushChanges();
        ec.revert();
        told.takeValueForKey("c", "text");
        ec.flushChanges();
        ec.deleteObject(told);
        ec.saveChanges();
        assertThat(told.hooks).containsExactly("insert", "delete");
    }

    @Test
    void aHierarchyIsFlushedAndRolledBack() {
        EOEditingContext ec = contextOf(Parties::addTo);
        EOEnterpriseObject clerk = insert(ec, "Clerk", "name", "Ann", "grade", 1);
        insert(ec, "Letter", "party", clerk);
        ec.saveChanges();
        ec.deleteObject(clerk);
        insert(ec, "Guest", "name", "Bo");
        ec.flushChanges();
        assertThat(all(ec, "Party")).extracting(EOEnterpriseObject::entityName).containsExactly("Guest");
        ec.revert();
        assertThat(all(ec, "Party")).containsExactly(clerk);
        assertThat((List<?>) clerk.valueForKey("letters")).hasSize(1);
    }

    @Test
    void itWaitsForWritesBehindAndThenRefusesThem(EOEditingContext ec) {
        increment(find(ec, "Counter", 1));
        var written = ec.saveChangesAsync();
        increment(find(ec, "Counter", 1));
        ec.flushChanges();
        written.join();
        assertThatThrownBy(() -> ec.saveChangesAsync().join()).isInstanceOf(EOUsageException.class);
        ec.revert();
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(1);
    }

    @Test
    void withNothingToWriteItOpensNoTransaction(EOEditingContext ec) {
        eo.assertStatementCount(0, ec::flushChanges);
        assertThat(eo.connectionsInUse()).isZero();
        assertThat(ec.hasChanges()).isFalse();
    }

    @Test
    void aChildAndAStoreWithoutTransactionsRefuse(EOEditingContext ec) {
        assertThatThrownBy(new EOEditingContext(ec)::flushChanges).hasMessageContaining("Only a root context");
        ec.rootObjectStore().addCooperatingObjectStore(new MemoryStore());
        increment(find(ec, "Counter", 1));
        insert(ec, "Note", "text", "x");
        assertThatThrownBy(ec::flushChanges).hasMessageContaining("offers no flushChanges");
        ec.saveChanges();
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(1);
    }

    public static class PlainCounter {
        Integer id;
        Integer hits;
    }

    @Test
    void plainInstancesOfUndoneRowsAreNotSaved(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, EOPlainMapping.of().with(PlainCounter.class, "VersionedCounter"));
        increment(find(ec, "VersionedCounter", 1));
        ec.flushChanges();
        PlainCounter counter = plain.fetch(PlainCounter.class, EOFetchSpecification.of("VersionedCounter"))
                .get(0);
        ec.revert();
        counter.hits++;
        assertThatThrownBy(plain::saveChanges).hasMessageContaining("Call revert() on the plain context");
        plain.revert();
        assertThat(counter.hits).isZero();
        plain.saveChanges();
    }
}
