package eo.test.conflict;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOLockScope;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Author;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("locks")
class ConcurrentSavesTest extends OnEveryDatabase {
    private static void addOne(EOEditingContext ec, String entity) {
        boolean saved = false;
        while (!saved) {
            ec.lock();
            try {
                increment(find(ec, entity, 1));
                ec.saveChanges();
                saved = true;
            } catch (EOOptimisticLockException conflict) {
                ec.revert();
            } finally {
                ec.unlock();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Counter, counter,",
        "Counter, counter, WHILE_LOCKED",
        "Counter, counter, PER_OPERATION",
        "VersionedCounter, versioned_counter,"
    })
    void eightThreadsLoseNoIncrement(String entity, String table, EOLockScope sharedScope, EOStack stack) {
        EOObjectStoreCoordinator shared = sharedScope == null ? null : stack.newCoordinator(sharedScope);
        int rounds = database == Database.H2 ? 500 : 100;
        together(8, thread -> {
            EOEditingContext ec = shared == null ? stack.newEditingContext() : new EOEditingContext(shared);
            for (int i = 0; i < rounds; i++) {
                addOne(ec, entity);
            }
        });
        assertThat(stored("select hits from " + table + " where id = 1")).isEqualTo(8 * rounds);
    }

    @Test
    void twoChildrenOnTwoThreadsSaveThroughTheirParent(EOStack stack) {
        EOEditingContext parent = stack.newEditingContext();
        together(2, thread -> {
            EOEditingContext child = new EOEditingContext(parent);
            for (int i = 0; i < 1000; i++) {
                child.withLock(() -> {
                    increment(find(child, "VersionedCounter", 1));
                    child.saveChanges();
                });
                parent.withLock(parent::saveChanges);
            }
        });
        assertThat(stored("select hits from versioned_counter")).isEqualTo(2000);
    }

    @Test
    void sixteenThreadsInsertThroughOneConnection() {
        try (EOStack stack =
                EOStack.builder().model(MODEL).url(eo.url()).poolSize(1).build()) {
            Set<EOGlobalID> ids = ConcurrentHashMap.newKeySet();
            together(16, thread -> {
                for (int round = 0; round < 10; round++) {
                    List<Author> authors = new ArrayList<>();
                    Library.asPeer(stack, ec -> IntStream.range(0, 30).forEach(i -> authors.add(newAuthor(ec, "a"))));
                    authors.forEach(author -> ids.add(author.globalID()));
                }
            });
            assertThat(ids).hasSize(4800).noneMatch(EOGlobalID::isTemporary);
            Library.asPeer(
                    stack,
                    ec -> assertThat(ec.objectsWithFetchSpecification(EOFetchSpecification.of("Author")))
                            .hasSize(4803));
        }
    }

    @Test
    void separateStacksMakeTheKeyTableAndNeverShareAKey() {
        eo.sql("drop table EO_PK_TABLE");
        together(6, thread -> {
            try (EOStack own =
                    EOStack.builder().model(MODEL).dataSource(eo.dataSource()).build()) {
                for (int round = 0; round < 5; round++) {
                    Library.asPeer(own, ec -> IntStream.range(0, 60).forEach(i -> newAuthor(ec, "a")));
                }
            }
        });
        assertThat(stored("select count(*) from author")).isEqualTo(3L + 6 * 5 * 60);
    }

    @Test
    void savesInOppositeOrdersDoNotDeadlock(EOStack stack) {
        together(2, thread -> {
            EOEditingContext ec = stack.newEditingContext();
            for (int saved = 0; saved < 200; ) {
                ec.lock();
                try {
                    increment(find(ec, "Counter", 1 + thread));
                    increment(find(ec, "Counter", 2 - thread));
                    ec.saveChanges();
                    saved++;
                } catch (EOOptimisticLockException conflict) {
                    ec.revert();
                } finally {
                    ec.unlock();
                }
            }
        });
        assertThat(eo.sql("select hits from counter")).containsExactly(List.of(400), List.of(400));
    }
}
