package eo.control.internal.graph;

import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOUsageException;
import eo.control.internal.feed.Notice;
import eo.control.internal.store.JoinedTransaction;
import eo.control.internal.store.OpenTransactions;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A family's part in a transaction that outlasts a save: it joins one, and takes in how that or its own has ended. */
public final class Participation {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    public final Uncommitted uncommitted;
    private final ObjectGraph root;
    private final OpenTransactions transactions;

    /** Whether a rollback has been taken in, and the dead transaction stays until a revert. */
    private boolean awaitsRevert;

    Participation(ObjectGraph root) {
        this.root = root;
        this.transactions = root.root().transactions;
        this.uncommitted = new Uncommitted(root);
    }

    /** The context joins once {@code connect} has returned. */
    public static void join(
            ObjectGraph graph,
            EOCooperatingObjectStore store,
            EOCooperatingObjectStore view,
            JoinedTransaction.Terms terms,
            Consumer<JoinedTransaction> connect) {
        graph.check();
        graph.checkNotInHook("joinTransaction");
        if (graph.parent != null) {
            throw new EOUsageException("Only a root context joins a transaction. Its children then take part too.");
        }
        graph.awaitWrites();
        Participation part = graph.family.participation();
        part.takeInEndNow(true);
        if (terms.isReadOnly() && graph.hasChanges()) {
            throw new EOUsageException(
                    graph.context + " has unsaved changes, so it cannot join a read-only transaction.");
        }
        Thread joiner = Thread.currentThread();
        JoinedTransaction transaction = graph.root().newJoin(store, view, terms, () -> part.afterEnd(joiner));
        connect.accept(transaction);
        part.transactions.join(transaction);
    }

    /** On the owner's thread, which leaves another thread's context alone. The next outermost lock then takes the end in. */
    private void afterEnd(Thread joiner) {
        if (root.isClosed()) {
            return;
        } else if (root.context.isLockedByCurrentThread()) {
            if (!root.editor.isJournaling()) {
                takeInEndNow(true);
            }
        } else if (joiner == Thread.currentThread() && root.context.tryLock()) {
            root.context.unlock();
        }
    }

    private void takeInEndNow(boolean isNoticed) {
        Runnable hooks = takeInEnd(isNoticed);
        if (hooks != null) {
            hooks.run();
        }
    }

    /** Returns what tells users of a commit, if there was one. */
    private @Nullable Runnable takeInEnd(boolean isNoticed) {
        if (!transactions.haveEnded()) {
            return null;
        }
        boolean stays = !isNoticed && transactions.mayHaveEndedUnnoticed();
        if (awaitsRevert && stays) {
            return null;
        }
        boolean isUndone = !transactions.allCommitted();
        Runnable hooks = uncommitted.commit(transactions::hasCommitted);
        Runnable comeBack = transactions.leave();
        try {
            if (isUndone) {
                uncommitted.rollBack();
            } else {
                // It may have read an old snapshot, and was not told of what the owner wrote.
                root.freshness.defer(Notice.EVERYTHING);
            }
        } finally {
            awaitsRevert = stays;
            if (stays) {
                comeBack.run();
            }
        }
        return hooks;
    }

    /** A leaked hold has ended without {@link #atEndOfHold}. Returns what tells users of a commit, if there was one. */
    @Nullable
    Runnable atStartOfHold() {
        rollBackFlush();
        return takeInEnd(false);
    }

    void atEndOfHold() {
        if (hasFlushed()) {
            LOG.warn(
                    "{} was unlocked after flushChanges, without a save or a revert. Its changes are rolled back.",
                    root.context);
            rollBackFlush();
        }
    }

    /** For a revert of the root. An owner's transaction goes on. */
    public void revert() {
        rollBackFlush();
        takeInEndNow(true);
    }

    private void rollBackFlush() {
        if (hasFlushed()) {
            root.source.endTransactions();
            uncommitted.rollBack();
        }
    }

    /** Whether the context has written objects that its own save has yet to commit. */
    public boolean hasFlushed() {
        return !uncommitted.isEmpty() && !transactions.areJoined();
    }

    boolean showsOldRows() {
        return transactions.showOldRows();
    }

    public void checkMayWrite() {
        JoinedTransaction.Terms terms = transactions.terms();
        if (terms != null && terms.isReadOnly()) {
            throw translated(
                    new EOUsageException("Nothing was changed: " + root.context + " is in a read-only transaction."));
        }
    }

    /** The error as the transaction's owner wants it thrown. */
    public RuntimeException translated(EOException error) {
        JoinedTransaction.Terms terms = transactions.terms();
        return terms == null ? error : terms.errors().apply(error);
    }
}
