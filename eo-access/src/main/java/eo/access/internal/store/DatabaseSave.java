package eo.access.internal.store;

import static eo.access.internal.model.Mappings.lineageOf;
import static java.util.Objects.requireNonNull;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.cascade.HiddenDeletes;
import eo.access.internal.cascade.SideEffects;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.model.RowIDs;
import eo.access.internal.write.HierarchyWrites;
import eo.access.internal.write.Precautions;
import eo.access.internal.write.RowChecks;
import eo.access.internal.write.RowWrite;
import eo.access.internal.write.RowWriter;
import eo.access.internal.write.TablesWithoutRollback;
import eo.access.internal.write.UnsetColumns;
import eo.access.internal.write.WriteChannel;
import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOOptimisticLockException;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One database's share of one save, up to the commit. Guarded by the store's lock. */
final class DatabaseSave {
    /** A check that fails without a conflict is made again, carefully. A row would have to change and change back each time. */
    private static final int WRITE_ATTEMPTS = 10;

    private final Database database;
    private final StoreTransaction transaction;
    private final WriteChannel channel;
    private final List<EORowChange> changes;
    private final UnsetColumns unset;
    private final Precautions precautions = new Precautions();

    /** What delete rules do to the rows that restrictions hide, as the last attempt found them. */
    private List<EORowChange> further = List.of();

    DatabaseSave(Database database, StoreTransaction transaction, List<EORowChange> changes, UnsetColumns unset) {
        this.unset = unset;
        this.database = database;
        this.transaction = transaction;
        this.channel = transaction.channel;
        this.changes = changes;
    }

    /** Returns the rows that are stored other than as given. The caller then commits, or after a failure rolls back. */
    Map<EOGlobalID, EOSnapshot> run() {
        transaction.sideEffects = List.of();
        if (changes.isEmpty() && transaction.isJoined()) {
            transaction.link().transaction.checkWhole();
            return Map.of();
        }
        List<RowWrite> writes = splitByTable();
        List<RowWrite> plan = order(writes);
        try {
            for (int attempt = 1; ; attempt++) {
                Map<EOGlobalID, EOSnapshot> stored = attempt(writes, plan, attempt);
                if (stored != null) {
                    return stored;
                }
            }
        } catch (EOConstraintException e) {
            database.keys.forgetBlocks(changes.stream()
                    .filter(EORowChange.Insert.class::isInstance)
                    .map(change -> lineageOf((EOEntity) change.row().classDescription())
                            .root())
                    .collect(Collectors.toSet()));
            throw e;
        }
    }

    /** Returns null if another is worth making. */
    private @Nullable Map<EOGlobalID, EOSnapshot> attempt(List<RowWrite> writes, List<RowWrite> plan, int number) {
        RowWriter writer = begin();
        try {
            List<RowWrite> all = addHiddenRows(writes, plan);
            TablesWithoutRollback.checkSave(all, channel);
            if (writer.writeAndCheck(all)) {
                Map<EOGlobalID, EOSnapshot> stored = readBack(writer);
                if (stored == null) {
                    transaction.undoAttempt();
                } else {
                    announce(stored, SideEffects.ofSave(database.rules, channel, all, stored));
                }
                return stored;
            }
        } catch (EODatabaseException e) {
            if (transaction.isJoined() && channel.dialect.is(e, Failure.SERIALIZATION)) {
                narrowDown(writer.objectsBeingChecked(), e);
            } else if (number == WRITE_ATTEMPTS || !channel.dialect.is(e, Failure.STALE_STATEMENT)) {
                throw e;
            }
            transaction.undoAttempt();
            return null;
        } catch (EOConstraintException e) {
            transaction.undoAttempt();
            throw writer.explain(e);
        }
        undoAndFindConflicts(writer, number);
        return null;
    }

    /**
     * At the owner's isolation the database itself refuses a row that has changed, and does not show how. So the baseline stands in
     * for the stored row, and the cause tells merge policies to stay out. Returns only if another attempt can tell which row it is.
     */
    private void narrowDown(Set<EOGlobalID> suspects, EODatabaseException refusal) {
        if (suspects.isEmpty()) {
            throw refusal;
        } else if (suspects.size() > 1 && !precautions.writesOneByOne && !transaction.isLost()) {
            precautions.writesOneByOne = true;
            return;
        }
        EOOptimisticLockException conflict = new EOOptimisticLockException(changes.stream()
                .filter(change -> suspects.contains(change.globalID()))
                .map(change -> change instanceof EORowChange.Update update
                        ? new EOConflict(update.baseline(), update.row(), update.baseline())
                        : new EOConflict(change.row(), null, change.row()))
                .toList());
        conflict.initCause(refusal);
        throw conflict;
    }

    List<EORowChange> furtherChanges() {
        return further;
    }

    private List<RowWrite> splitByTable() {
        List<RowWrite> writes = HierarchyWrites.split(changes, RowWrite::of);
        if (database.hasSharedTables) {
            RowChecks.checkEachRowOnce(writes);
        }
        return writes;
    }

    private List<RowWrite> order(List<RowWrite> writes) {
        return database.saveOrder.plan(writes, channel.dialect.known::matchesOtherSpellings);
    }

    private RowWriter begin() {
        transaction.beginSave();
        return new RowWriter(channel, unset, precautions);
    }

    /** Those are locked as they are found, and have no baseline to be checked against. */
    private List<RowWrite> addHiddenRows(List<RowWrite> writes, List<RowWrite> plan) {
        further = database.hasHierarchies ? HiddenDeletes.of(changes, writes, channel) : List.of();
        if (further.isEmpty()) {
            return plan;
        }
        List<RowWrite> all = new ArrayList<>(writes);
        all.addAll(HierarchyWrites.split(further, change -> new RowWrite(change, false)));
        return order(all);
    }

    private @Nullable Map<EOGlobalID, EOSnapshot> readBack(RowWriter writer) {
        Map<EOGlobalID, EOSnapshot> byTable = writer.readBack();
        return database.hasHierarchies && byTable != null
                ? HierarchyWrites.withDerivedValues(changes, HierarchyWrites.joined(changes, byTable), channel)
                : byTable;
    }

    /** Tells the cache and other processes. Neither acts on it before the commit. */
    private void announce(Map<EOGlobalID, EOSnapshot> stored, SideEffects effects) {
        transaction.sideEffects = effects.isEmpty() ? List.of() : effects.toAnnounce();
        List<EORowChange> all = further.isEmpty()
                ? changes
                : Stream.concat(changes.stream(), further.stream()).toList();
        if (database.cache.isOn()) {
            transaction.evictAtCommit(RowIDs.underEachEntity(all), effects.isEmpty() ? List.of() : effects.all());
        }
        BorrowedConnection link = requireNonNull(channel.connection.transaction());
        if (transaction.wroteUnannounced()) {
            transaction.announcements.ofAnyChange(link);
        } else if (!all.isEmpty()) {
            transaction.announcements.ofSave(link, all, stored);
            transaction.announcements.ofSideEffects(link, transaction.sideEffects);
        }
    }

    /** Returns only if there are none, and another attempt is worth making. */
    private void undoAndFindConflicts(RowWriter writer, int attempt) {
        transaction.undoAttempt();
        List<EOConflict> conflicts = new RowChecks(channel).conflicts(changes);
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        } else if (attempt == WRITE_ATTEMPTS) {
            throw new EOModelException("Nothing was saved: rows fail their check during the save, and pass it"
                    + " afterwards. A trigger or a cascade in the database may be changing "
                    + writer.failedRows() + ", which this save changes too.");
        }
        precautions.locksRows = true;
    }
}
