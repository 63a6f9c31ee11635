package eo.spring.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Tells scopes what a synchronization does not hear: that the commit is next, after all the application's callbacks; that those
 * after the end have run too; and how long a nested transaction lasts. Each manager has one, which has no state.
 */
public final class TransactionWatch implements TransactionExecutionListener {
    private TransactionWatch() {}

    /** Adds the watch to each manager. It goes first, so that another listener's error cannot keep a context from being closed. */
    public static final class Installer implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof PlatformTransactionManager
                    && bean instanceof ConfigurableTransactionManager manager
                    && manager.getTransactionExecutionListeners().stream()
                            .noneMatch(TransactionWatch.class::isInstance)) {
                List<TransactionExecutionListener> all = new ArrayList<>(manager.getTransactionExecutionListeners());
                all.add(0, new TransactionWatch());
                manager.setTransactionExecutionListeners(all);
            }
            return bean;
        }
    }

    /** A transaction, and the watch of its manager. */
    record Watched(TransactionExecution transaction, TransactionWatch by) {}

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        if (!transaction.isNewTransaction()) {
            outerScopes().forEach(TransactionScope::checkMayNest);
        }
    }

    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure != null || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return;
        } else if (transaction.isNewTransaction()) {
            bound(ConnectionHolder.class)
                    .forEach(holder -> TransactionScope.begin(holder, new Watched(transaction, this)));
        } else {
            outerScopes().forEach(scope -> scope.nest(transaction));
        }
    }

    @Override
    public void beforeCommit(TransactionExecution transaction) {
        scopesOf(transaction).forEach(TransactionScope::saveForCommit);
    }

    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
        scopesOf(transaction).forEach(TransactionScope::close);
    }

    @Override
    public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
        scopesOf(transaction).forEach(TransactionScope::close);
    }

    private List<TransactionScope> outerScopes() {
        return bound(TransactionScope.class).stream()
                .filter(scope -> scope.isUnder(this))
                .toList();
    }

    private static List<TransactionScope> scopesOf(TransactionExecution transaction) {
        return bound(TransactionScope.class).stream()
                .filter(scope -> scope.isOf(transaction))
                .toList();
    }

    private static <T> List<T> bound(Class<T> type) {
        return TransactionSynchronizationManager.getResourceMap().values().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }
}
