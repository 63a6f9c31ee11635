package eo.access.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.access.EOTransaction;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.internal.store.JoinedTransaction;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Puts a context into its caller's transaction on one database, and hears of the end. Any thread may tell of that. */
public final class Joining implements Consumer<EOTransaction.Outcome> {
    private final StoreTransaction store;
    private final JoinedTransaction context;
    private final AtomicBoolean hasEnded = new AtomicBoolean();

    private Joining(StoreTransaction store, JoinedTransaction context) {
        this.store = store;
        this.context = context;
    }

    /** The view is a new store that stands for a transaction, and {@code inside} is its inside. */
    public static void join(
            EOEditingContext ec,
            EOCooperatingObjectStore store,
            EOCooperatingObjectStore view,
            DatabaseStore inside,
            EOTransaction owner) {
        JoinedTransaction.Terms terms = new JoinedTransaction.Terms(owner.isReadOnly(), owner::translate);
        STORES.join(ec, store, view, terms, joined -> {
            StoreTransaction transaction = inside.transaction();
            transaction.join(owner);
            joined.showsOldRows = transaction.link().transaction.canLockPastSnapshot();
            Joining listener = new Joining(transaction, joined);
            try {
                owner.whenEnded(listener);
            } catch (RuntimeException | Error e) {
                if (!listener.hasEnded.getAndSet(true)) {
                    transaction.leave(EOTransaction.Outcome.ROLLED_BACK);
                }
                throw e;
            }
        });
    }

    /** Only the first call counts. */
    @Override
    public void accept(EOTransaction.Outcome outcome) {
        requireNonNull(outcome);
        if (hasEnded.getAndSet(true)) {
            return;
        }
        JoinedTransaction.End end = switch (store.leave(outcome)) {
            case COMMITTED -> JoinedTransaction.End.COMMITTED;
            case ROLLED_BACK -> JoinedTransaction.End.ROLLED_BACK;
            case UNKNOWN -> JoinedTransaction.End.UNKNOWN;
        };
        context.end(end);
    }
}
