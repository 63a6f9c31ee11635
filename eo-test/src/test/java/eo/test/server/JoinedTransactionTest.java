package eo.test.server;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EODatabaseContext;
import eo.access.EODatabaseException;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.access.EOTransaction;
import eo.control.EOChanges;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EONotLockedException;
import eo.control.EOObjectNotFoundException;
import eo.control.EOUsageException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Owner;
import eo.test.fixture.Threads;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.Test;
import org.postgresql.xa.PGXADataSource;

/** A context in a transaction that its caller begins and ends. */
class JoinedTransactionTest extends JoinCase {
    @Test
    void aSaveWritesAndTheOwnerCommits(EOEditingContext ec) {
        Owner owner = join(ec);
        owner.sql("update counter set hits = 5 where id = 1");
        count(ec, 1);
        assertThat(ec.hasChanges()).isFalse();
        assertThat(owner.sql("select hits from counter where id = 1")).isEqualTo("6");
        assertThat(hits()).isEqualTo(0);
        assertThat(eo.connectionsInUse()).isZero();
        owner.commit();
        assertThat(hits()).isEqualTo(6);
        count(ec, 1);
        assertThat(hits()).as("the context commits by itself again").isEqualTo(7);
    }

    @Test
    void theCacheAndOtherContextsHearOnlyOfACommit(EOEditingContext ec) {
        EOEditingContext other = lockedOn(eo.stack());
        List<Object> heard = new ArrayList<>();
        other.addListener(new EOEditingContextListener() {
            @Override
            public void objectsMerged(EOEditingContext context, List<EOEnterpriseObject> objects) {
                heard.addAll(objects);
            }
        });
        Author theirs = author(other, 3);
        assertThat(theirs.books()).isEmpty();
        for (boolean commits : new boolean[] {false, true}) {
            long saves = eo.stack().counters().saves();
            Owner owner = join(ec);
            author(ec, 3).takeValueForKey("Willa", "name");
            ec.saveChanges();
            newBook(ec, "Pioneers", author(ec, 3));
            ec.saveChanges();
            ec.refreshObject(author(ec, 3));
            relock(other);
            assertThat(heard).isEmpty();
            asPeer(peer -> assertThat(author(peer, 3).valueForKey("name")).isEqualTo("Cather"));
            owner.end(commits, commits ? EOTransaction.Outcome.COMMITTED : EOTransaction.Outcome.ROLLED_BACK);
            relock(other);
            assertThat(heard).hasSize(commits ? 1 : 0);
            assertThat(theirs.valueForKey("name")).isEqualTo(commits ? "Willa" : "Cather");
            assertThat(theirs.books()).hasSize(commits ? 1 : 0);
            assertThat(eo.stack().counters().saves() - saves).isEqualTo(commits ? 2 : 0);
        }
    }

    @Test
    void readsGoPastTheCacheAndLeaveNothingInIt(EOEditingContext ec) {
        asPeer(peer -> find(peer, "Counter", 1));
        Owner owner = join(ec);
        owner.sql("update counter set hits = 9");
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(9);
        assertThat(find(ec, "Counter", 2).valueForKey("hits")).isEqualTo(9);
        asPeer(peer -> assertThat(find(peer, "Counter", 2).valueForKey("hits")).isEqualTo(0));
        owner.rollBack();
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(0);
    }

    @Test
    void aFailedSaveLeavesTheOwnersWorkAndEarlierSaves(EOEditingContext ec) {
        Owner owner = join(ec);
        owner.sql("update counter set note = 'owner' where id = 2");
        count(ec, 1);
        newAuthor(ec, "Dickens");
        EOEnterpriseObject twice = insert(ec, "Tag", "code", "poem");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        assertThat(owner.sql("select count(*) from author")).isEqualTo("3");
        twice.takeValueForKey("novel", "code");
        ec.saveChanges();
        owner.commit();
        assertThat(column("select name from author order by id")).endsWith("Cather", "Dickens");
        assertThat(hits()).isEqualTo(1);
        assertThat(stored("select note from counter where id = 2")).isEqualTo("owner");
    }

    @Test
    void afterARollbackTheFamilyShowsWhatIsStored(EOEditingContext ec) {
        Owner owner = join(ec);
        Author austen = author(ec, 1);
        Book added = newBook(ec, "Sanditon", austen);
        Book deleted = book(ec, 1);
        ec.deleteObject(deleted);
        Book edited = book(ec, 2);
        edited.setTitle("Changed");
        ec.saveChanges();
        assertThat(ec.objectWithPrimaryKeyValue(Book.class, 1)).isEmpty();
        added.setTitle("Unsaved");
        EOEditingContext child = new EOEditingContext(ec);
        Book copy = child.localInstanceOfObject(edited);
        copy.takeValueForKey(7, "pages");
        owner.rollBack();

        assertThat(added.editingContext()).isNull();
        assertThatThrownBy(added::title).isInstanceOf(EOObjectNotFoundException.class);
        assertThat(book(ec, 1)).isSameAs(deleted);
        assertThat(deleted.valueForKey(Book.REVIEWS)).hasSize(2);
        assertThat(titles(austen.books())).containsExactly("Emma", "Persuasion");
        assertThat(copy.title()).isEqualTo("Persuasion");
        assertThat(ec.hasChanges() || child.hasChanges()).isFalse();
        edited.setTitle("Again");
        ec.saveChanges();
        assertThat(column("select title from book order by id"))
                .containsExactly("Emma", "Again", "Villette", "Beowulf");
    }

    /** The version that was rolled back is the one that the peer then commits. */
    @Test
    void anEditOnAnUndoneVersionNeverOverwritesAPeer(EOEditingContext ec) {
        Owner owner = join(ec);
        EOEnterpriseObject counter = find(ec, "VersionedCounter", 1);
        counter.takeValueForKey("first", "note");
        ec.saveChanges();
        increment(counter);
        owner.rollBack();
        asPeer(peer -> find(peer, "VersionedCounter", 1).takeValueForKey(50, "hits"));
        ec.saveChanges();
        assertThat(stored("select hits from versioned_counter")).isEqualTo(50);
    }

    @Test
    void neitherARevertNorAnUnlockEndsIt(EOEditingContext ec) {
        Owner owner = join(ec);
        count(ec, 1);
        increment(find(ec, "Counter", 1));
        ec.flushChanges();
        increment(find(ec, "Counter", 1));
        ec.revert();
        relock(ec);
        count(ec, 1);
        ec.close();
        asPeer(peer -> assertThat(find(peer, "Counter", 1).valueForKey("hits")).isEqualTo(0));
        owner.commit();
        asPeer(peer -> assertThat(find(peer, "Counter", 1).valueForKey("hits")).isEqualTo(3));
    }

    @Test
    void listenersHearOnceOfAllThatIsCommittedEvenIfTheContextIsUnlockedByThen(EOEditingContext ec) {
        List<EOChanges> heard = new ArrayList<>();
        ec.addListener(new EOEditingContextListener() {
            @Override
            public void objectsSaved(EOEditingContext context, EOChanges changes) {
                heard.add(changes);
            }
        });
        Owner undone = join(ec);
        count(ec, 2);
        undone.rollBack();
        Owner owner = join(ec);
        Author kept = newAuthor(ec, "Kept");
        Author dropped = newAuthor(ec, "Dropped");
        count(ec, 1);
        kept.takeValueForKey("Renamed", "name");
        ec.deleteObject(dropped);
        ec.saveChanges();
        EOEnterpriseObject counter = find(ec, "Counter", 1);
        ec.unlock();
        assertThat(heard).isEmpty();
        owner.commit();
        assertThat(heard).containsExactly(new EOChanges(List.of(kept), List.of(counter), List.of()));
        ec.lock();
    }

    @Test
    void aRollbackOnAnotherThreadStopsSavesUntilARevert(EOEditingContext ec) {
        Owner owner = join(ec);
        count(ec, 1);
        Threads.start("reaper", owner::rollBack).join();
        assertThatThrownBy(() -> count(ec, 1)).hasMessageContaining("has ended without a commit");
        relock(ec);
        assertThatThrownBy(() -> count(ec, 1)).hasMessageContaining("Call revert()");
        assertThat(hits()).isEqualTo(0);
        ec.revert();
        count(ec, 1);
        assertThat(hits()).isEqualTo(1);
    }

    @Test
    void anUnknownOutcomeMakesEverybodyReadAgain(EOEditingContext ec) {
        asPeer(peer -> find(peer, "Counter", 1));
        Owner owner = join(ec);
        count(ec, 1);
        owner.end(true, EOTransaction.Outcome.UNKNOWN);
        asPeer(peer -> assertThat(find(peer, "Counter", 1).valueForKey("hits")).isEqualTo(1));
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(1);
    }

    @Test
    void childrenBulkChangesSqlAndRowLocksTakePart(EOEditingContext ec) {
        asPeer(peer -> peer.objectsWithFetchSpecification(BOOKS));
        Owner owner = join(ec);
        EOEditingContext child = new EOEditingContext(ec);
        child.lockObject(find(child, "Counter", 1));
        count(child, 1);
        ec.saveChanges();
        ec.bulkChanges().update(BOOKS, Map.of("pages", 3));
        dsl(ec).execute("update book set title = 'SQL' where id = 2");
        assertThat(stored("select pages from book where id = 2")).isEqualTo(250);
        owner.commit();
        assertThat(hits()).isEqualTo(1);
        asPeer(peer -> assertThat(book(peer, 2).detachedCopy())
                .containsEntry("pages", 3)
                .containsEntry("title", "SQL"));
    }

    @Test
    void whatCannotTakePartIsRefused(EOEditingContext ec) {
        Owner owner = join(ec);
        owner.sql("update counter set hits = 1");
        for (Runnable apart : List.<Runnable>of(
                () -> ec.saveChangesAsync().join(),
                () -> ec.objectsWithFetchSpecificationAsync(BOOKS).join(),
                () -> ec.saveWithRetries(2, () -> {}),
                () -> ec.bulkChanges().upsert("Tag", List.of("code"), List.of(Map.of("code", "x"))),
                () -> join(ec),
                () -> join(new EOEditingContext(ec)))) {
            assertThatThrownBy(apart::run).isInstanceOf(EOUsageException.class);
        }
        if (database != Database.POSTGRESQL) {
            assertThatThrownBy(() -> dsl(ec).execute("create table early(x int)"))
                    .hasMessageContaining("commits the open transaction");
        }
        owner.rollBack();
        assertThat(hits()).isEqualTo(0);
    }

    @Test
    void aJoinThatFailsLeavesTheContextAsItWas(EOEditingContext ec) throws SQLException {
        Owner idle = new Owner(this::connect, TRANSACTION_READ_COMMITTED);
        idle.connection().setAutoCommit(true);
        assertThatThrownBy(() -> eo.stack().joinTransaction(ec, idle)).hasMessageContaining("auto-commit on");
        idle.connection().close();
        assertThatThrownBy(() -> join(eo.stack().newEditingContext())).isInstanceOf(EONotLockedException.class);
        assertThatThrownBy(() -> join(lockedOn(ownStack(b -> b)))).hasMessageContaining("another stack");
        Owner deaf = new Owner(this::connect, TRANSACTION_READ_COMMITTED) {
            @Override
            public void whenEnded(Consumer<Outcome> listener) {
                throw new IllegalStateException("marked for rollback");
            }
        };
        assertThatThrownBy(() -> join(eo.stack(), ec, deaf)).hasMessage("marked for rollback");
        ec.lockObject(find(ec, "Counter", 1));
        assertThatThrownBy(() -> join(ec)).hasMessageContaining("open transaction of its own");
        count(ec, 1);
        assertThat(hits()).isEqualTo(1);
    }

    @Test
    void anotherDatabaseIsOnlyReadUnlessItIsJoinedToo() {
        EOModel notes = EOModel.builder("Notes")
                .entity("Note", e -> e.primaryKey("id", Integer.class).assigned())
                .build();
        String url = "jdbc:h2:mem:notes-" + System.nanoTime();
        EOStack stack = ownStack(b -> b.model(notes).url("Notes", url));
        stack.createSchema();
        EOEditingContext ec = lockedOn(stack);
        Owner first = join(stack, ec, TRANSACTION_READ_COMMITTED);
        assertThat(all(ec, "Note")).isEmpty();
        insert(ec, "Note", "id", 1);
        increment(find(ec, "Counter", 1));
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("is no part");
        assertThatThrownBy(() -> ec.bulkChanges().delete(EOFetchSpecification.of("Note")))
                .hasMessageContaining("is no part");
        Owner second = closing(new Owner(() -> DriverManager.getConnection(url), TRANSACTION_READ_COMMITTED));
        EODatabaseContext.registeredDatabaseContextForModel("Notes", ec).joinTransaction(ec, second);
        ec.saveChanges();
        first.commit();
        second.rollBack();
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(1);
        assertThat(ec.objectWithPrimaryKeyValue("Note", 1)).isEmpty();
    }

    @Test
    void aReadOnlyTransactionRefusesEveryWrite(EOEditingContext ec) {
        join(eo.stack(), ec, new Owner(this::connect, TRANSACTION_READ_COMMITTED) {
            @Override
            public boolean isReadOnly() {
                return true;
            }
        });
        EOEditingContext child = new EOEditingContext(ec);
        for (Runnable write : List.<Runnable>of(
                () -> book(ec, 1).setTitle("x"),
                () -> newAuthor(ec, "x"),
                () -> ec.deleteObject(book(ec, 2)),
                () -> count(child, 1),
                () -> ec.bulkChanges().delete(counters("id = 1")),
                () -> dsl(ec).execute("delete from counter"))) {
            assertThatThrownBy(write::run).isInstanceOf(EOUsageException.class).hasMessageContaining("read-only");
        }
        assertThat(ec.hasChanges()).isFalse();
        assertThat(dsl(ec).fetch("select * from counter")).hasSize(2);
        ec.saveChanges();
    }

    @Test
    void theOwnersTimeoutEndsAWaitAndRefusesLaterStatements(EOEditingContext ec) throws SQLException {
        otherProgram("update counter set note = 'held' where id = 1");
        join(eo.stack(), ec, new Owner(this::connect, TRANSACTION_READ_COMMITTED) {
            @Override
            public Optional<Duration> timeLeft() {
                return Optional.of(Duration.ofMillis(700));
            }
        });
        for (Runnable late : List.<Runnable>of(() -> count(ec, 1), () -> book(ec, 1))) {
            assertThatThrownBy(late::run)
                    .isInstanceOf(EODatabaseException.class)
                    .hasMessageContaining("the transaction has taken longer than its timeout");
        }
    }

    @Test
    void theOwnerChoosesWhatIsThrown(EOEditingContext ec) {
        Owner owner = join(eo.stack(), ec, new Owner(this::connect, TRANSACTION_READ_COMMITTED) {
            @Override
            public RuntimeException translate(EOException error) {
                return new IllegalStateException(error);
            }
        });
        insert(ec, "Tag", "code", "poem");
        assertThatThrownBy(ec::saveChanges).hasCauseInstanceOf(EOConstraintException.class);
        assertThatThrownBy(() -> dsl(ec).fetch("select * from nowhere")).hasCauseInstanceOf(EODatabaseException.class);
        owner.rollBack();
        insert(ec, "Tag", "code", "poem");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
    }

    @Test
    void theConnectionKeepsItsSettingsBetweenCalls(EOEditingContext ec) throws SQLException {
        Connection connection = join(ec).connection();
        count(ec, 1);
        assertThat(connection.getNetworkTimeout()).isZero();
        assertThat(connection.getAutoCommit() || connection.isClosed()).isFalse();
    }

    @Test
    void aContextThatWaitsForItsOwnThreadsTransactionIsTold(EOEditingContext ec) {
        join(ec);
        count(ec, 1);
        assertThat(failureOf(eo.stack(), peer -> count(peer, 1))).isInstanceOf(EODeadlockException.class);
    }

    /** PostgreSQL would answer the owner's commit with a rollback, and no error. */
    @Test
    void aSaveNoticesThatTheOwnerHasSpoiltTheTransaction(EOEditingContext ec) {
        assumeTrue(database == Database.POSTGRESQL);
        Owner owner = join(ec);
        count(ec, 1);
        assertThatThrownBy(() -> owner.sql("select 1 / 0")).hasCauseInstanceOf(SQLException.class);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("undone the whole transaction");
    }

    @Test
    void otherServersHearOnlyOfACommit() {
        assumeFalse(database.isPooled(), "nobody can listen");
        assumeTrue(database == Database.POSTGRESQL);
        EOStack here = ownStack(b -> b.synchronizeProcesses(true));
        EOStack there = ownStack(b -> b.synchronizeProcesses(true).snapshotMaxAge(Duration.ofHours(1)));
        EOEditingContext theirs = lockedOn(there);
        List<Object> heard = new ArrayList<>();
        theirs.addListener(new EOEditingContextListener() {
            @Override
            public void changedElsewhere(EOEditingContext context, Set<String> entityNames) {
                heard.addAll(entityNames);
            }
        });
        EOEditingContext ec = lockedOn(here);
        Owner undone = join(here, ec, TRANSACTION_READ_COMMITTED);
        book(ec, 1).setTitle("Undone");
        ec.saveChanges();
        undone.rollBack();
        Owner owner = join(here, ec, TRANSACTION_READ_COMMITTED);
        count(ec, 1);
        owner.commit();
        await().pollInSameThread().until(() -> {
            relock(theirs);
            return !heard.isEmpty();
        });
        assertThat(heard).containsExactly("Counter");

        Book book = book(theirs, 1);
        Owner withoutSave = join(here, ec, TRANSACTION_READ_COMMITTED);
        dsl(ec).execute("update book set title = 'SQL'");
        withoutSave.commit();
        await().pollInSameThread().until(() -> {
            relock(theirs);
            return book.title().equals("SQL");
        });
    }

    /** Its driver refuses setSavepoint. */
    @Test
    void anXaTransactionCanBeJoined(EOEditingContext ec) throws Exception {
        assumeTrue(database == Database.POSTGRESQL);
        PGXADataSource source = new PGXADataSource();
        source.setUrl(eo.url());
        XAConnection xa = source.getXAConnection();
        closing(xa::close);
        Connection connection = xa.getConnection();
        Xid id = new Xid() {
            @Override
            public int getFormatId() {
                return 1;
            }

            @Override
            public byte[] getGlobalTransactionId() {
                return new byte[] {1};
            }

            @Override
            public byte[] getBranchQualifier() {
                return new byte[] {1};
            }
        };
        List<Consumer<EOTransaction.Outcome>> listeners = new ArrayList<>();
        xa.getXAResource().start(id, XAResource.TMNOFLAGS);
        eo.stack().joinTransaction(ec, new EOTransaction() {
            @Override
            public Connection connection() {
                return connection;
            }

            @Override
            public void whenEnded(Consumer<Outcome> listener) {
                listeners.add(listener);
            }
        });
        insert(ec, "Tag", "code", "poem");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        ec.revert();
        count(ec, 1);
        xa.getXAResource().end(id, XAResource.TMSUCCESS);
        xa.getXAResource().commit(id, true);
        listeners.get(0).accept(EOTransaction.Outcome.COMMITTED);
        assertThat(hits()).isEqualTo(1);
    }

    @Test
    void aTransactionOfManySavesStillReachesEveryReader(EOEditingContext ec) {
        EOEditingContext other = lockedOn(eo.stack());
        EOEnterpriseObject theirs = find(other, "Counter", 1);
        Owner owner = join(ec);
        count(ec, 1);
        for (int id = 10; id < 6010; id++) {
            insert(ec, "LooseCounter", "id", id, "hits", 0);
            if (id % 2000 == 9) {
                ec.saveChanges();
            }
        }
        owner.commit();
        relock(other);
        assertThat(theirs.valueForKey("hits")).isEqualTo(1);
    }
}
