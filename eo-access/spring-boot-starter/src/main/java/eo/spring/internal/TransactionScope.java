package eo.spring.internal;

import static org.springframework.transaction.support.TransactionSynchronizationManager.bindResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getSynchronizations;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;
import static org.springframework.transaction.support.TransactionSynchronizationManager.unbindResourceIfPossible;

import eo.access.EOStack;
import eo.access.EOTransaction.Outcome;
import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOUsageException;
import eo.spring.internal.TransactionWatch.Watched;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.NestedTransactionNotSupportedException;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The context of one Spring transaction, from its first use to the end. Confined to the transaction's thread. It is found through
 * the transaction's connection holder, so whatever suspends that hides the context too.
 */
public final class TransactionScope implements TransactionSynchronization {
    private static final Logger LOG = LoggerFactory.getLogger("eo.spring");
    private static final int MAX_ROUNDS = 10;

    private record Key(ConnectionHolder holder) {}

    private final ConnectionHolder holder;
    private final LentTransaction lent;
    private final @Nullable String name = TransactionSynchronizationManager.getCurrentTransactionName();

    /** Null under a manager that is no bean. {@link TransactionWatch} then says nothing, and the callbacks here stand in for it. */
    private final @Nullable Watched watched;

    /** The outermost nested transaction so far. */
    private @Nullable TransactionExecution nested;

    private @Nullable EOEditingContext context;
    private boolean hasEnded;

    private TransactionScope(ConnectionHolder holder, @Nullable Watched watched) {
        this.holder = holder;
        this.lent = new LentTransaction(holder, isCurrentTransactionReadOnly());
        this.watched = watched;
    }

    /** A holder that has a scope belongs to an outer transaction, of another manager. */
    static TransactionScope begin(ConnectionHolder holder, @Nullable Watched watched) {
        if (getResource(new Key(holder)) instanceof TransactionScope known) {
            return known;
        }
        TransactionScope scope = new TransactionScope(holder, watched);
        registerSynchronization(scope);
        bindResource(new Key(holder), scope);
        return scope;
    }

    public static TransactionScope on(DataSource dataSource) {
        if (getResource(dataSource) instanceof ConnectionHolder holder
                && (getResource(new Key(holder)) != null
                        || (isSynchronizationActive() && new Probe(dataSource).findsTransaction()))) {
            return begin(holder, null);
        }
        throw Errors.usage(
                "EOContexts.current() needs a transaction on the application's DataSource, and this thread is in"
                        + " none. Mark the method @Transactional and call it from another bean, or use a TransactionTemplate."
                        + " Or make a context of your own with EOStack.newEditingContext(), and lock it.");
    }

    /** A holder is also bound outside a transaction, and only a manager can tell the difference. */
    private static final class Probe extends DataSourceTransactionManager {
        Probe(DataSource dataSource) {
            super(dataSource);
        }

        boolean findsTransaction() {
            return isExistingTransaction(doGetTransaction());
        }
    }

    boolean isOf(TransactionExecution transaction) {
        return watched != null && transaction.equals(watched.transaction());
    }

    /** Another manager's transaction suspends this one's callbacks, and leaves its connection bound. */
    boolean isUnder(TransactionWatch manager) {
        return (watched != null && manager.equals(watched.by()))
                || (isSynchronizationActive() && getSynchronizations().contains(this));
    }

    public EOEditingContext context(EOStack stack) {
        if (hasEnded) {
            throw Errors.usage(
                    "The transaction has ended, so EOContexts.current() has nothing to give. For work after a"
                            + " commit or a rollback, use @Transactional(propagation = REQUIRES_NEW).");
        } else if (nested != null && !nested.isCompleted()) {
            throw nestedRefused();
        } else if (context == null) {
            context = join(stack);
        }
        return stillLocked(context);
    }

    private EOEditingContext join(EOStack stack) {
        EOEditingContext ec = null;
        try {
            ec = stack.newEditingContext();
            if (name != null) {
                ec.setName(name);
            }
            ec.lock();
            stack.joinTransaction(ec, lent);
            return ec;
        } catch (RuntimeException | Error e) {
            if (ec != null) {
                ec.close();
            }
            if (e instanceof EOException ours) {
                throw lent.translate(ours);
            }
            throw e;
        }
    }

    private static EOEditingContext stillLocked(EOEditingContext ec) {
        if (!ec.isLockedByCurrentThread()) {
            throw Errors.usage("The context of this transaction was closed or unlocked, so it cannot be saved."
                    + " Leave both to the transaction.");
        }
        return ec;
    }

    // Savepoints. A context cannot forget a part of its saves, so none may be taken back without the rest.

    void nest(TransactionExecution inner) {
        if (nested == null || nested.isCompleted()) {
            nested = inner;
        }
    }

    void checkMayNest() {
        if (context != null) {
            throw nestedRefused();
        }
    }

    @Override
    public void savepoint(Object savepoint) {
        checkMayNest();
    }

    @Override
    public void savepointRollback(Object savepoint) {
        if (context != null) {
            holder.setRollbackOnly();
            throw nestedRefused();
        }
    }

    private static NestedTransactionNotSupportedException nestedRefused() {
        return new NestedTransactionNotSupportedException(
                "EOContexts.current() does not work with Propagation.NESTED, or"
                        + " other savepoints. Use REQUIRES_NEW, or a child context for edits that you may want to drop."
                        + " A saveChanges() that fails changes nothing, so it needs no savepoint of yours.");
    }

    // The end.

    /** First, so that the application's callbacks find the commit published. Without the watch, last, so that their edits are saved. */
    @Override
    public int getOrder() {
        return watched != null ? HIGHEST_PRECEDENCE : LOWEST_PRECEDENCE;
    }

    @Override
    public void flush() {
        if (context != null && !hasEnded) {
            stillLocked(context).saveChanges();
        }
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        if (watched == null) {
            saveForCommit();
        }
    }

    /** It throws no {@code TransactionException}: Spring does not roll back after one, and resetting the connection then commits. */
    void saveForCommit() {
        if (context == null) {
            return;
        }
        try {
            saveWithLateCallbacks();
        } catch (EOException e) {
            throw lent.translate(e);
        } catch (TransactionException e) {
            throw new InvalidDataAccessApiUsageException("The save before the commit has failed.", e);
        }
        if (!lent.isReadOnly() && lent.isOutOfTime()) {
            String message = "The transaction's timeout had passed at the commit, so it is rolled back.";
            throw new QueryTimeoutException(message, new EOUsageException(message));
        } else if (holder.isRollbackOnly()
                || (watched != null && watched.transaction().isRollbackOnly())) {
            throw Errors.usage("The transaction is marked as rollback-only, so it is rolled back.");
        }
    }

    /** A hook may publish an event whose listener is to run before the commit. Spring has been through its callbacks by then. */
    private void saveWithLateCallbacks() {
        List<TransactionSynchronization> told = new ArrayList<>(getSynchronizations());
        for (int round = 0; round < MAX_ROUNDS; round++) {
            flush();
            List<TransactionSynchronization> late = new ArrayList<>(getSynchronizations());
            late.removeAll(told);
            if (late.isEmpty()) {
                return;
            }
            told.addAll(late);
            late.forEach(callback -> callback.beforeCommit(lent.isReadOnly()));
            if (watched != null) {
                late.forEach(TransactionSynchronization::beforeCompletion);
            }
        }
        throw Errors.usage(
                "After " + MAX_ROUNDS + " saves, hooks and the listeners of their events still set each other off.");
    }

    @Override
    public void afterCommit() {
        boolean wasEditedLate = hasUnsavedEdits();
        end(Outcome.COMMITTED);
        if (wasEditedLate) {
            throw Errors.usage(
                    "The transaction is committed, without the edits that a callback made after the last save."
                            + " Call saveChanges() in that callback.");
        }
    }

    @Override
    public void afterCompletion(int status) {
        try {
            end(
                    status == STATUS_COMMITTED
                            ? Outcome.COMMITTED
                            : status == STATUS_ROLLED_BACK ? Outcome.ROLLED_BACK : Outcome.UNKNOWN);
        } finally {
            // After some failures Spring calls no listener.
            if (watched == null || status == STATUS_UNKNOWN) {
                close();
            }
        }
    }

    private void end(Outcome outcome) {
        if (!hasEnded) {
            hasEnded = true;
            lent.end(outcome);
        }
    }

    private boolean hasUnsavedEdits() {
        return context != null && context.isLockedByCurrentThread() && context.hasChanges();
    }

    void close() {
        unbindResourceIfPossible(new Key(holder));
        if (context == null) {
            return;
        }
        try (EOEditingContext ec = context) {
            if (hasUnsavedEdits()) {
                LOG.warn("{} was edited after its transaction's last save. Those edits are dropped.", ec);
            }
        }
    }
}
