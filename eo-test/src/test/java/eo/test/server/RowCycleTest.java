package eo.test.server;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.compute;
import static eo.test.fixture.Threads.meet;
import static eo.test.fixture.Threads.start;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EORowLockException;
import eo.access.EOStack;
import eo.control.EODeadlockException;
import eo.control.EOEditingContext;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.Threads.Job;
import eo.test.internal.ScratchSchema;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RowCycleTest extends ServerCase {
    private static Throwable behindOwnLock(EOStack holders, EOStack users, RowUse use) {
        EOEditingContext teller = named(holders, "teller");
        EOEditingContext clerk = named(users, "clerk");
        return teller.withLock(() -> {
            teller.lockObject(find(teller, "Counter", 1));
            return catchThrowable(() -> clerk.withLock(() -> use.on(clerk, 1)));
        });
    }

    @ParameterizedTest
    @EnumSource
    void aThreadThatWaitsForItsOtherContextIsToldSo(RowUse use) {
        EOStack stack = ownStack(builder -> builder);
        assertThat(behindOwnLock(stack, stack, use))
                .isInstanceOfSatisfying(
                        EODeadlockException.class,
                        error -> assertThat(error.isRetrySafe()).isFalse())
                .hasMessageContainingAll(
                        "waits for itself", "(teller)", use == RowUse.UPSERT ? "context" : "(clerk)", "RowCycleTest")
                .hasMessageFindingMatch("(?i)a row of counter")
                .hasMessageNotContaining("private");
        assertThat(column("select hits from counter where note is null")).containsExactly("0", "0");
        assertThat(Thread.interrupted()).isFalse();
        Library.asPeer(stack, ec -> use.on(ec, 1));
    }

    @Test
    void theCycleMaySpanStacksAndAUsersPool() {
        assertThat(behindOwnLock(ownStack(builder -> builder), stackOn(pool(patientUrl(), 3)), RowUse.SAVE))
                .isInstanceOf(EODeadlockException.class)
                .hasMessageContainingAll("(teller)", "(clerk)");
    }

    @ParameterizedTest
    @EnumSource(names = {"SAVE", "BULK_UPDATE", "LOCK_OBJECT"})
    void ourOwnClaimsServeWhereTheServerCannotBeAsked(RowUse use) {
        EOStack full = stackOn(pool(patientUrl(), 2));
        assertThat(behindOwnLock(full, full, use)).isInstanceOf(EODeadlockException.class);
        EOStack restricted = stackAt(roleFor("counter"), builder -> builder);
        assertThat(behindOwnLock(restricted, restricted, use)).isInstanceOf(EODeadlockException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"BULK_DELETE", "LOCK_OBJECT"})
    void soDoThoseOfABulkChange(RowUse use) {
        EOStack full = stackOn(pool(patientUrl(), 2));
        assertThat(failureOf(full, teller -> {
                    teller.lockObject(find(teller, "Counter", 2));
                    teller.bulkChanges().update(counters("id in (1, 3)"), Map.of("note", "bulk"));
                    Library.asPeer(full, clerk -> use.on(clerk, 1));
                }))
                .isInstanceOf(EODeadlockException.class);
    }

    @Test
    void aStackThatCannotAskDoesNotBlindTheOthers() throws SQLException {
        EOStack full = stackOn(pool(patientUrl(), 1));
        EOStack stack = ownStack(builder -> builder);
        Connection other = otherProgram("update counter set note = null where id = 2");
        Job<Void> stuck = start("stuck", () -> Library.asPeer(full, ec -> count(ec, 2)));
        await().until(() -> full.lockReport().toString().matches("(?is).*Database:.*update.*"));
        assertThat(failureOf(stack, teller -> {
                    RowUse.OWN_SQL.on(teller, 1);
                    Library.asPeer(stack, clerk -> count(clerk, 1));
                }))
                .isInstanceOf(EODeadlockException.class);
        other.rollback();
        stuck.join();
    }

    @Test
    void rowsOfTwoTenantsWithOneKeyAreNoCycle() throws SQLException {
        assumeFalse(database.isPooled(), "the schema is a setting of the session");
        assumeTrue(database == Database.POSTGRESQL);
        ScratchSchema south = closing(new ScratchSchema(database.url().orElseThrow()));
        EOStack southern = stackAt(south.url, builder -> builder.poolSize(1));
        southern.createSchema();
        Library.asPeer(southern, ec -> insert(ec, "Counter", "id", 1, "hits", 0));
        ThreadLocal<String> tenant = new ThreadLocal<>();
        tenant.set(south.url.replaceFirst(".*currentSchema=(\\w+).*", "$1"));
        String southernSchema = tenant.get();
        EOStack stack = stackOn(sourceOf(() -> {
            String schema = Objects.requireNonNull(tenant.get());
            Connection connection = DriverManager.getConnection(eo.url());
            connection.setSchema(schema);
            return connection;
        }));
        Connection other = otherProgram("update counter set note = null where id = 1");
        Job<Void> request = start("request", () -> {
            tenant.set(southernSchema);
            Library.asPeer(stack, teller -> {
                teller.lockObject(find(teller, "Counter", 1));
                tenant.set((String) stored("select current_schema()"));
                Library.asPeer(stack, clerk -> count(clerk, 1));
            });
        });
        await().until(() ->
                request.task().isDone() || stack.lockReport().toString().matches("(?s).*has waited \\d{4} ms.*"));
        other.rollback();
        request.join();
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(1);
    }

    @Test
    void anH2FileEndsItTooAndStaysOpen(@TempDir Path folder) {
        assumeTrue(database == Database.H2);
        try (EOStack stack = EOStack.builder()
                .model(MODEL)
                .url("jdbc:h2:" + folder.resolve("db") + ";LOCK_TIMEOUT=1000")
                .build()) {
            stack.createSchema();
            Library.asPeer(stack, ec -> insert(ec, "Counter", "id", 1, "hits", 0));
            assertThat(behindOwnLock(stack, stack, RowUse.SAVE)).isInstanceOf(EODeadlockException.class);
            assertThat(behindOwnLock(stack, stack, RowUse.LOCKING_FETCH)).isInstanceOf(EODeadlockException.class);
            Library.asPeer(stack, ec -> count(ec, 1));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAVE", "BULK_DELETE", "LOCKING_FETCH"})
    void aCycleOfARowAndAContextNamesBothSides(RowUse use) {
        EOStack stack = ownStack(builder -> builder);
        EOEditingContext cart = named(stack, "cart");
        EOEditingContext teller = named(stack, "teller");
        CountDownLatch both = new CountDownLatch(2);
        Job<Void> holder = start(
                "holder",
                () -> teller.withLock(() -> {
                    teller.lockObject(find(teller, "Counter", 1));
                    meet(both);
                    cart.withLock(() -> {});
                }));
        Throwable error = catchThrowable(() -> cart.withLock(() -> {
            meet(both);
            use.on(cart, 1);
        }));
        holder.join();
        assertThat(error)
                .isInstanceOfSatisfying(
                        EODeadlockException.class,
                        deadlock -> assertThat(deadlock.isRetrySafe()).isTrue())
                .hasMessageFindingMatch(
                        "'holder' holds row locks for editing context #\\d+ \\(teller\\) and wants .*\\(cart\\)");
    }

    @Test
    void twoContextsThatLockRowsInOppositeOrdersAreNamed() {
        EOStack stack = ownStack(builder -> builder);
        CountDownLatch both = new CountDownLatch(2);
        Queue<Throwable> errors = new ConcurrentLinkedQueue<>();
        together(2, side -> {
            EOEditingContext ec = named(stack, "side " + side);
            Optional.ofNullable(catchThrowable(() -> ec.withLock(() -> {
                        ec.lockObject(find(ec, "Counter", 1 + side));
                        meet(both);
                        count(ec, 2 - side);
                    })))
                    .ifPresent(errors::add);
        });
        assertThat(errors)
                .singleElement()
                .satisfies(error -> assertThat(error)
                        .isInstanceOf(EODeadlockException.class)
                        .hasMessageContainingAll("(side 0)", "(side 1)"));
        assertThat(column("select hits from counter")).containsExactlyInAnyOrder("0", "1");
    }

    @Test
    void aWaitForAWriteBehindThatNeedsOurRowEnds() {
        EOStack stack = ownStack(builder -> builder);
        EOEditingContext teller = named(stack, "teller");
        EOEditingContext clerk = named(stack, "clerk");
        teller.withLock(() -> {
            teller.lockObject(find(teller, "Counter", 1));
            CompletableFuture<Void> write = clerk.withLock(() -> {
                increment(find(clerk, "Counter", 1));
                return clerk.saveChangesAsync();
            });
            assertThatThrownBy(write::join)
                    .rootCause()
                    .isInstanceOf(EODeadlockException.class)
                    .hasMessageContainingAll("(teller)", "(writer)");
        });
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(0);
    }

    @Test
    void theLoserKeepsItsEditsAndItsOwnRowLocks(EOEditingContext teller, EOEditingContext clerk) {
        teller.lockObject(find(teller, "Counter", 1));
        clerk.lockObject(find(clerk, "Counter", 2));
        increment(find(clerk, "Counter", 2));
        assertThatThrownBy(() -> count(clerk, 1)).isInstanceOf(EODeadlockException.class);
        teller.revert();
        assertThatThrownBy(() -> teller.lockObject(find(teller, "Counter", 2), Duration.ZERO))
                .isInstanceOf(EORowLockException.class);
        clerk.saveChanges();
        assertThat(column("select hits from counter")).containsExactly("1", "1");
    }

    @Test
    void aSlowStatementBesideOurOwnLockIsNoCycle() throws SQLException {
        EOStack stack = ownStack(builder -> builder);
        Connection other = otherProgram("update counter set note = 'theirs' where id = 2");
        Job<Void> request = start(
                "request",
                () -> Library.asPeer(stack, teller -> {
                    teller.lockObject(find(teller, "Counter", 1));
                    Library.asPeer(stack, clerk -> count(clerk, 2));
                }));
        await().until(() -> stack.lockReport().toString().matches("(?s).*has waited \\d{4} ms for a row.*"));
        other.rollback();
        request.join();
        assertThat(stored("select hits from counter where id = 2")).isEqualTo(1);
    }

    @Test
    void withDetectionOffTheReportShowsTheCycle() {
        EOStack stack =
                ownStack(locks(settings -> settings.withDeadlockDetection(false).withTimeout(Duration.ofSeconds(2))));
        Job<Throwable> stuck = compute("stuck", () -> behindOwnLock(stack, stack, RowUse.SAVE));
        await().until(() -> stack.lockReport().cycles().equals(List.of(List.of(stuck.thread()))));
        assertThat(stack.lockReport().toString()).startsWith("DEADLOCK: 'stuck' waits for 'stuck'");
        assertThat(stack.lockReport().toMermaid()).contains("d0 -->|held by| t0", "style t0 stroke:red");
        assertThat(stuck.join()).isInstanceOf(EORowLockException.class).hasMessageContaining("(teller)");
    }
}
