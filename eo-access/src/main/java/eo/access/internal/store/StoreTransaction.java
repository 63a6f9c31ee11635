package eo.access.internal.store;

import static java.util.Objects.requireNonNull;

import eo.access.EOEntity;
import eo.access.EOTransaction;
import eo.access.internal.cascade.SideEffects;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.ChannelConnection;
import eo.access.internal.jdbc.JdbcTransaction;
import eo.access.internal.jdbc.ProcedureCall;
import eo.access.internal.keys.KeyBlocks;
import eo.access.internal.sync.Announcements;
import eo.access.internal.sync.OtherProcesses;
import eo.access.internal.write.BulkWriter;
import eo.access.internal.write.WriteChannel;
import eo.control.EOBulkChange;
import eo.control.EOException;
import eo.control.EOGlobalID;
import eo.control.EOSideEffect;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.control.internal.lock.ObjectStoreLock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The connection that a store writes through, and what it has to do when that commits or rolls back. Mostly a
 * transaction lasts for one save. In a store that stands for a context's transaction it lasts until that context ends
 * it, or its owner does, and each save is a savepoint in it. Guarded by the store's lock, or by that context's. An owner
 * calls {@link #leave} without either, but commits only after the context's last write.
 */
public final class StoreTransaction {
    /** Users never get it, so it needs no lock of its own. */
    final WriteChannel channel;

    final Announcements announcements;

    private final Database database;
    private final ChannelConnection connection;
    private final boolean isContexts;

    private final StaleRows stale = new StaleRows();

    /** Those of the last save or bulk change. */
    List<EOSideEffect> sideEffects = List.of();

    // Only for a context's transaction.
    private final KeyBlocks.@Nullable Provisional keys;
    private @Nullable EOTransaction owner;
    private boolean wroteUnannounced;
    private int keptSaves;

    /** Whether a return to an earlier savepoint has undone a save that the context takes for written. */
    private boolean lostKeptSave;

    /** The count of rollbacks when other processes were told of unannounced writes. Another may take that message back. */
    private int toldOthersAt = -1;

    private JdbcTransaction.@Nullable Mark beforeSave;
    private JdbcTransaction.@Nullable Mark beforeKeys;

    StoreTransaction(Database database, ObjectStoreLock store, boolean isContexts) {
        this.database = database;
        this.isContexts = isContexts;
        OtherProcesses others = database.otherProcesses;
        this.announcements = others == null ? Announcements.NONE : others.newAnnouncements();
        this.keys = isContexts ? new KeyBlocks.Provisional() : null;
        this.connection = new ChannelConnection(database.connections, store);
        this.channel = new WriteChannel(database.queries, database.tables, connection);
    }

    void join(EOTransaction callers) {
        connection.join(callers);
        owner = callers;
    }

    boolean isJoined() {
        return owner != null;
    }

    /** The owner has ended the transaction. Returns the outcome as far as it can be believed. */
    EOTransaction.Outcome leave(EOTransaction.Outcome told) {
        BorrowedConnection link = requireNonNull(connection.transaction());
        boolean isWhole = !lostKeptSave && !link.transaction.isKnownToBeUndone();
        EOTransaction.Outcome outcome =
                told == EOTransaction.Outcome.COMMITTED && !isWhole ? EOTransaction.Outcome.UNKNOWN : told;
        if (outcome != told) {
            BorrowedConnection.LOG.error(
                    "A transaction was committed after a failure had undone its work, so none of the"
                            + " context's saves counts as stored. Call saveChanges last before a commit: it throws in this case.");
        }
        if (outcome != EOTransaction.Outcome.ROLLED_BACK) {
            announcements.afterCommit(link, outcome == EOTransaction.Outcome.UNKNOWN);
        }
        link.close();
        if (outcome == EOTransaction.Outcome.COMMITTED) {
            requireNonNull(keys).share(link);
        }
        if (outcome != EOTransaction.Outcome.ROLLED_BACK) {
            stale.evictFrom(database.cache);
        }
        return outcome;
    }

    int keptSaves() {
        return keptSaves;
    }

    /** A user has gone back to a savepoint, which was set after so many saves. */
    void noteReturnTo(int savesBefore) {
        lostKeptSave |= keptSaves > savesBefore;
    }

    /** The error as the owner wants it thrown. */
    RuntimeException translated(EOException error) {
        return owner == null ? error : owner.translate(error);
    }

    boolean isLost() {
        BorrowedConnection link = connection.transaction();
        return link != null && link.transaction.isLost();
    }

    /** The connection of a context's transaction. One that the database has dropped starts afresh, if it had written nothing. */
    BorrowedConnection link() {
        BorrowedConnection link = connection.transaction();
        if (lostKeptSave) {
            throw new EOUsageException("A rollback in SQL of your own has undone what this context had written. "
                    + (owner != null ? "Roll the whole transaction back" : "Call revert()")
                    + ", and do the work again.");
        } else if (link != null && !link.transaction.isLost()) {
            return link;
        } else if (owner != null) {
            throw new EOUsageException("An earlier statement has failed, and the database has undone the whole"
                    + " transaction that this context has joined. Roll it back, and do the work again.");
        } else if (wroteUnannounced || keptSaves > 0) {
            throw new EOUsageException("The transaction has failed, and "
                    + (keptSaves > 0 ? "what was flushed" : "the SQL that ran")
                    + " in it is undone. Call revert(), and do the work again.");
        }
        beforeKeys = null;
        connection.rollback();
        return connection.beginOpen();
    }

    /** The channel, with a context's transaction open on it. */
    WriteChannel opened() {
        if (isContexts) {
            link();
        }
        return channel;
    }

    /** Notes SQL that may have changed any row. */
    void noteOwnWrite() {
        wroteUnannounced = true;
        stale.noteAll();
    }

    /** An owner may commit without another save, which would otherwise tell other processes of such SQL. */
    void announceOwnWrite() {
        if (owner != null
                && announcements.reachAnyone()
                && toldOthersAt != link().transaction.rollbacks()) {
            announcements.ofAnyChange(link());
            toldOthersAt = link().transaction.rollbacks();
        }
    }

    boolean wroteUnannounced() {
        return wroteUnannounced;
    }

    List<?> newKeys(EOEntity root, int count) {
        if (keys == null || (connection.transaction() == null && keptSaves == 0)) {
            return database.keys.next(root, count, connection.store);
        }
        BorrowedConnection link = link();
        return database.keys.nextBeside(link, keys, root, count, connection.store, () -> {
            beforeKeys = beforeKeys != null ? beforeKeys : link.transaction.savepoint();
        });
    }

    void beginSave() {
        if (isContexts) {
            beforeSave = link().transaction.savepoint();
            link().transaction.takeTurn();
        } else {
            connection.beginWriting();
        }
    }

    void evictAtCommit(List<EOGlobalID> ids, List<EOSideEffect> effects) {
        stale.noteSave(ids, effects);
    }

    /** Undoes one attempt at a save, and keeps its keys for the next. */
    void undoAttempt() {
        rollBackTo(beforeSave);
    }

    public void undoSave() {
        // Undoing the reservation too frees the key table's row for other contexts.
        rollBackTo(beforeKeys != null ? beforeKeys : beforeSave);
        beforeKeys = null;
    }

    private void rollBackTo(JdbcTransaction.@Nullable Mark savepoint) {
        BorrowedConnection link = connection.transaction();
        if (!isContexts) {
            connection.rollback();
        } else if (link != null && savepoint != null) {
            link.transaction.rollBackTo(savepoint);
            link.transaction.endTurn();
        }
        beforeSave = null;
    }

    /** The save stays in the transaction, which goes on. Never fails. */
    public void keepSave() {
        JdbcTransaction.Mark first = beforeKeys != null ? beforeKeys : beforeSave;
        BorrowedConnection link = connection.transaction();
        if (first != null && link != null) {
            keptSaves++;
            link.transaction.releaseOrLose(first);
            link.transaction.endTurn();
            stale.keepSave();
        }
        beforeSave = null;
        beforeKeys = null;
    }

    public void commitSave() {
        BorrowedConnection link = connection.transaction();
        try {
            commit();
            if (keys != null) {
                keys.share(link);
            }
        } finally {
            // Also after a failure, which may have come after the commit took effect.
            stale.evictFrom(database.cache);
            beforeSave = null;
            beforeKeys = null;
        }
    }

    /** The messages are handed over while the connection is still lent, by which a closing stack knows to wait for them. */
    private void commit() {
        BorrowedConnection link = requireNonNull(connection.transaction());
        try {
            link.transaction.commit();
            announcements.afterCommit(link, false);
        } catch (EOUnknownOutcomeException e) {
            announcements.afterCommit(link, true);
            throw e;
        } finally {
            connection.rollback();
        }
    }

    /** Runs a change by qualifier, and commits it unless the transaction is a context's. */
    public int changeRows(EOBulkChange change) {
        BulkWriter writer = new BulkWriter(opened(), change);
        sideEffects = List.of();
        if (isContexts) {
            try {
                int count = link().transaction.withSavepoint(() -> write(writer, change));
                noteOwnWrite();
                announceOwnWrite();
                return count;
            } catch (EOException e) {
                throw writer.afterRollback(e);
            }
        }
        connection.beginWriting();
        try {
            int count = write(writer, change);
            if (count > 0) {
                announcements.ofBulkChange(requireNonNull(connection.transaction()), change);
                announcements.ofSideEffects(requireNonNull(connection.transaction()), sideEffects);
            }
            commit();
            return count;
        } catch (EOException e) {
            connection.rollback();
            throw writer.afterRollback(e);
        } finally {
            connection.rollback();
            database.cache.clear();
        }
    }

    /** Calls a stored procedure, and commits unless the transaction is a context's. */
    public ProcedureCall.Result call(ProcedureCall call, boolean mayWrite) {
        Dialect dialect = database.connections.dialect;
        if (isContexts) {
            try {
                if (mayWrite) {
                    announceOwnWrite();
                    noteOwnWrite();
                }
                return link().transaction.withSavepoint(() -> call.run(link(), dialect));
            } catch (EOException e) {
                throw translated(e);
            }
        } else if (!mayWrite) {
            return connection.run(link -> call.run(link, dialect));
        }
        connection.beginWriting();
        try {
            BorrowedConnection link = requireNonNull(connection.transaction());
            ProcedureCall.Result result = call.run(link, dialect);
            announcements.ofAnyChange(link);
            commit();
            return result;
        } finally {
            connection.rollback();
            database.cache.clear();
        }
    }

    private int write(BulkWriter writer, EOBulkChange change) {
        int count = writer.write();
        sideEffects = count == 0
                ? List.of()
                : SideEffects.ofBulkChange(database.rules, channel, change).toAnnounce();
        return count;
    }

    /** Undoes what is not committed. Never fails. */
    public void close() {
        connection.rollback();
    }
}
