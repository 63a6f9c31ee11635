package eo.control.internal.save;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.report.ErrorAccess.ERRORS;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.stateOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.feed.Notice;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.Unset;
import eo.control.internal.report.SaveEvent;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.store.CoordinatorSource;
import eo.control.internal.store.StoreCommit;
import java.util.List;

/** The second half of a root context's save: its rows go to their stores. {@link #store} lists the steps. */
public final class SaveToStores {
    private static final int KEY_ATTEMPTS = 3;

    private final ObjectGraph graph;
    private final CoordinatorSource stores;
    private final SaveOutcome outcome;
    private final List<EOGenericRecord> changed;

    /** If not, the rows stay in transactions that a later save or their owners end. */
    private final boolean commits;

    public SaveToStores(ObjectGraph graph, SaveOutcome outcome, boolean commits) {
        this.commits = commits;
        this.graph = graph;
        this.stores = graph.root();
        this.outcome = outcome;
        this.changed = graph.changes.toSave();
    }

    public void run() {
        if (changed.isEmpty() && !stores.hasTransactions()) {
            return;
        }
        if (!commits) {
            changed.stream().map(Records::entityOf).distinct().forEach(stores::openToKeep);
        }
        if (!commits || graph.family.hasFlushed()) {
            outcome.waitForCommit();
        }
        try {
            changed.forEach(this::checkNotStoredAlready);
            SaveEvent.around(changed.size(), () -> stores.withCoordinator(this::storeWithFreeKeys));
        } catch (EOConstraintException e) {
            throw missedRows(e) ? ERRORS.afterMissedRows(e) : e;
        }
        if (commits) {
            graph.family.coordinator.stack.counts().saves.increment();
        }
        for (EOGenericRecord object : changed) {
            // What is still marked as deleted was never stored.
            if (stateOf(object) == ObjectState.DELETED) {
                outcome.markSaved(object, null);
            }
        }
    }

    private void store(RowAssembly assembly) {
        StoreCommit<EOGenericRecord> rows = assembleRows(assembly);
        try {
            rows.perform();
            noteNewKeys(rows);
            if (commits) {
                rows.commit();
            } else {
                rows.keep();
            }
        } finally {
            takeInOutcome(rows);
        }
    }

    /** Another program may have stored a row under a key that we had reserved. That is not the user's fault. */
    private void storeWithFreeKeys() {
        for (int attempt = 1; ; attempt++) {
            RowAssembly assembly = new RowAssembly(changed, stores::newPrimaryKeys);
            try {
                store(assembly);
                return;
            } catch (EOConstraintException e) {
                if (attempt == KEY_ATTEMPTS
                        || assembly.generatedIDs().entrySet().stream()
                                .allMatch(ids -> stores.rows(ids.getKey(), ids.getValue())
                                        .isEmpty())) {
                    throw e;
                }
            }
        }
    }

    /** Fills in keys, foreign keys and versions, and changes no object. */
    private StoreCommit<EOGenericRecord> assembleRows(RowAssembly assembly) {
        StoreCommit<EOGenericRecord> rows = stores.newCommit(Unset::is);
        assembly.assemble(rows::add);
        return rows;
    }

    private void noteNewKeys(StoreCommit<EOGenericRecord> rows) {
        if (outcome.observer != SaveOutcome.Observer.NONE) {
            rows.uncommitted().forEach(part -> part.forEachInsert(outcome.observer::performed));
        }
    }

    /** What is committed is marked as saved, even if another store has failed. New objects that are in doubt keep their keys. */
    private void takeInOutcome(StoreCommit<EOGenericRecord> rows) {
        for (StoreCommit.Part<EOGenericRecord> part : rows.committed()) {
            List<EORowChange> changes = part.changes();
            for (int i = 0; i < changes.size(); i++) {
                EORowChange change = changes.get(i);
                outcome.markSaved(part.sourceOf(i), change instanceof EORowChange.Delete ? null : change.row());
            }
            outcome.outdate(part.twins(), changes);
            if (!part.further().isEmpty()) {
                outcome.outdate(Notice.forRows(part.further()), part.further());
                outcome.outdate(Notice.forTwins(part.further()), part.further());
            }
        }
        rows.committed().forEach(part -> outcome.noteSideEffects(part.sideEffects()));
        if (commits && outcome.waitsForCommit() && !rows.committed().isEmpty()) {
            outcome.committed(store -> rows.committed().stream().anyMatch(part -> part.store.equals(store)));
        }
        if (rows.isInDoubt()) {
            rows.uncommitted().forEach(part -> part.forEachInsert(SaveOutcome::keepKey));
        }
    }

    /** A new object has an identity key only after a commit that was in doubt. No constraint would stop a second copy. */
    private void checkNotStoredAlready(EOGenericRecord object) {
        EOClassDescription entity = entityOf(object);
        EOGlobalID kept = stateOf(object) == ObjectState.INSERTED && Entities.isKeyedByInsertion(entity)
                ? GlobalIDs.inRow(rootNameOf(entity), entity.primaryKeyAttributes(), requireNonNull(editsOf(object)))
                : null;
        if (kept != null && !entity.hasPrimaryKey()) {
            throw new EOConstraintException(
                    object
                            + " may be stored already: its commit was in doubt, and it has no key to look for. Call revert().",
                    null,
                    null);
        } else if (kept != null && stores.reread(entity, kept) != null) {
            throw new EOConstraintException(
                    object + " is stored already, as " + kept
                            + ": the commit that was in doubt took effect. Call revert().",
                    null,
                    null);
        }
    }

    private boolean missedRows(EOConstraintException failure) {
        try {
            return new Ownership(graph).missedRows(changed);
        } catch (EOException unreadable) {
            failure.addSuppressed(unreadable);
            return false;
        }
    }
}
