package eo.spring.internal;

import eo.access.EODatabaseException;
import eo.access.EOTransaction;
import eo.control.EOException;
import eo.control.EOOptimisticLockException;
import java.sql.Connection;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.datasource.ConnectionHolder;

/** A Spring transaction as a context sees it. */
final class LentTransaction implements EOTransaction {
    private final ConnectionHolder holder;
    private final boolean readOnly;
    private Consumer<Outcome> listener = outcome -> {};

    LentTransaction(ConnectionHolder holder, boolean readOnly) {
        this.holder = holder;
        this.readOnly = readOnly;
    }

    @Override
    public Connection connection() {
        return holder.getConnection();
    }

    @Override
    public void whenEnded(Consumer<Outcome> told) {
        listener = told;
    }

    void end(Outcome outcome) {
        listener.accept(outcome);
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    @SuppressWarnings("JavaUtilDate") // Spring's other accessors throw once the time is up.
    public Optional<Duration> timeLeft() {
        return Optional.ofNullable(holder.getDeadline())
                .map(deadline -> Duration.ofMillis(deadline.getTime() - System.currentTimeMillis()));
    }

    boolean isOutOfTime() {
        return timeLeft().filter(left -> left.isNegative() || left.isZero()).isPresent();
    }

    @Override
    public RuntimeException translate(EOException error) {
        if (error instanceof EODatabaseException && isOutOfTime()) {
            // As Spring does when JdbcTemplate comes too late.
            holder.setRollbackOnly();
            return new QueryTimeoutException(String.valueOf(error.getMessage()), error);
        }
        return error instanceof EOOptimisticLockException
                ? new OptimisticLockingFailureException(
                        error.getMessage() + "\nOnce the transaction has ended, run all of it again.", error)
                : Errors.translate(error);
    }
}
