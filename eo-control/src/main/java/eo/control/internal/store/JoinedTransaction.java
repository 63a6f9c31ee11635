package eo.control.internal.store;

import eo.control.EOCooperatingObjectStore;
import eo.control.EOException;
import eo.control.EOUsageException;
import eo.control.internal.report.SaveCounts;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that somebody else has begun, and will end. It outlasts the context's holds. Its owner calls {@link #end} on any
 * thread and without the lock, but commits only after the context's last write.
 */
public final class JoinedTransaction extends OpenTransaction {
    /** What the owner asks of a context. */
    public record Terms(boolean isReadOnly, Function<EOException, RuntimeException> errors) {}

    /** How it has ended. */
    public enum End {
        COMMITTED,
        ROLLED_BACK,
        UNKNOWN
    }

    public final Terms terms;
    private final SaveCounts counts;
    private final Thread joiner = Thread.currentThread();
    private final Runnable afterEnd;

    /** Whether a read may be older than it seems, and the store can be asked for the newest. Set before the context joins. */
    public boolean showsOldRows;

    private int saves;

    private volatile @Nullable End end;
    private volatile boolean wasEndedElsewhere;

    JoinedTransaction(
            EOCooperatingObjectStore store,
            EOCooperatingObjectStore view,
            Object author,
            Terms terms,
            SaveCounts counts,
            Runnable afterEnd) {
        super(store, view, author);
        this.terms = terms;
        this.counts = counts;
        this.afterEnd = afterEnd;
    }

    /** Call it once, after the store has emptied its cache. */
    public void end(End how) {
        if (how != End.ROLLED_BACK) {
            announce();
        }
        if (how == End.COMMITTED) {
            counts.saves.add(saves);
        }
        wasEndedElsewhere = joiner != Thread.currentThread();
        end = how;
        afterEnd.run();
    }

    @Override
    void countSave() {
        saves++;
    }

    boolean hasEnded() {
        return end != null;
    }

    boolean hasCommitted() {
        return end == End.COMMITTED;
    }

    /** A manager may roll back at a timeout. The context's user then goes on, unaware that a save would commit by itself. */
    boolean mayHaveEndedUnnoticed() {
        return hasEnded() && !hasCommitted() && wasEndedElsewhere;
    }

    @Override
    void checkOpen() {
        if (hasEnded()) {
            throw new EOUsageException("The transaction that this context had joined "
                    + (hasCommitted() ? "has been committed" : "has ended without a commit")
                    + " meanwhile. Call revert() to go on without it.");
        }
    }
}
