package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import eo.access.EODatabaseContext;
import eo.control.EOConstraintException;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOOptimisticLockException;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOValidationException;
import eo.control.EOValidationException.Problem;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.UncategorizedDataAccessException;
import org.springframework.dao.support.PersistenceExceptionTranslator;

class ErrorsTest extends BankCase {
    private static EOEnterpriseObject newCustomer(String name) {
        EOEnterpriseObject customer = app.current().createAndInsertInstance("Customer");
        customer.takeValueForKey(name, "fullName");
        return customer;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConflictIsSpringsOwnAndRollsAllBack(boolean atCommit) {
        assertThatThrownBy(() -> app.inTransaction(() -> {
                    app.account(1).add(1);
                    app.jdbc().update("update account set balance = 0 where id = -2");
                    app.inTransaction(
                            PROPAGATION_REQUIRES_NEW, () -> app.account(1).add(5));
                    if (!atCommit) {
                        app.current().saveChanges();
                        throw new AssertionError("The save has passed.");
                    }
                }))
                .isInstanceOf(OptimisticLockingFailureException.class)
                .hasCauseInstanceOf(EOOptimisticLockException.class);
        assertThat(app.balance(1) + " " + app.balance(2)).isEqualTo("105 200");
    }

    @Test
    void aDuplicateKeyShowsNoValueAndTheTransactionGoesOn() {
        app.inTransaction(() -> {
            EOEnterpriseObject twin = newCustomer("Ann");
            Throwable error = catchThrowable(app.current()::saveChanges);
            assertThat(error).isInstanceOf(DuplicateKeyException.class).hasCauseInstanceOf(EOConstraintException.class);
            StringWriter trace = new StringWriter();
            error.printStackTrace(new PrintWriter(trace));
            assertThat(trace.toString()).doesNotContainPattern("\\bAnn\\b");
            twin.takeValueForKey("Bea", "fullName");
        });
        assertThat(app.jdbc().queryForList("select full_name from customer", String.class))
                .containsExactlyInAnyOrder("Ann", "Bea");
    }

    @Test
    void beanValidationsProblemsAreReportedWithOurs() {
        Throwable error = catchThrowable(() -> app.inTransaction(() -> {
            newCustomer("bea").takeValueForKey("0000", "pin");
            newCustomer(null);
            app.account(1).add(2_000_000);
        }));
        assertThat(error).isInstanceOf(DataIntegrityViolationException.class);
        assertThat(((EOValidationException) error.getCause()).problems())
                .extracting(Problem::key)
                .containsExactlyInAnyOrder("fullName", "pinSafe", "fullName", "balance");
        assertThat(error)
                .hasMessageContainingAll("fullName must start with a capital", "Account[-1]: balance is too high");
    }

    @Test
    void aWaitForTheSuspendedTransactionFailsAtOnce() {
        app.inTransaction(() -> {
            app.account(1).add(1);
            app.current().saveChanges();
            assertThatThrownBy(() -> app.inTransaction(
                            PROPAGATION_REQUIRES_NEW, () -> app.account(1).add(1)))
                    .isInstanceOf(CannotAcquireLockException.class)
                    .hasCauseInstanceOf(EOException.class);
        });
        assertThat(app.balance(1)).isEqualTo(101);
    }

    @Test
    void badSqlIsAMisuseOfTheDatabase() {
        assertThatThrownBy(() -> app.inTransaction(
                        () -> EODatabaseContext.registeredDatabaseContextForModel("Bank", app.current())
                                .dsl(app.current())
                                .fetch("select nothing from account")))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasCauseInstanceOf(EOException.class);
    }

    @Test
    void repositoriesGetTheErrorsOfOtherContextsTranslated() {
        PersistenceExceptionTranslator translator =
                app.beans.getBean("eoExceptionTranslator", PersistenceExceptionTranslator.class);
        assertThat(translator.translateExceptionIfPossible(new EOUnknownOutcomeException("Who knows.", null)))
                .as("nobody may take it for one to retry")
                .isInstanceOf(UncategorizedDataAccessException.class);
        assertThat(translator.translateExceptionIfPossible(new IllegalStateException()))
                .isNull();
    }
}
