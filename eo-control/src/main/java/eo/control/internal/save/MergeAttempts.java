package eo.control.internal.save;

import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EOGenericRecord;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOPropertyDescription;
import eo.control.EOSnapshot;
import eo.control.internal.edit.RuleEffects;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ResolvedConflict;
import eo.control.internal.row.Conflicts;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The conflicts that one save has resolved so far. Each attempt starts from the user's edits, and applies them all. */
public final class MergeAttempts {
    private static final int MAX_ATTEMPTS = 50;

    private final ObjectGraph graph;
    private final Map<EOGenericRecord, ResolvedConflict> resolved = new LinkedHashMap<>();
    /** Their conflicts, each from the baseline that the user saw. */
    private final Map<EOGenericRecord, EOConflict> found = new HashMap<>();

    private int attempts;

    public MergeAttempts(ObjectGraph graph) {
        this.graph = graph;
    }

    public Set<EOGenericRecord> objects() {
        return resolved.keySet();
    }

    /** The stored row that the object's conflict was resolved against, if it had one. */
    public @Nullable EOSnapshot baselineOf(EOGenericRecord object) {
        ResolvedConflict merge = resolved.get(object);
        return merge == null ? null : merge.baseline();
    }

    /** The object is saved as this row. Its thread has not seen what the merge has brought in, apart from what it set itself. */
    void noteUnseen(EOGenericRecord object, EOSnapshot row) {
        EOConflict conflict = found.isEmpty() ? null : found.get(object);
        if (conflict != null && conflict.ours().isPresent() && conflict.stored().isPresent()) {
            List<EOPropertyDescription> theirs =
                    RowEdits.differences(entityOf(object), slotsOf(conflict.baseline()), slotsOf(row));
            theirs.removeAll(Conflicts.edited(conflict));
            theirs.removeIf(property -> !row.agreesWith(conflict.stored().orElseThrow(), property));
            graph.ownWrites.noteUnseen(object, conflict.baseline(), row, theirs);
        }
    }

    /** Runs a save until it succeeds, or a conflict stands. A failure leaves the context as it was. */
    public void run(Runnable steps) {
        while (true) {
            try {
                graph.editor.atomically(() -> {
                    RuleEffects.takeBack(graph);
                    resolved.values().forEach(ResolvedConflict::apply);
                    steps.run();
                });
                return;
            } catch (EOOptimisticLockException e) {
                graph.family.coordinator.stack.counts().conflicts.increment();
                // With a cause, the store has refused the write and cannot show the other side's row.
                if (graph.mergePolicy() == EOMergePolicy.ERROR || e.getCause() != null) {
                    throw e;
                }
                // The policy judges the user's own edits.
                graph.editor.tentatively(() -> {
                    RuleEffects.takeBack(graph);
                    resolve(e);
                });
            } catch (EOConstraintException e) {
                if (!mayTryAgain() || !JoinRows.findMadeElsewhere(graph)) {
                    throw e;
                }
            }
            if (attempts > 1) {
                Retry.pause(attempts);
            }
        }
    }

    private boolean mayTryAgain() {
        return graph.mergePolicy() != EOMergePolicy.ERROR && ++attempts < MAX_ATTEMPTS;
    }

    private void resolve(EOOptimisticLockException failure) {
        boolean all = mayTryAgain();

        List<EOConflict> conflicts = new ArrayList<>();
        for (EOConflict reported : failure.conflicts()) {
            EOGenericRecord object = graph.identities.get(reported.globalID());
            if (object == null || Records.baselineOf(object) == null) {
                throw failure;
            }
            EOSnapshot stored = reported.stored().orElse(null);
            // It also sees a delete that a rule has made of them.
            EOConflict conflict = !hasUnsavedChanges(object) && !graph.restatements.has(object)
                    ? reported
                    : reported.ours().isEmpty()
                            ? new EOConflict(requireNonNull(Records.baselineOf(object)), null, stored)
                            : ResolvedConflict.conflictOf(object, stored);
            conflicts.add(conflict);
            ResolvedConflict merge = all ? ResolvedConflict.of(object, conflict) : null;
            if (merge == null) {
                all = false;
            } else {
                resolved.put(object, merge);
                found.put(object, conflict);
            }
        }
        if (!all) {
            throw new EOOptimisticLockException(conflicts);
        }
    }
}
