package eo.spring.internal;

import eo.access.EOConnectionException;
import eo.access.EODatabaseException;
import eo.access.EORowLockException;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOException;
import eo.control.EOLockTimeoutException;
import eo.control.EOObjectNotFoundException;
import eo.control.EOOptimisticLockException;
import eo.control.EOPartialSaveException;
import eo.control.EOQueueFullException;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.control.EOValidationException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.PermissionDeniedDataAccessException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.dao.TransientDataAccessResourceException;
import org.springframework.dao.UncategorizedDataAccessException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.jdbc.support.SQLExceptionTranslator;

/** Our errors as Spring's. Each has our message and our error as its cause, never the driver's, whose text can hold values. */
public final class Errors {
    private static final SQLExceptionTranslator KINDS = new SQLExceptionSubclassTranslator();

    private Errors() {}

    public static @Nullable DataAccessException translateIfOurs(RuntimeException error) {
        return error instanceof EOException ours ? translate(ours) : null;
    }

    static DataAccessException usage(String message) {
        return translate(new EOUsageException(message));
    }

    static DataAccessException translate(EOException error) {
        String message = String.valueOf(error.getMessage());
        if (error instanceof EOOptimisticLockException) {
            return new OptimisticLockingFailureException(message, error);
        } else if (error instanceof EOConstraintException broken) {
            return kindOf(broken.storeError().orElse(null)) instanceof DuplicateKeyException
                    ? new DuplicateKeyException(message, error)
                    : new DataIntegrityViolationException(message, error);
        } else if (error instanceof EOValidationException) {
            return new DataIntegrityViolationException(message, error);
        } else if (error instanceof EORowLockException
                || error instanceof EODeadlockException
                || error instanceof EOLockTimeoutException) {
            return new CannotAcquireLockException(message, error);
        } else if (error instanceof EOObjectNotFoundException) {
            return new DataRetrievalFailureException(message, error);
        } else if (error instanceof EOConnectionException) {
            return new DataAccessResourceFailureException(message, error);
        } else if (error instanceof EOUnknownOutcomeException || error instanceof EOPartialSaveException) {
            return new Uncategorized(message, error);
        } else if (error.isRetrySafe() || error instanceof EOQueueFullException) {
            return new TransientDataAccessResourceException(message, error);
        } else if (error instanceof EODatabaseException failed) {
            return ofDatabase(message, failed);
        }
        return new InvalidDataAccessApiUsageException(message, error);
    }

    private static DataAccessException ofDatabase(String message, EODatabaseException error) {
        DataAccessException kind = kindOf(error.sqlException());
        if (kind instanceof QueryTimeoutException) {
            return new QueryTimeoutException(message, error);
        } else if (kind instanceof DataIntegrityViolationException) {
            return new DataIntegrityViolationException(message, error);
        } else if (kind instanceof PermissionDeniedDataAccessException) {
            return new PermissionDeniedDataAccessException(message, error);
        } else if (kind instanceof InvalidDataAccessResourceUsageException) {
            return new InvalidDataAccessResourceUsageException(message, error);
        }
        return new Uncategorized(message, error);
    }

    /** What {@code JdbcTemplate} would make of it. */
    private static @Nullable DataAccessException kindOf(@Nullable Exception error) {
        return error instanceof SQLException drivers ? KINDS.translate("", null, drivers) : null;
    }

    private static final class Uncategorized extends UncategorizedDataAccessException {
        Uncategorized(String message, EOException cause) {
            super(message, cause);
        }
    }
}
