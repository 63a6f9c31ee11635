package eo.spring;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.spring.internal.TransactionScope;
import javax.sql.DataSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.NestedTransactionNotSupportedException;

/**
 * The bean that gives each Spring transaction a context. Thread-safe.
 *
 * <pre>{@code
 * // In a method that is marked as transactional:
 * EOEditingContext ec = contexts.current();
 * ec.createAndInsertInstance("Artist").takeValueForKey("The Commits", "name");
 * jdbcTemplate.update("insert into audit (text) values (?)", "An artist was added.");
 * }</pre>
 *
 * @since 1.1
 */
public final class EOContexts {
    private final EOStack stack;
    private final DataSource dataSource;

    EOContexts(EOStack stack, DataSource dataSource) {
        this.stack = stack;
        this.dataSource = dataSource;
    }

    /**
     * The context of the current transaction, made at the first call. It is locked already, is saved just before the commit, and is
     * closed at the end. Do not close it yourself. Its saves and statements fail with Spring's {@code DataAccessException}s.
     *
     * @throws InvalidDataAccessApiUsageException if this thread is in no transaction on the application's data source
     * @throws NestedTransactionNotSupportedException inside {@code Propagation.NESTED}
     */
    public EOEditingContext current() {
        return TransactionScope.on(dataSource).context(stack);
    }
}
