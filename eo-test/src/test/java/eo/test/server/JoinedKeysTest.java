package eo.test.server;

import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOEditingContext;
import eo.control.EOGlobalID;
import eo.test.fixture.Author;
import eo.test.fixture.Database;
import eo.test.fixture.Owner;
import eo.test.fixture.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated keys in a caller's transaction. */
class JoinedKeysTest extends JoinCase {
    private Owner joinOn(HikariDataSource pool, EOStack stack, EOEditingContext ec) {
        int usual = database.isMySQLFamily() ? TRANSACTION_REPEATABLE_READ : TRANSACTION_READ_COMMITTED;
        return join(stack, ec, new Owner(pool::getConnection, usual));
    }

    /** For a worker, which has to close it: after a failure the others would wait for its rows. */
    private Owner lockAndJoinOn(HikariDataSource pool, EOStack stack, EOEditingContext ec) {
        ec.lock();
        return joinOn(pool, stack, ec);
    }

    private static EOGlobalID saveAuthor(EOEditingContext ec) {
        Author author = newAuthor(ec, "New");
        ec.saveChanges();
        return author.globalID();
    }

    private EOStack withoutKeysInHand(HikariDataSource pool) {
        eo.stack().prepareKeyTable();
        eo.sql("update EO_PK_TABLE set PK = 0");
        return stackOn(pool);
    }

    private long lastReserved() {
        return ((Number) stored("select max(PK) from EO_PK_TABLE")).longValue();
    }

    @Test
    void eightThreadsOnAPoolOfTwoAllFinish() {
        HikariDataSource pool = pool(patientUrl(), 2);
        EOStack stack = withoutKeysInHand(pool);
        CountDownLatch bothOut = new CountDownLatch(2);
        Threads.together(8, thread -> {
            for (int round = 0; round < 4; round++) {
                try (EOEditingContext ec = stack.newEditingContext();
                        Owner owner = lockAndJoinOn(pool, stack, ec)) {
                    Threads.meet(bothOut);
                    for (int i = 0; i < 30; i++) {
                        newAuthor(ec, "New");
                    }
                    ec.saveChanges();
                    if (round == 0) {
                        owner.rollBack();
                    } else {
                        owner.commit();
                    }
                }
            }
        });
        assertThat(column("select id from author where name = 'New'")).hasSize(8 * 3 * 30);
    }

    @Test
    void aBlockThatWasRolledBackIsNeverUsedAgain() {
        HikariDataSource pool = pool(patientUrl(), 1);
        EOStack stack = withoutKeysInHand(pool);
        EOEditingContext ec = lockedOn(stack);
        List<EOGlobalID> keys = new ArrayList<>();
        Owner undone = joinOn(pool, stack, ec);
        keys.add(saveAuthor(ec));
        undone.rollBack();
        assertThat(lastReserved()).isZero();
        Owner owner = joinOn(pool, stack, ec);
        keys.add(saveAuthor(ec));
        owner.commit();
        long reserved = lastReserved();
        keys.add(saveAuthor(ec));
        assertThat(lastReserved()).as("a committed block serves later saves").isEqualTo(reserved);
        assertThat(keys)
                .doesNotHaveDuplicates()
                .allMatch(id -> (Long) id.keyValues().get(0) <= reserved);
    }

    @Test
    void aBlockThatAFailedSaveTookBackIsDroppedThoughTheOwnerCommits() {
        HikariDataSource pool = pool(patientUrl(), 1);
        EOStack stack = withoutKeysInHand(pool);
        EOEditingContext ec = lockedOn(stack);
        Owner owner = joinOn(pool, stack, ec);
        insert(ec, "Tag", "code", "poem");
        assertThatThrownBy(() -> saveAuthor(ec)).isInstanceOf(EOConstraintException.class);
        ec.revert();
        owner.commit();
        assertThat(lastReserved()).isZero();
        assertThat((Long) saveAuthor(ec).keyValues().get(0)).isLessThanOrEqualTo(lastReserved());
    }

    /** As with a new transaction inside another, on one thread. */
    @Test
    void withAConnectionToSpareNoTransactionHoldsTheKeyTable() {
        assumeFalse(database.isPooled(), "no connection is known to be spare");
        eo.sql("drop table EO_PK_TABLE");
        HikariDataSource pool = pool(patientUrl(), 3);
        EOStack stack = stackOn(pool);
        EOEditingContext outer = lockedOn(stack);
        joinOn(pool, stack, outer);
        saveAuthor(outer);
        EOEditingContext inner = lockedOn(stack);
        Owner owner = joinOn(pool, stack, inner);
        for (int i = 0; i < 150; i++) {
            newAuthor(inner, "Inner");
        }
        inner.saveChanges();
        owner.commit();
        assertThat(column("select id from author")).hasSize(153);
    }

    @Test
    void anOwnerThatHoldsTheKeyTableItselfGetsItsKeys() {
        HikariDataSource pool = pool(patientUrl(), 2);
        EOStack stack = withoutKeysInHand(pool);
        EOEditingContext ec = lockedOn(stack);
        Owner owner = joinOn(pool, stack, ec);
        owner.sql("update EO_PK_TABLE set PK = 500");
        assertThat(saveAuthor(ec).keyValues()).containsExactly(501L);
    }

    @Test
    void aMissingKeyTableIsNeverCreatedInTheOwnersTransaction() {
        eo.sql("drop table EO_PK_TABLE");
        HikariDataSource pool = pool(patientUrl(), 1);
        EOStack stack = stackOn(pool);
        EOEditingContext ec = lockedOn(stack);
        Owner owner = joinOn(pool, stack, ec);
        owner.sql("update counter set hits = 1");
        assertThatThrownBy(() -> saveAuthor(ec)).hasMessageContaining("Call prepareKeyTable");
        owner.rollBack();
        assertThat(hits()).isEqualTo(0);
        stack.prepareKeyTable();
        stack.prepareKeyTable();
        assertThat(column("select NAME from EO_PK_TABLE")).containsExactlyInAnyOrder("author", "book", "review");
    }

    @Test
    void anOwnerThatChangesTheSchemaGetsThatSchemasKeys() {
        assumeTrue(database == Database.POSTGRESQL);
        String tenant = stored("select current_schema()") + "_tenant";
        eo.sql("create schema " + tenant);
        closing(() -> eo.sql("drop schema " + tenant + " cascade"));
        eo.sql("create table " + tenant + ".author (like author including all)");
        eo.sql("create table " + tenant + ".eo_pk_table as select 'author' as name, 7000 as pk");
        HikariDataSource pool = pool(eo.url(), 3);
        EOStack stack = stackOn(pool);
        EOEditingContext ec = lockedOn(stack);
        saveAuthor(ec);
        joinOn(pool, stack, ec).sql("set local search_path = " + tenant);
        assertThat(saveAuthor(ec).keyValues()).containsExactly(7001L);
    }

    @Test
    void thoseWhoWaitedForABlockThatIsRolledBackGetOthers() {
        HikariDataSource pool = pool(patientUrl(), 3);
        EOStack stack = withoutKeysInHand(pool);
        CountDownLatch allOut = new CountDownLatch(3);
        Queue<EOGlobalID> keys = new ConcurrentLinkedQueue<>();
        Threads.together(3, thread -> {
            try (EOEditingContext ec = stack.newEditingContext();
                    Owner owner = lockAndJoinOn(pool, stack, ec)) {
                Threads.meet(allOut);
                keys.add(saveAuthor(ec));
                await().until(() -> keys.size() > 1
                        || stack.lockReport()
                                        .toString()
                                        .toUpperCase(Locale.ROOT)
                                        .split("UPDATE +\\S*EO_PK_TABLE", -1)
                                        .length
                                > 2);
                owner.rollBack();
            }
        });
        assertThat(keys).hasSize(3).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void insertsInOppositeOrdersNeverDeadlockOnAFullPool(boolean savesEach) {
        HikariDataSource pool = pool(patientUrl(), 4);
        EOStack stack = withoutKeysInHand(pool);
        if (savesEach) {
            stack.prepareKeyTable();
        }
        // In rounds, so that the pool is full in each, and the keys in hand outlast a thread that stalls.
        for (int round = 0; round < 30; round++) {
            CountDownLatch allOut = new CountDownLatch(4);
            Threads.together(8, thread -> {
                try (EOEditingContext ec = stack.newEditingContext();
                        Owner owner = lockAndJoinOn(pool, stack, ec)) {
                    Threads.meet(allOut);
                    for (int step = 0; step < 2; step++) {
                        if ((thread + step) % 2 == 0) {
                            newAuthor(ec, "New");
                        } else {
                            newBook(ec, "New", null);
                        }
                        if (savesEach || step == 1) {
                            ec.saveChanges();
                        }
                    }
                    owner.commit();
                }
            });
        }
        assertThat(column("select id from book where title = 'New'")).hasSize(8 * 30);
    }

    @Test
    void aTransactionThatHoldsACounterStopsNobodyWhileKeysAreLeft() {
        HikariDataSource pool = pool(patientUrl(), 2);
        EOStack stack = withoutKeysInHand(pool);
        stack.prepareKeyTable();
        EOEditingContext outer = lockedOn(stack);
        EOEditingContext inner = lockedOn(stack);
        Owner first = joinOn(pool, stack, outer);
        Owner second = joinOn(pool, stack, inner);
        IntStream.range(0, 60).forEach(i -> saveAuthor(outer));
        IntStream.range(0, 30).forEach(i -> saveAuthor(inner));
        IntStream.range(0, 150).forEach(i -> newBook(inner, "Of another counter", null));
        inner.saveChanges();

        IntStream.range(0, 30).forEach(i -> newAuthor(inner, "Too many"));
        assertThatThrownBy(inner::saveChanges)
                .as("the thread waits for itself")
                .isInstanceOf(EODeadlockException.class);
        second.rollBack();
        first.commit();
        long reserved = lastReserved();
        IntStream.range(0, 60).forEach(i -> saveAuthor(outer));
        assertThat(lastReserved()).as("what was reserved ahead serves now").isEqualTo(reserved);
    }

    @Test
    void rowsThatCameAfterTheFirstKeysAreSteppedOver(EOEditingContext ec) {
        eo.stack().prepareKeyTable();
        Owner owner = join(ec);
        owner.sql("insert into author (id, name) values (4, 'Dickens'), (5, 'Eliot')");
        assertThat((Long) saveAuthor(ec).keyValues().get(0)).isGreaterThan(5);
    }
}
