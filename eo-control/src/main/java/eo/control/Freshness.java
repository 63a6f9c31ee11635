package eo.control;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides what one context has to read again, and when. Notices wait here until the next outermost lock. */
final class Freshness {
    /** Beyond this, reading everything again is cheaper than keeping count. */
    private static final int MAX_WAITING = 1 << 14;

    private final ObjectGraph graph;

    /** Objects whose baseline is known to be old. Each becomes a fault once it is clean and may change. */
    private @Nullable Set<EOGenericRecord> stale;

    /** What has changed in this context, for its children. */
    private Set<Notice> outbox = Set.of();

    /** What this context has learnt during the hold. */
    private @Nullable Set<Notice> deferred;

    /** Spares the look at lists for each loaded row, in the many contexts that have none. */
    private boolean anyListLoaded;

    Freshness(ObjectGraph graph) {
        this.graph = graph;
    }

    void changedHere(EOGenericRecord object) {
        if (graph.hasChildren()) {
            tellChildren(new Notice.Row(object.globalID()));
        }
    }

    void changedHere(EOGlobalID owner, EORelationshipDescription toMany) {
        if (graph.hasChildren()) {
            tellChildren(new Notice.Members(owner, toMany));
        }
    }

    private void tellChildren(Notice notice) {
        if (graph.hasChildren()) {
            outbox = with(outbox, notice);
        }
    }

    /** Collects notices, so that a row saved many times, or an entity named many times, is dealt with once. */
    void defer(Notice notice) {
        deferred = with(deferred == null ? Set.of() : deferred, notice);
    }

    private static Set<Notice> with(Set<Notice> notices, Notice notice) {
        Set<Notice> more = notices.isEmpty() || notices.size() >= MAX_WAITING ? new HashSet<>() : notices;
        more.add(notices.size() >= MAX_WAITING ? Notice.EVERYTHING : notice);
        return more;
    }

    void markStale(EOGenericRecord object) {
        if (stale == null) {
            stale = new HashSet<>();
        }
        stale.add(object);
    }

    /** A query has brought the row of an object that we have. It may move on only if this hold has not seen it. */
    void compare(EOGenericRecord object, EOSnapshot row) {
        EOSnapshot baseline = object.baseline();
        if (baseline == null || baseline == row || EOSnapshot.sameRow(baseline.values, row.values)) {
            return;
        }
        Notice.forMoves(baseline, row, this::defer);
        if (!graph.mergesAutomatically) {
            defer(new Notice.Row(object.globalID()));
        } else if (object.hasUnsavedChanges() || graph.identities.isPinned(object)) {
            markStale(object);
        } else {
            Lifecycle.refault(object);
            changedHere(object);
        }
    }

    void listLoaded() {
        anyListLoaded = true;
    }

    /** An object has just got its values. A list that was loaded without it is out of date. */
    void filled(EOGenericRecord object, EOSnapshot row) {
        if (anyListLoaded) {
            Notice.forMoves(null, row, notice -> {
                OneToMany list = notice instanceof Notice.Members joined
                        ? OneToMany.existing(graph.identities.get(joined.owner()), joined.toMany())
                        : null;
                if (list != null && list.isLoaded() && !list.has(object)) {
                    defer(notice);
                }
            });
        }
    }

    void suspectLists(EOGenericRecord owner) {
        owner.entity().toManyRelationships().stream()
                .filter(toMany -> !toMany.isFlattened())
                .forEach(toMany -> defer(new Notice.Members(owner.globalID(), toMany)));
    }

    /** A save has found that the row moved on. */
    void conflicted(EOGenericRecord object, EOConflict conflict) {
        markStale(object);
        Notice.forMoves(conflict.baseline(), conflict.stored().orElse(null), this::defer);
    }

    /** Acts on a notice now. Only at an outermost lock, or when the user asks. */
    void apply(Notice notice) {
        tellChildren(notice);
        if (notice instanceof Notice.Row row) {
            EOGenericRecord object = graph.identities.get(row.id());
            if (object != null) {
                if (object.baseline() != null) {
                    graph.events.merged(object);
                }
                outdate(object);
            }
        } else if (notice instanceof Notice.Members members) {
            OneToMany list = OneToMany.existing(graph.identities.get(members.owner()), members.toMany());
            if (list != null) {
                if (list.isLoaded()) {
                    graph.events.merged(list.owner);
                }
                list.unload();
            }
        } else {
            Predicate<EOClassDescription> affected = entity ->
                    !(notice instanceof Notice.Entity named) || named.name().equals(entity.rootName());
            for (EOGenericRecord object : graph.identities.objects()) {
                if (affected.test(object.entity())) {
                    if (object.baseline() != null) {
                        graph.events.merged(object);
                    }
                    outdate(object);
                }
                unloadLists(object, affected);
            }
        }
    }

    private void outdate(EOGenericRecord object) {
        if (!object.hasUnsavedChanges()) {
            Lifecycle.refault(object);
        } else if (object.baseline() != null || graph.isSent(object)) {
            markStale(object);
        }
    }

    void unloadLists(EOGenericRecord object) {
        unloadLists(object, entity -> true);
    }

    private void unloadLists(EOGenericRecord object, Predicate<EOClassDescription> affected) {
        if (object.lists != null) {
            for (ToMany list : object.lists) {
                if (list instanceof OneToMany direct && affected.test(list.relationship.destination())) {
                    direct.unload();
                    changedHere(object.globalID(), list.relationship);
                }
            }
        }
    }

    /** Acts on all that was waiting. */
    void settle() {
        if (deferred != null) {
            Set<Notice> notices = deferred;
            deferred = null;
            (notices.contains(Notice.EVERYTHING) ? Set.of(Notice.EVERYTHING) : notices).forEach(this::apply);
        }
        settleStale();
    }

    void settleStale() {
        if (stale != null) {
            Set<EOGenericRecord> objects = stale;
            stale = null;
            for (EOGenericRecord object : objects) {
                if (object.hasUnsavedChanges()) {
                    outdate(object);
                } else {
                    makeFault(object);
                }
            }
        }
    }

    /** Empties the outbox. */
    Set<Notice> takeNoticesForChildren() {
        Set<Notice> notices = outbox;
        outbox = Set.of();
        return notices;
    }

    /** The old baseline may have put the object into lists where it no longer belongs, so those are read again too. */
    private void makeFault(EOGenericRecord object) {
        if (object.baseline() != null) {
            Notice.forMoves(object.baseline(), null, this::apply);
        }
        Lifecycle.refault(object);
        changedHere(object);
    }

    /** Drops the object's edits, values and lists. */
    void refault(EOGenericRecord object) {
        if (object.baseline() == null && object.hasUnsavedChanges()) {
            throw new EOUsageException(object + " is new, so there is no row to read. Call deleteObject to drop it.");
        }
        if (object.hasUnsavedChanges()) {
            graph.undo.clear();
        }
        graph.editor.discardChanges(object);
        makeFault(object);
        unloadLists(object);
    }

    /** Reads the row again now, past any cache. An edited object keeps its edits, or conflicts. */
    void refresh(EOGenericRecord object) {
        if (object.baseline() != null || !object.hasUnsavedChanges()) {
            moveOnTo(object, graph.source.reread(object.entity(), object.globalID()));
        }
    }

    /** Gives an object the row that was just read for it, or finds that it has none. */
    void moveOnTo(EOGenericRecord object, @Nullable EOSnapshot row) {
        EOSnapshot baseline = object.baseline();
        if (row != null && !row.classDescription().equals(object.entity())) {
            moveOnTo(object, null);
            return;
        }
        if (baseline != null && object.hasUnsavedChanges()) {
            EOSnapshot ours = object.currentSnapshot();
            if (row == null || !Baselines.stillHolds(baseline, ours, row)) {
                merge(object, Merge.conflictOf(object, row));
            }
            unloadLists(object);
            return;
        }
        refault(object);
        OneToMany.relink(object, baseline == null ? null : baseline.values, row == null ? null : row.values);
        if (row == null) {
            throw new EOObjectNotFoundException(object.globalID());
        }
        graph.loader.objectsFor(List.of(row));
    }

    private void merge(EOGenericRecord object, EOConflict conflict) {
        // A hook cannot wait for a write that is under way, and the outcome of that must find the object as it was
        // sent.
        Merge merge = graph.isSent(object) ? null : Merge.of(object, conflict);
        if (merge == null) {
            conflicted(object, conflict);
            throw new EOOptimisticLockException(List.of(conflict));
        }
        graph.undo.clear();
        merge.apply();
    }
}
