package eo.test.faults;

import static eo.test.fixture.JdbcCalls.commitLentConnections;
import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.slf4j.event.Level.WARN;

import eo.access.EOConnectionException;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOUnknownOutcomeException;
import eo.test.EOLogCapture;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("injection")
class FaultInjectionTest extends OnEveryDatabase {
    private static final List<String> TABLES = List.of("author", "book", "review", "book_tag");

    private String tables() {
        return TABLES.stream()
                .map(table -> eo.sql("select * from " + table + " order by 1, 2").stream()
                        .map(row -> Arrays.deepToString(row.toArray()))
                        .toList())
                .toList()
                .toString();
    }

    private static String state(EOEditingContext ec) {
        return List.of(
                        ec.insertedObjects(),
                        ec.updatedObjects(),
                        ec.deletedObjects(),
                        book(ec, 2).valueForKey("price"))
                .toString();
    }

    private static void edit(EOEditingContext ec, boolean lockingFirst) {
        if (lockingFirst) {
            ec.lockObject(book(ec, 2));
        }
        newBook(ec, "one", newAuthor(ec, "new"));
        newBook(ec, "two", null).addObjectToBothSidesOfRelationshipWithKey(find(ec, "Tag", "poem"), "tags");
        book(ec, 2).takeValueForKey(new BigDecimal("1.005"), "price");
        ec.deleteObject(book(ec, 1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Timeout(120)
    @SuppressWarnings("try") // The captures only keep the expected warnings quiet.
    void aFailureAtAnyCallChangesNothingAndTheSaveCanBeRepeated(boolean inOpenTransaction) {
        int failures = 0;
        try (EOLogCapture quiet = EOLogCapture.of("eo.access", WARN);
                EOLogCapture quietPool = EOLogCapture.of("com.zaxxer.hikari", WARN)) {
            for (int call = 1; failsAt(call, inOpenTransaction); call++) {
                failures++;
                eo.sql("update author set mentor_id = null");
                List.of("book_tag", "review", "book", "author", "tag", "counter", "versioned_counter", "loose_counter")
                        .forEach(table -> eo.sql("delete from " + table));
                Library.fill(eo);
            }
        }
        assertThat(failures).isGreaterThan(50);
    }

    /** Returns false once the save makes fewer calls than this. */
    private boolean failsAt(int failingCall, boolean inOpenTransaction) {
        try (EOStack stack =
                EOStack.builder().model(MODEL).dataSource(eo.dataSource()).build()) {
            EOEditingContext ec = stack.newEditingContext();
            JdbcFault fault = new JdbcFault(JdbcFault.Kind.BROKEN_CONNECTION, failingCall);
            ec.withLock(() -> {
                edit(ec, inOpenTransaction);
                String before = tables() + state(ec);
                onJdbcCall(eo, fault);
                Throwable failure = catchThrowable(ec::saveChanges);
                onJdbcCall(eo, (method, sql) -> {});
                if (failure != null) {
                    assertThat(failure).as(fault.struck()).isInstanceOf(EOConnectionException.class);
                    assertThat(tables() + state(ec)).isEqualTo(before);
                    assertThat(eo.connectionsInUse()).isEqualTo(inOpenTransaction ? 1 : 0);
                    ec.saveChanges();
                }
            });
            assertThat(column("select title from book order by title"))
                    .containsExactly("Beowulf", "Persuasion", "Villette", "one", "two");
            assertThat(stack.lockReport().locks()).isEmpty();
            assertThat(eo.connectionsInUse()).isZero();
            return fault.struck() != null;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConnectionLostInTheCommitSaysThatTheOutcomeIsUnknown(
            boolean tookEffect, EOEditingContext ec, EOEditingContext observer) {
        asPeer(keysInHand -> newAuthor(keysInHand, "first"));
        Book observed = book(observer, 1);
        AtomicInteger commits = new AtomicInteger();
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("commit") && commits.incrementAndGet() == 1) {
                if (tookEffect) {
                    commitLentConnections(eo);
                }
                throw new SQLException("dropped", "08006");
            }
        });

        EOUnknownOutcomeException error = catchThrowableOfType(
                EOUnknownOutcomeException.class,
                () -> ec.saveWithRetries(5, () -> {
                    newAuthor(ec, "maybe");
                    book(ec, 1).setTitle("maybe");
                }));

        assertThat(error.isRetrySafe()).isFalse();
        assertThat(commits).hasValue(1);
        relock(observer);
        assertThat(List.of(observed.title(), book(ec, 1).title())).containsOnly(tookEffect ? "maybe" : "Emma");
    }

    private void loseTheAnswerToEachCommit() {
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("commit")) {
                commitLentConnections(eo);
                throw new SQLException("dropped", "08006");
            }
        });
    }

    @Test
    void savingAgainAfterAnUnknownOutcomeStoresNoSecondCopy(EOEditingContext ec) {
        asPeer(keysInHand -> newAuthor(keysInHand, "first"));
        newAuthor(ec, "once");
        loseTheAnswerToEachCommit();
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOUnknownOutcomeException.class);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        assertThat(stored("select count(*) from author where name = 'once'")).isEqualTo(1L);
    }

    @Test
    void savingAgainAfterAnUnknownOutcomeStoresNoSecondCopyWithAnIdentityKey() {
        EOEditingContext ec = contextOf(model ->
                model.entity("Thing", e -> e.primaryKey("id", Integer.class).identity()));
        insert(ec, "Thing");
        loseTheAnswerToEachCommit();
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOUnknownOutcomeException.class);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("stored already");
        assertThat(column("select id from thing")).hasSize(1);
    }
}
