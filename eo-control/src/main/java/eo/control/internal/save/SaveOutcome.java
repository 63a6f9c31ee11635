package eo.control.internal.save;

import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOGenericRecord;
import eo.control.EOOptimisticLockException;
import eo.control.EOPartialSaveException;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUnknownOutcomeException;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.graph.Lifecycle;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.Uncommitted;
import eo.control.internal.graph.Unset;
import eo.control.internal.report.AfterTheFact;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Brings a context in line with what became of its save: which objects are stored, and what a failure says of the others. */
public final class SaveOutcome {
    /** The writer follows each row, in order to report to the context that sent it. */
    public interface Observer {
        Observer NONE = new Observer() {};

        /** A new row has its key, and is not committed yet. */
        default void performed(EOGenericRecord object, EOSnapshot row) {}

        /** With null, the row is deleted. */
        default void committed(EOGenericRecord object, @Nullable EOSnapshot row) {}

        default void caused(List<EOSideEffect> effects) {}
    }

    final Observer observer;
    private final ObjectGraph graph;
    private final MergeAttempts merges;

    /** The hooks to run once everything is committed. */
    private final List<Runnable> afterwards = new ArrayList<>();

    /** Set if the save is not the whole of its transaction. Users then hear of all its saves together. */
    private @Nullable Uncommitted uncommitted;

    public SaveOutcome(ObjectGraph graph, MergeAttempts merges, Observer observer) {
        this.graph = graph;
        this.merges = merges;
        this.observer = observer;
    }

    /** Runs the steps of a user's save. If they fail, it gets the context ready for a retry, and tells the delegate. */
    public void guard(Runnable steps) {
        graph.events.flush();
        try {
            graph.whileSaving(steps);
        } catch (RuntimeException e) {
            prepareForRetry(graph, e);
            // Some stores may have committed.
            runHooks();
            graph.events.saveFailed(e);
            throw e;
        }
    }

    void waitForCommit() {
        uncommitted = graph.family.participation().uncommitted;
    }

    boolean waitsForCommit() {
        return uncommitted != null;
    }

    /** These stores have committed this save, and any before it. */
    void committed(Predicate<EOCooperatingObjectStore> stores) {
        if (uncommitted != null) {
            afterwards.add(uncommitted.commit(stores));
        }
    }

    void runHooks() {
        afterwards.forEach(Runnable::run);
    }

    /** The parent store has the object as this row, or for null, has it no longer. */
    void markSaved(EOGenericRecord object, @Nullable EOSnapshot row) {
        graph.editor.keepChanges();
        if (graph.parent == null && hasUnsavedChanges(object)) {
            if (uncommitted == null) {
                afterCommit(object, row, afterwards);
            } else if (row != null || baselineOf(object) != null) {
                uncommitted.note(object, row == null);
            }
        }
        observer.committed(object, row);
        EOSnapshot former = baselineOf(object);
        @Nullable Object[] sent = valuesOf(object);
        Lifecycle.markSaved(object, row);
        if (row != null) {
            merges.noteUnseen(object, row);
        }
        if (row != null && sent != null && graph.parent == null) {
            graph.freshness.stored(object, former, sent, row);
        }
    }

    /** Adds the hook for an object that still has its old baseline, and is now stored as this row. */
    public static void afterCommit(EOGenericRecord object, @Nullable EOSnapshot row, List<Runnable> hooks) {
        if (SaveHooks.AFTER.existFor(object) && (row != null || baselineOf(object) != null)) {
            Runnable hook = row == null
                    ? object::didDelete
                    : baselineOf(object) == null ? object::didInsert : object::didUpdate;
            hooks.add(() -> AfterTheFact.run(object, hook));
        }
    }

    /** Keeps the key of a new object that is still unsaved: saved rows may point at it, or it may be saved itself. */
    public static void keepKey(EOGenericRecord object, EOSnapshot row) {
        ObjectGraph graph = graphOf(object);
        for (EOAttributeDescription key : entityOf(object).primaryKeyAttributes()) {
            if (key.isGenerated() || Unset.takesDefault(object, key)) {
                graph.editor.setAttribute(object, key, slotsOf(row)[key.index()]);
            }
        }
        graph.editor.keepChanges();
    }

    /** Our own save has changed what other objects of this context show, such as those of twins. */
    void outdate(Collection<Notice> notices, List<EORowChange> changes) {
        if (!notices.isEmpty()) {
            graph.freshness.afterOwnWrite(notices, OwnWrite.ofRows(changes));
        }
    }

    void noteSideEffects(List<EOSideEffect> effects) {
        if (observer == Observer.NONE) {
            graph.freshness.afterSideEffects(effects);
        } else {
            // This context only stands in for another, and its objects must keep their rows until those are reported.
            observer.caused(effects);
        }
    }

    public static void prepareForRetry(ObjectGraph graph, RuntimeException failure) {
        if (failure instanceof EOOptimisticLockException conflicts) {
            for (EOConflict conflict : conflicts.conflicts()) {
                EOGenericRecord object = graph.identities.get(conflict.globalID());
                if (object != null) {
                    graph.freshness.conflicted(object, conflict);
                }
            }
        } else if (failure instanceof EOConstraintException) {
            // Rows that we have not seen may point at what we delete.
            graph.changes.all().stream().filter(object -> !isLive(object)).forEach(graph.freshness::suspectLists);
        } else if (failure instanceof EOUnknownOutcomeException || failure instanceof EOPartialSaveException) {
            graph.undo.clear();
            graph.freshness.defer(Notice.EVERYTHING);
        }
    }
}
