package eo.test.server;

import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOStack;
import eo.control.EOConflict;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOGlobalID;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.Owner;
import eo.test.fixture.Parties;
import eo.test.fixture.Threads;
import java.sql.Connection;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The optimistic check at the isolation of a transaction's owner. */
class JoinedIsolationTest extends JoinCase {
    @ParameterizedTest
    @ValueSource(ints = {TRANSACTION_READ_COMMITTED, TRANSACTION_REPEATABLE_READ})
    void aRowThatAPeerHasChangedOrDeletedConflicts(int isolation, EOEditingContext ec) {
        int round = 0;
        for (String peers : List.of("update %s set hits = hits + 10", "delete from %s")) {
            for (String entity : List.of("Counter", "VersionedCounter", "LooseCounter")) {
                Owner owner = join(eo.stack(), ec, isolation);
                EOEnterpriseObject counter = find(ec, entity, 1);
                eo.sql(peers.formatted(
                        entity.replace("dC", "d_C").replace("eC", "e_C").toLowerCase(Locale.ROOT)));
                if (round++ % 2 == 0) {
                    ec.deleteObject(counter);
                } else {
                    increment(counter);
                }
                assertThat(conflictsOf(ec)).extracting(EOConflict::globalID).containsExactly(counter.globalID());
                owner.rollBack();
            }
        }
    }

    private EOStack stackWithClerk() {
        EOStack stack = stackOf(Parties::addTo);
        Library.asPeer(stack, peer -> insert(peer, "Clerk", "name", "Ann", "grade", 1));
        return stack;
    }

    private static List<EOConflict> conflictsOf(EOEditingContext ec) {
        return catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                .conflicts();
    }

    @Test
    void theConflictNamesTheRowOfABatch(EOEditingContext ec) {
        join(eo.stack(), ec, TRANSACTION_REPEATABLE_READ);
        all(ec, "Counter").forEach(Library::increment);
        eo.sql("update counter set hits = 10 where id = 2");
        // H2 has dropped the transaction, so there is no second look.
        assertThat(conflictsOf(ec))
                .extracting(EOConflict::globalID)
                .contains(EOGlobalID.of("Counter", 2))
                .hasSize(database == Database.H2 ? 2 : 1);
    }

    @Test
    void aPolicyMergesWhereTheDatabaseShowsTheNewerRow(EOEditingContext ec) {
        Owner owner = join(eo.stack(), ec, TRANSACTION_REPEATABLE_READ);
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        book(ec, 1).setTitle("Ours");
        eo.sql("update book set pages = 7 where id = 1");
        if (!database.isMySQLFamily()) {
            assertThatThrownBy(ec::saveChanges)
                    .isInstanceOf(EOOptimisticLockException.class)
                    .cause()
                    .hasMessageContaining("could not serialize");
            return;
        }
        ec.saveChanges();
        owner.commit();
        assertThat(eo.sql("select title, pages from book where id = 1")).containsExactly(List.of("Ours", 7));
    }

    @Test
    void aHierarchysNewestRowIsReadTableByTable() {
        assumeTrue(database.isMySQLFamily());
        EOStack stack = stackWithClerk();
        EOEditingContext ec = lockedOn(stack);
        Owner owner = join(stack, ec, TRANSACTION_REPEATABLE_READ);
        EOEnterpriseObject clerk = find(ec, "Clerk", 1);
        clerk.takeValueForKey("Anna", "name");
        eo.sql("update clerk set grade = 2");
        assertThat(conflictsOf(ec).get(0).stored().orElseThrow().valueForKey("grade"))
                .isEqualTo(2);
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        ec.saveChanges();
        owner.commit();
        assertThat(clerk.detachedCopy()).containsEntry("name", "Anna").containsEntry("grade", 2);

        join(stack, ec, TRANSACTION_REPEATABLE_READ);
        clerk.takeValueForKey("Anne", "name");
        eo.sql("update clerk set grade = 9");
        assertThat(conflictsOf(ec).get(0).stored()).as("it is a Chief now").isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {TRANSACTION_READ_COMMITTED, TRANSACTION_REPEATABLE_READ, TRANSACTION_SERIALIZABLE})
    void contendedIncrementsAreAllKept(int isolation) {
        HikariDataSource pool = pool(patientUrl(), 4);
        EOStack stack = stackOn(pool);
        Threads.together(4, thread -> {
            for (int done = 0; done < 10; ) {
                try (EOEditingContext ec = stack.newEditingContext();
                        Owner owner = new Owner(pool::getConnection, isolation)) {
                    ec.lock();
                    stack.joinTransaction(ec, owner);
                    count(ec, 1);
                    owner.commit();
                    done++;
                } catch (EOException e) {
                    assertThat(e.isRetrySafe()).as(e.toString()).isTrue();
                }
            }
        });
        assertThat(hits()).isEqualTo(40);
    }

    @Test
    void readingWhatIsUncommittedIsRefused(EOEditingContext ec) {
        assumeTrue(database != Database.POSTGRESQL);
        assertThatThrownBy(() -> join(eo.stack(), ec, Connection.TRANSACTION_READ_UNCOMMITTED))
                .hasMessageContaining("READ UNCOMMITTED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a value", "a link"})
    void whatIsSetAsTheSnapshotShowsItIsCheckedAgainstTheNewestRow(String what, EOEditingContext ec) {
        assumeTrue(database.isMySQLFamily());
        Owner owner = join(eo.stack(), ec, TRANSACTION_REPEATABLE_READ);
        owner.sql("select count(*) from counter");
        eo.sql("update counter set hits = 7");
        eo.sql("delete from book_tag");
        if (what.equals("a value")) {
            find(ec, "Counter", 1).takeValueForKey(0, "hits");
        } else {
            Library.book(ec, 1).addObjectToBothSidesOfRelationshipWithKey(find(ec, "Tag", "classic"), "tags");
        }
        assertThat(conflictsOf(ec)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"conflict", "lock", "refresh"})
    void anObjectThatHasMovedPastTheSnapshotStaysThere(String how) {
        assumeTrue(database.isMySQLFamily());
        EOStack stack = stackWithClerk();
        EOEditingContext ec = lockedOn(stack);
        Owner owner = join(stack, ec, TRANSACTION_REPEATABLE_READ);
        EOEnterpriseObject clerk = find(ec, "Clerk", 1);
        eo.sql("update clerk set grade = 2");
        switch (how) {
            case "lock" -> ec.lockObject(clerk);
            case "refresh" -> ec.refreshObject(clerk);
            default -> {
                clerk.takeValueForKey(3, "grade");
                assertThat(conflictsOf(ec)).hasSize(1);
                ec.revert();
            }
        }
        assertThat(clerk.valueForKey("grade")).isEqualTo(2);
        ec.invalidateAllObjects();
        assertThat(clerk.valueForKey("grade")).isEqualTo(2);
        clerk.takeValueForKey(1, "grade");
        ec.saveChanges();
        owner.commit();
        assertThat(stored("select grade from clerk")).isEqualTo(1);
    }
}
