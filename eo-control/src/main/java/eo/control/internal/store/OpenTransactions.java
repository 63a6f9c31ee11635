package eo.control.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;

import eo.control.EOCooperatingObjectStore;
import eo.control.EOUsageException;
import eo.control.internal.lock.EditingContextLock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open transactions of one root context, one for each store. They are all its own, or all joined. Guarded by the context's
 * lock, which ends its own when it is freed. That must work after the context has been collected, so none of those refers to it.
 */
public final class OpenTransactions {
    private final EditingContextLock lock;
    private Map<EOCooperatingObjectStore, OpenTransaction> open = Map.of();

    /** What the owner of the first joined transaction asks. Null if they are the context's own. */
    private JoinedTransaction.@Nullable Terms terms;

    /** Whether a transaction has ended in which the context may have read rows that it was not told of. */
    private boolean wroteUnannounced;

    OpenTransactions(EditingContextLock lock) {
        this.lock = lock;
    }

    /** The store as this context sees it: inside its transaction, if it has one. */
    EOCooperatingObjectStore viewOf(EOCooperatingObjectStore store) {
        OpenTransaction transaction = on(store);
        if (transaction == null) {
            return store;
        }
        transaction.checkOpen();
        return transaction.view;
    }

    @Nullable
    OpenTransaction on(EOCooperatingObjectStore store) {
        return open.isEmpty() ? null : open.get(store);
    }

    boolean isEmpty() {
        return open.isEmpty();
    }

    public JoinedTransaction.@Nullable Terms terms() {
        return terms;
    }

    public boolean areJoined() {
        return terms != null;
    }

    /** The caller holds the coordinator. */
    EOCooperatingObjectStore begin(EOCooperatingObjectStore store, Object author) {
        checkTakesPart(store);
        if (on(store) == null) {
            add(new OpenTransaction(store, STORES.openTransaction(store), author));
            lock.holdCoordinatorUntilFreed(this::rollBackAll);
        }
        return viewOf(store);
    }

    private void add(OpenTransaction transaction) {
        if (!transaction.view.equals(transaction.store)) {
            STORES.roleLock(transaction.view).serve(lock);
        }
        open = open.isEmpty() ? new LinkedHashMap<>() : open;
        open.put(transaction.store, transaction);
    }

    /** Another store would have to commit by itself, whatever the owner then decides. */
    void checkTakesPart(EOCooperatingObjectStore store) {
        if (terms != null && on(store) == null) {
            throw new EOUsageException(
                    "This context has joined a transaction, of which " + store
                            + " is no part, so it can only read there. Use another context for that, or join a transaction there too.");
        }
    }

    void checkMayJoin(EOCooperatingObjectStore store) {
        if (!areJoined() && !open.isEmpty()) {
            throw new EOUsageException("This context has an open transaction of its own. Save or revert it first.");
        } else if (on(store) != null) {
            throw new EOUsageException("This context has joined a transaction on " + store
                    + " already, whose owner has not told of its end.");
        }
    }

    public void join(JoinedTransaction transaction) {
        add(transaction);
        terms = terms != null ? terms : transaction.terms;
    }

    private Stream<JoinedTransaction> joined() {
        return terms == null ? Stream.empty() : open.values().stream().map(JoinedTransaction.class::cast);
    }

    public boolean showOldRows() {
        return terms != null && joined().anyMatch(transaction -> transaction.showsOldRows);
    }

    /** Whether the context has joined some, and their owners have ended them all. */
    public boolean haveEnded() {
        return terms != null && joined().allMatch(JoinedTransaction::hasEnded);
    }

    public boolean allCommitted() {
        return joined().allMatch(JoinedTransaction::hasCommitted);
    }

    public boolean hasCommitted(EOCooperatingObjectStore store) {
        return on(store) instanceof JoinedTransaction transaction && transaction.hasCommitted();
    }

    public boolean mayHaveEndedUnnoticed() {
        return joined().anyMatch(JoinedTransaction::mayHaveEndedUnnoticed);
    }

    /** Forgets the joined transactions, which {@linkplain #haveEnded have ended}. Returns what takes that back. */
    public Runnable leave() {
        List<JoinedTransaction> ended = joined().toList();
        open = Map.of();
        terms = null;
        return () -> ended.forEach(this::join);
    }

    /** Lets go of the context's own transaction on a store, and of whatever that has not committed. */
    void end(EOCooperatingObjectStore store) {
        OpenTransaction transaction = open.isEmpty() ? null : open.remove(store);
        if (transaction != null) {
            wroteUnannounced |= STORES.hasUnannouncedChanges(transaction.view);
            STORES.closeTransaction(transaction.view);
        }
    }

    private void rollBackAll() {
        List.copyOf(open.keySet()).forEach(this::end);
    }

    /** Ends the context's own transactions, and gives the coordinator back. */
    void endAll() {
        lock.endTransactions();
    }

    public boolean anyHasUnannounced() {
        return open.values().stream().anyMatch(transaction -> STORES.hasUnannouncedChanges(transaction.view));
    }

    boolean takeUnannounced() {
        boolean wrote = wroteUnannounced;
        wroteUnannounced = false;
        return wrote;
    }
}
