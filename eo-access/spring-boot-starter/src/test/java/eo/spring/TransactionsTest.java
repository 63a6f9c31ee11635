package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NOT_SUPPORTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_SUPPORTS;

import eo.access.EODatabaseException;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.transaction.NestedTransactionNotSupportedException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class TransactionsTest extends BankCase {
    private static void transfer() {
        app.account(1).add(-10);
        app.jdbc().update("update account set balance = balance + 10 where id = -2");
    }

    private static List<Integer> balances() {
        return List.of(app.balance(1), app.balance(2));
    }

    private static void beforeCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                work.run();
            }
        });
    }

    private static void afterCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                work.run();
            }
        });
    }

    @Test
    void theContextIsSavedWithJdbcTemplatesWorkAndThenClosed() {
        EOEditingContext used = app.transactions(t -> {}).execute(status -> {
            EOEditingContext ec = app.current();
            assertThat(ec.isLockedByCurrentThread()).isTrue();
            app.inTransaction(() -> assertThat(app.current()).isSameAs(ec));
            transfer();
            assertThat(app.account(2).getBalance()).isEqualTo(210);
            assertThat(app.balance(1)).isEqualTo(100);
            status.flush();
            assertThat(app.balance(1)).isEqualTo(90);
            app.account(1).add(-1);
            ec.lock();
            return ec;
        });
        assertThat(balances()).containsExactly(89, 210);
        assertThatThrownBy(used::lock).hasMessageContaining("closed");
    }

    @Test
    void aRollbackTakesBackBothAndNobodyHearsOfIt() {
        List<String> heard = new ArrayList<>();
        assertThatThrownBy(() -> app.inTransaction(() -> {
                    transfer();
                    app.account(1).afterUpdate = () -> heard.add("updated");
                    app.current().saveChanges();
                    throw new AssertionError("Even an Error.");
                }))
                .hasMessage("Even an Error.");
        assertThat(balances()).containsExactly(100, 200);
        assertThat(heard).isEmpty();
    }

    @Test
    void thereIsNoContextWithoutATransactionOnTheDataSource() {
        TransactionTemplate elsewhere = new TransactionTemplate(
                new DataSourceTransactionManager(new DelegatingDataSource(app.get(DataSource.class))));
        Runnable refused = () -> {
            app.balance(1);
            assertThatThrownBy(app::current)
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContainingAll("@Transactional", "newEditingContext");
        };
        refused.run();
        app.inTransaction(PROPAGATION_SUPPORTS, refused);
        app.inTransaction(() -> {
            app.current();
            app.inTransaction(PROPAGATION_NOT_SUPPORTED, refused);
        });
        elsewhere.executeWithoutResult(status -> refused.run());
    }

    @Test
    void aContextOfOnesOwnCommitsByItself() {
        app.transactions(t -> {}).executeWithoutResult(status -> {
            try (EOEditingContext own = app.stack().newEditingContext()) {
                own.lock();
                App.account(own, 2).add(1);
                own.saveChanges();
            }
            app.account(1).add(1);
            status.setRollbackOnly();
        });
        assertThat(balances()).containsExactly(100, 201);
    }

    @Test
    void requiresNewHasItsOwnContext() {
        app.transactions(t -> {}).executeWithoutResult(status -> {
            EOEditingContext outer = app.current();
            app.account(1).add(1);
            app.inTransaction(PROPAGATION_REQUIRES_NEW, () -> {
                assertThat(app.account(1).getBalance()).isEqualTo(100);
                app.account(2).add(1);
            });
            assertThat(app.current()).isSameAs(outer);
            status.setRollbackOnly();
        });
        assertThat(balances()).containsExactly(100, 201);
    }

    @Test
    void nestedIsRefusedByNameWhereverItMeetsTheContext() {
        app.inTransaction(() -> {
            assertThatThrownBy(() -> app.inTransaction(PROPAGATION_NESTED, app::current))
                    .isInstanceOf(NestedTransactionNotSupportedException.class)
                    .hasMessageContaining("NESTED");
            app.inTransaction(
                    PROPAGATION_NESTED, () -> app.jdbc().update("update account set balance = 7 where id = -2"));
            app.account(1).add(1);
            assertThatThrownBy(() -> app.inTransaction(PROPAGATION_NESTED, () -> {}))
                    .hasMessageContaining("NESTED");
        });
        assertThat(balances()).containsExactly(101, 7);
    }

    @Test
    void aReturnToAnEarlierSavepointDoomsTheTransaction() {
        assertThatThrownBy(() -> app.transactions(t -> {}).executeWithoutResult(status -> {
                    Object savepoint = status.createSavepoint();
                    transfer();
                    assertThatThrownBy(() -> status.rollbackToSavepoint(savepoint))
                            .isInstanceOf(NestedTransactionNotSupportedException.class);
                }))
                .isInstanceOf(UnexpectedRollbackException.class);
        assertThat(balances()).containsExactly(100, 200);
    }

    @Test
    void aReadOnlyTransactionRefusesEdits() {
        app.transactions(t -> t.setReadOnly(true)).executeWithoutResult(status -> {
            assertThatThrownBy(() -> app.account(1).add(1))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasCauseInstanceOf(EOUsageException.class)
                    .hasMessageContaining("read-only");
            assertThat(app.account(1).getBalance()).isEqualTo(100);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"unsaved", "saved", "unused"})
    void nothingIsCommittedAfterTheTimeout(String state) {
        assertThatThrownBy(() -> app.inTransaction(() -> {
                    app.jdbc().update("update account set balance = 0 where id = -2");
                    ConnectionHolder holder =
                            (ConnectionHolder) TransactionSynchronizationManager.getResource(app.get(DataSource.class));
                    if (!state.equals("unused")) {
                        app.account(1).add(1);
                    }
                    if (state.equals("saved")) {
                        app.current().saveChanges();
                    }
                    holder.setTimeoutInMillis(-1);
                    app.account(1);
                }))
                .isInstanceOf(QueryTimeoutException.class);
        assertThat(balances()).containsExactly(100, 200);
    }

    @Test
    void theTimeoutEndsAWaitForARow() throws SQLException {
        try (Connection peer = app.get(DataSource.class).getConnection();
                Statement statement = peer.createStatement()) {
            peer.setAutoCommit(false);
            statement.executeUpdate("update account set balance = 0 where id = -1");
            assertThatThrownBy(() -> app.transactions(t -> t.setTimeout(1))
                            .executeWithoutResult(status -> app.account(1).add(1)))
                    .isInstanceOf(QueryTimeoutException.class)
                    .hasCauseInstanceOf(EODatabaseException.class);
            peer.rollback();
        }
    }

    @Test
    void whatACallbackEditsBeforeTheCommitIsSaved() {
        app.inTransaction(() -> beforeCommit(() -> app.account(1).add(1)));
        app.inTransaction(() -> {
            app.account(1).add(1);
            beforeCommit(() -> app.account(2).add(1));
        });
        assertThat(balances()).containsExactly(102, 201);
    }

    @Test
    void aCallbackAfterTheCommitFindsItPublishedAndCanReadTheObjects() {
        List<Object> seen = new ArrayList<>();
        try (EOEditingContext other = app.stack().newEditingContext()) {
            Bank.Account theirs = other.withLock(() -> App.account(other, 1));
            app.inTransaction(() -> {
                Bank.Account[] ours = new Bank.Account[1];
                afterCommit(() -> {
                    seen.add(other.withLock(theirs::getBalance));
                    assertThatThrownBy(app::current).hasMessageContaining("REQUIRES_NEW");
                    app.inTransaction(
                            PROPAGATION_REQUIRES_NEW, () -> app.account(2).add(1));
                    seen.add(ours[0].getBalance());
                });
                ours[0] = app.account(1);
                ours[0].afterUpdate = () -> seen.add("hook");
                ours[0].add(5);
            });
            assertThat(seen).containsExactly("hook", 105, 105);
        }
        assertThat(balances()).containsExactly(105, 201);
    }

    @Test
    void workAfterARollbackNeedsANewTransaction() {
        List<Throwable> errors = new ArrayList<>();
        app.transactions(t -> {}).executeWithoutResult(status -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int outcome) {
                    errors.add(catchThrowable(() -> app.inTransaction(app::current)));
                }
            });
            status.setRollbackOnly();
        });
        assertThat(errors.get(0)).hasMessageContaining("REQUIRES_NEW");
    }

    @ParameterizedTest
    @ValueSource(strings = {"close", "unlock", "nested in a hook", "doomed in a hook"})
    void aCommitThatCannotSaveRollsBack(String mistake) {
        assertThatThrownBy(() -> app.inTransaction(() -> {
                    transfer();
                    switch (mistake) {
                        case "close" -> app.current().close();
                        case "unlock" -> app.current().unlock();
                        case "nested in a hook" ->
                            app.account(1).beforeUpdate = () -> app.inTransaction(PROPAGATION_NESTED, () -> {});
                        default ->
                            app.account(1).beforeUpdate = () ->
                                    app.transactions(t -> {}).executeWithoutResult(status -> status.setRollbackOnly());
                    }
                }))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);
        assertThat(balances()).containsExactly(100, 200);
    }

    @Test
    void aCommitThatTheDatabaseWouldTurnIntoARollbackFails() {
        assumeTrue(database.equals("postgresql"));
        assertThatThrownBy(() -> app.inTransaction(() -> {
                    transfer();
                    app.current().saveChanges();
                    assertThatThrownBy(() -> app.jdbc().execute("select 1 / 0"))
                            .isInstanceOf(DataAccessException.class);
                }))
                .isInstanceOf(DataAccessException.class)
                .hasMessageContaining("undone the whole transaction");
    }

    @Test
    void aManagerThatIsNoBeanWorksAndTellsOfEditsThatCameTooLate() {
        TransactionTemplate own = new TransactionTemplate(new DataSourceTransactionManager(app.get(DataSource.class)));
        own.executeWithoutResult(status -> {
            beforeCommit(() -> app.account(1).add(1));
            transfer();
        });
        own.executeWithoutResult(status -> {
            transfer();
            status.flush();
            status.setRollbackOnly();
        });
        assertThatThrownBy(() -> own.executeWithoutResult(
                        status -> beforeCommit(() -> app.account(1).add(1))))
                .hasMessageContaining("without the edits");
        assertThat(balances()).containsExactly(91, 210);
    }

    @Test
    void aCallbackThatAHookRegistersAtTheCommitStillRuns() {
        app.inTransaction(() -> {
            app.account(1).beforeUpdate =
                    () -> beforeCommit(() -> app.account(2).add(1));
            app.account(1).add(1);
        });
        assertThat(balances()).containsExactly(101, 201);
    }

    @Test
    void aHookCanMarkTheTransactionAsRollbackOnly() {
        assertThatThrownBy(() -> app.transactions(t -> {}).executeWithoutResult(status -> {
                    transfer();
                    app.account(1).beforeUpdate = status::setRollbackOnly;
                }))
                .hasMessageContaining("rollback-only");
        assertThat(balances()).containsExactly(100, 200);
    }

    @Test
    void nestedIsRefusedAcrossAnotherManagersTransactionToo() {
        TransactionTemplate elsewhere = new TransactionTemplate(
                new DataSourceTransactionManager(new DelegatingDataSource(app.get(DataSource.class))));
        app.inTransaction(() -> elsewhere.executeWithoutResult(status -> {
            assertThatThrownBy(() -> app.inTransaction(PROPAGATION_NESTED, app::current))
                    .hasMessageContaining("NESTED");
            app.account(1).add(1);
            assertThatThrownBy(() -> app.inTransaction(PROPAGATION_NESTED, () -> {}))
                    .hasMessageContaining("NESTED");
        }));
        assertThat(app.balance(1)).isEqualTo(101);
    }
}
