package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The conflicts that one save has resolved so far. Each attempt starts from the user's edits, and applies them all. */
final class Merges {
    private static final int MAX_ATTEMPTS = 50;

    private final ObjectGraph graph;
    private final Map<EOGenericRecord, Merge> resolved = new LinkedHashMap<>();
    private int attempts;

    Merges(ObjectGraph graph) {
        this.graph = graph;
    }

    Set<EOGenericRecord> objects() {
        return resolved.keySet();
    }

    /** Runs a save until it succeeds, or a conflict stands. A failure leaves the context as it was. */
    void run(Runnable steps) {
        while (true) {
            try {
                graph.editor.atomically(() -> {
                    resolved.values().forEach(Merge::apply);
                    steps.run();
                });
                return;
            } catch (EOOptimisticLockException e) {
                graph.family.coordinator.counts.conflicts.increment();
                resolve(e);
            } catch (EOConstraintException e) {
                if (!mayTryAgain() || !findLinksMadeElsewhere()) {
                    throw e;
                }
            }
            if (attempts > 1) {
                Retry.pause(attempts);
            }
        }
    }

    private boolean mayTryAgain() {
        return graph.mergePolicy != EOMergePolicy.ERROR && ++attempts < MAX_ATTEMPTS;
    }

    private void resolve(EOOptimisticLockException failure) {
        boolean all = mayTryAgain();
        if (attempts == 0) {
            throw failure;
        }
        List<EOConflict> conflicts = new ArrayList<>();
        for (EOConflict found : failure.conflicts()) {
            EOGenericRecord object = graph.identities.get(found.globalID());
            if (object == null || object.baseline() == null) {
                throw failure;
            }
            EOConflict conflict = object.hasUnsavedChanges()
                    ? Merge.conflictOf(object, found.stored().orElse(null))
                    : found;
            conflicts.add(conflict);
            Merge merge = all ? Merge.of(object, conflict) : null;
            if (merge == null) {
                all = false;
            } else {
                resolved.put(object, merge);
            }
        }
        if (!all) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    /** Loads the stored twins of new join rows, so that the next attempt drops ours. */
    private boolean findLinksMadeElsewhere() {
        Map<EOClassDescription, List<EOGlobalID>> links = new HashMap<>();
        for (EOGenericRecord join : graph.changes.all()) {
            EOClassDescription entity = join.entity();
            EOGlobalID id = join.state() == State.INSERTED && entity.isJoin()
                    ? EOGlobalID.from(entity.rootName(), entity.primaryKeyAttributes(), requireNonNull(join.edits()))
                    : null;
            EOGenericRecord known = id == null ? null : graph.identities.get(id);
            if (id != null && (known == null || known.isFault())) {
                links.computeIfAbsent(entity, unused -> new ArrayList<>()).add(id);
            }
        }
        List<EOGenericRecord> twins = new ArrayList<>();
        links.forEach((entity, ids) -> twins.addAll(graph.loader.objectsFor(graph.source.rows(entity, ids))));
        twins.forEach(twin -> OneToMany.relink(twin, null, twin.values()));
        return !twins.isEmpty();
    }
}
