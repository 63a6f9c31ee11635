package eo.test.server;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Threads.meet;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.slf4j.event.Level.WARN;

import eo.access.EOAdaptorChannel;
import eo.access.EOConnectionException;
import eo.access.EODatabaseException;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A transaction stores all of its work or none, or says that it cannot. */
class WholeTransactionTest extends ServerCase {
    @Test
    void aChannelsCommitAfterAFailureStoresTheRestOrThrows(EOEditingContext ec) {
        EOAdaptorChannel channel = channel(ec);
        channel.beginTransaction();
        channel.executeStatement("update counter set hits = 9");
        assertThatThrownBy(() -> channel.executeStatement("insert into tag values ('poem')"))
                .isInstanceOf(EOConstraintException.class);
        Throwable refusal = catchThrowable(channel::commitTransaction);
        assertThat(refusal != null).isEqualTo(database == Database.POSTGRESQL);
        assertThat(column("select hits from counter")).containsOnly(refusal == null ? "9" : "0");
        assertThat(channel.hasOpenTransaction()).isFalse();
    }

    @Test
    void itsOwnSavepointMendsAFailure(EOEditingContext ec) {
        EOAdaptorChannel channel = channel(ec);
        channel.beginTransaction();
        channel.executeStatement("update counter set hits = 9");
        channel.executeStatement("savepoint mine");
        assertThatThrownBy(() -> channel.executeStatement("insert into tag values ('poem')"))
                .isInstanceOf(EOConstraintException.class);
        channel.executeStatement("rollback to savepoint mine");
        channel.commitTransaction();
        assertThat(column("select hits from counter")).containsOnly("9");
    }

    @Test
    void theLoserOfADeadlockCannotCommitTheSecondHalf(EOStack stack) {
        CountDownLatch both = new CountDownLatch(2);
        AtomicInteger committed = new AtomicInteger();
        together(
                2,
                side -> Library.asPeer(stack, ec -> {
                    EOAdaptorChannel channel = channel(ec);
                    channel.beginTransaction();
                    channel.executeStatement("update counter set hits = hits - 5 where id = ?", 1 + side);
                    meet(both);
                    ThrowingCallable credit =
                            () -> channel.executeStatement("update counter set hits = hits + 5 where id = ?", 2 - side);
                    if (catchThrowable(credit) != null) {
                        assertThatThrownBy(credit).isInstanceOf(EOException.class);
                    }
                    committed.addAndGet(catchThrowable(channel::commitTransaction) == null ? 1 : 0);
                }));
        assertThat(committed).hasValue(1);
        assertThat(column("select hits from counter")).containsExactlyInAnyOrder("-5", "5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create table extra(id int)",
                " /* Bob's */ -- it's first\nTRUNCATE table book_tag",
                "alter table tag add extra int"
            })
    void ddlCannotCommitEarlierWork(String ddl, EOEditingContext ec) {
        dsl(ec).execute("update counter set hits = 9");
        Throwable refusal = catchThrowable(() -> dsl(ec).execute(ddl));
        ec.revert();
        assertThat(column("select hits from counter")).containsOnly("0");
        if (database != Database.POSTGRESQL) {
            assertThat(refusal)
                    .isInstanceOf(EOUsageException.class)
                    .hasMessageContaining("commits the open transaction");
            ec.lockObject(find(ec, "Counter", 1));
            assertThatThrownBy(() -> dsl(ec).execute(ddl)).isInstanceOf(EOUsageException.class);
            ec.revert();
        }
        dsl(ec).execute(ddl);
        dsl(ec).execute("create table later(id int)");
        dsl(ec).execute("insert into later values (1)");
        ec.saveChanges();
        assertThat(column("select id from later")).containsExactly("1");
    }

    /** The second half shows that the list is the database's own. */
    @Test
    void theOtherStatementsThatCommitAreRefusedToo(EOEditingContext ec) throws SQLException {
        assumeTrue(database != Database.POSTGRESQL);
        List<String> statements = database == Database.H2
                ? List.of(
                        "set default_lock_timeout 2000",
                        "set transaction isolation level read committed",
                        "declare local temporary table scratch(id int)",
                        "set @mine = 1",
                        "set lock_timeout 2000",
                        "set query_timeout 0",
                        "set time zone local",
                        "set schema public")
                : List.of(
                        "# it's\nbegin",
                        "start transaction",
                        "set session autocommit = 1",
                        "/*!40000 alter table tag disable keys */",
                        (database == Database.MARIADB ? "set statement lock_wait_timeout = 5 for " : "")
                                + "create table extra(id int)",
                        database == Database.MARIADB ? "begin not atomic set @mine = 1; end" : "do 1",
                        "set @mine = 1",
                        "create temporary table scratch(id int)");
        for (String sql : statements) {
            dsl(ec).execute("update counter set hits = 9");
            boolean refused = catchThrowable(() -> dsl(ec).execute(sql)) instanceof EOUsageException;
            ec.revert();
            assertThat(column("select hits from counter")).as(sql).containsOnly("0");

            Connection plain = otherProgram("update counter set hits = 9", sql);
            run(plain, "rollback");
            assertThat(column("select hits from counter")).as(sql).containsOnly(refused ? "9" : "0");
            eo.sql("update counter set hits = 0");
        }
    }

    @Test
    void aProcedureThatFailsOutsideATransactionIsNotSafeToRetry() throws SQLException {
        assumeTrue(database.isMySQLFamily());
        eo.sql("create procedure count_both() begin update counter set hits = 1 where id = 1;"
                + " update counter set hits = 1 where id = 2; end");
        otherProgram("update counter set note = 'theirs' where id = 2");
        EOStack stack = ownStack(locks(settings -> settings.withTimeout(Duration.ofMillis(300))));
        assertThat(failureOf(stack, ec -> channel(ec).executeStatement("call count_both()")))
                .isInstanceOf(EOUnknownOutcomeException.class)
                .hasMessageContaining("earlier steps may be stored");
        assertThat(column("select hits from counter order by id")).containsExactly("1", "0");
    }

    @Test
    void aTableThatCannotRollBackIsNoticed(EOEditingContext ec) {
        assumeTrue(database.isMySQLFamily());
        eo.sql("alter table counter engine = MyISAM, add unique (note(9))");
        assertThat(eo.stack().schemaDifferences()).singleElement().asString().contains("counter", "MyISAM", "InnoDB");
        count(ec, 1);
        assertThatThrownBy(() -> ec.bulkChanges().update(counters("id > 0"), Map.of("note", "same")))
                .isInstanceOf(EOUnknownOutcomeException.class)
                .hasMessageContaining("MyISAM");
        try (EOLogCapture log = EOLogCapture.of("eo.access.sql", WARN)) {
            dsl(ec).execute("update counter set note = null");
            ec.revert();
            assertThat(log.messages()).singleElement().asString().contains("left changes behind");
        }

        all(ec, "Counter").forEach(Library::increment);
        assertThatThrownBy(ec::saveChanges).hasMessageContainingAll("Nothing was saved", "MyISAM");
        assertThat(column("select hits from counter order by id")).containsExactly("1", "0");
        eo.sql("alter table counter engine = InnoDB");
        ec.saveChanges();
        assertThat(column("select hits from counter order by id")).containsExactly("2", "1");
    }

    @Test
    void aRefusalAtTheCommitIsAKnownOutcome(EOEditingContext ec) {
        assumeTrue(database == Database.POSTGRESQL);
        eo.sql(
                "create function refuse() returns trigger language plpgsql as 'begin raise exception ''out of balance'' using errcode = ''ZZ001''; end'");
        eo.sql(
                "create constraint trigger refuse after update on counter deferrable initially deferred for each row execute function refuse()");
        assertThatThrownBy(() -> count(ec, 1))
                .isExactlyInstanceOf(EODatabaseException.class)
                .hasMessageContaining("out of balance");
    }

    @Test
    void aLostCommitOfRowLocksAloneIsNotInDoubt(EOEditingContext ec) {
        ec.lockObject(find(ec, "Counter", 1));
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("commit")) {
                throw new SQLException("dropped", "08006");
            }
        });
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConnectionException.class);
    }

    @Test
    void aSessionThatTheServerEndsIsSafeToRetry() {
        assumeFalse(database.isPooled(), "a pooler takes no options");
        assumeTrue(database != Database.H2);
        EOStack stack = stackAt(
                eo.url()
                        + database.pick(
                                "",
                                "&options=-c%20idle_in_transaction_session_timeout=1000",
                                "&sessionVariables=idle_transaction_timeout=1",
                                "&sessionVariables=wait_timeout=1"),
                builder -> builder.poolSize(1));
        EOEditingContext ec = stack.newEditingContext();
        AtomicInteger attempts = new AtomicInteger();
        ec.saveWithRetries(3, () -> {
            ec.lockObject(find(ec, "Counter", 1));
            if (attempts.incrementAndGet() == 1) {
                // It gets the row once the session is gone.
                eo.sql("update counter set hits = 5 where id = 1");
            }
            increment(find(ec, "Counter", 1));
        });
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(6);
    }

    @Test
    void aColumnThatIsWidenedUnderPreparedStatementsCostsNoError() {
        EOStack stack = ownStack(builder -> builder.poolSize(1));
        for (int i = 0; i < 12; i++) {
            if (i == 10) {
                eo.sql(database.pick(
                        "alter table counter alter note varchar(999)",
                        "alter table counter alter note type varchar(999)",
                        "alter table counter modify note varchar(999)"));
            }
            Library.asPeer(
                    stack,
                    ec -> increment(
                            ec.objectsWithFetchSpecification(counters("id = 1").lockingRows(Duration.ofSeconds(5)))
                                    .get(0)));
        }
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(12);
    }
}
