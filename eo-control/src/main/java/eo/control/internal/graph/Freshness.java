package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.graph.GraphAccess.GRAPHS;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.entity.Slots;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.row.RowEdits;
import eo.control.internal.row.Snapshots;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides what one context has to read again, and when. Notices wait here until the next outermost lock. */
public final class Freshness {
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

    /** What its own writes may have made stale, of what this hold has seen. Not even a revert moves that on. */
    private Set<Notice> afterHold = Set.of();

    /** The objects whose save has taken their rows outside their entity's restriction. They last until the hold ends. */
    private Set<EOGenericRecord> outside = Set.of();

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
    public void defer(Notice notice) {
        deferred = with(deferred == null ? Set.of() : deferred, notice);
    }

    private static Set<Notice> with(Set<Notice> notices, Notice notice) {
        Set<Notice> more = notices.isEmpty() || notices.size() >= MAX_WAITING ? new HashSet<>() : notices;
        more.add(notices.size() >= MAX_WAITING ? Notice.EVERYTHING : notice);
        return more;
    }

    public void markStale(EOGenericRecord object) {
        if (stale == null) {
            stale = new HashSet<>();
        }
        stale.add(object);
    }

    boolean isStale(OneToMany list) {
        return deferred != null && deferred.contains(new Notice.Members(list.owner.globalID(), list.relationship));
    }

    boolean isStale(EOGenericRecord object) {
        return stale != null && stale.contains(object);
    }

    /** Whether this hold has read the object's baseline from the store, and it is not known to be stale. */
    boolean isCurrent(EOGenericRecord object) {
        return graph.parent == null
                && graph.mergesAutomatically()
                && graph.identities.wasRead(object)
                && !isStale(object)
                && !graph.family.readsOldRows();
    }

    /** A query has brought the row of an object that we have. It may move on only if this hold has not seen it. Returns whether they differ. */
    boolean compare(EOGenericRecord object, EOSnapshot row) {
        EOSnapshot baseline = baselineOf(object);
        if (baseline == null || baseline == row || Slots.allSame(entityOf(object), slotsOf(baseline), slotsOf(row))) {
            return false;
        }
        Notice.forMoves(baseline, row, this::defer);
        if (!graph.mergesAutomatically()) {
            defer(new Notice.Row(object.globalID()));
        } else if (hasUnsavedChanges(object) || graph.identities.isPinned(object)) {
            markStale(object);
        } else {
            Lifecycle.refault(object);
            changedHere(object);
        }
        return true;
    }

    void listLoaded() {
        anyListLoaded = true;
    }

    /** Gives a fault its row, unless the thread has to stay with an older one. A list that was loaded without it is out of date. */
    void fill(EOGenericRecord object, EOSnapshot row, boolean isNew) {
        if (graph.parent != null) {
            graph.ownWrites.inherit(object, row, graph.parent);
        }
        EOSnapshot baseline =
                isNew ? row : graph.restatements.baselineFor(object, graph.ownWrites.baselineFor(object, row));
        Lifecycle.fill(object, baseline);
        if (baseline != row) {
            markStale(object);
            Notice.forMoves(baseline, row, this::defer);
        }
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

    public void suspectLists(EOGenericRecord owner) {
        entityOf(owner).toManyRelationships().stream()
                .filter(toMany -> !isFlattened(toMany))
                .forEach(toMany -> defer(new Notice.Members(owner.globalID(), toMany)));
    }

    /** A save has found that the row moved on. */
    public void conflicted(EOGenericRecord object, EOConflict conflict) {
        markStale(object);
        Notice.forMoves(conflict.baseline(), conflict.stored().orElse(null), this::defer);
    }

    /** Acts on a notice now. Only at an outermost lock, or when the user asks. */
    public void apply(Notice notice) {
        apply(notice, null);
    }

    /** Takes in the context's own write, in the middle of a hold. */
    public void afterOwnWrite(Collection<Notice> notices, OwnWrite write) {
        notices.forEach(notice -> apply(notice, write));
    }

    public void afterSideEffects(List<EOSideEffect> effects) {
        if (!effects.isEmpty()) {
            afterOwnWrite(Notice.forSideEffects(effects), OwnWrite.ofSideEffects(effects));
        }
    }

    private void apply(Notice notice, @Nullable OwnWrite write) {
        tellChildren(notice);
        // A row that a many-to-many found missing may be there now.
        graph.departures++;
        if (notice instanceof Notice.Row row) {
            EOGenericRecord object = graph.identities.get(row.id());
            if (object != null) {
                outdate(object, write);
            }
        } else if (notice instanceof Notice.Members members) {
            OneToMany list = OneToMany.existing(graph.identities.get(members.owner()), members.toMany());
            if (list != null) {
                if (list.isLoaded()) {
                    graph.events.merged(list.owner);
                }
                outdate(list, write);
            }
        } else {
            Predicate<EOClassDescription> affected = entity ->
                    !(notice instanceof Notice.Entity named) || named.name().equals(rootNameOf(entity));
            for (EOGenericRecord object : graph.identities.objects()) {
                if (affected.test(entityOf(object))) {
                    outdate(object, write);
                }
                outdateLists(object, affected, write);
            }
        }
    }

    private void outdate(EOGenericRecord object, @Nullable OwnWrite write) {
        if (baselineOf(object) != null) {
            graph.events.merged(object);
        }
        if (write != null
                && !hasUnsavedChanges(object)
                && graph.identities.isPinned(object)
                && !graph.ownWrites.touches(object, write)) {
            // The store may have judged the row otherwise.
            afterHold = with(afterHold, new Notice.Row(object.globalID()));
        } else {
            outdate(object);
        }
    }

    private void outdate(EOGenericRecord object) {
        if (!hasUnsavedChanges(object)) {
            Lifecycle.refault(object);
        } else if (baselineOf(object) != null || graph.isSent(object)) {
            markStale(object);
        }
    }

    private void outdate(OneToMany list, @Nullable OwnWrite write) {
        if (write != null
                && list.isLoaded()
                && graph.identities.isPinned(list.owner)
                && !write.mayAddTo(list.owner.globalID(), list.relationship)) {
            list.recheck();
            afterHold = with(afterHold, new Notice.Members(list.owner.globalID(), list.relationship));
        } else {
            list.unload();
        }
    }

    void unloadLists(EOGenericRecord object) {
        outdateLists(object, entity -> true, null);
    }

    private void outdateLists(
            EOGenericRecord object, Predicate<EOClassDescription> affected, @Nullable OwnWrite write) {
        @Nullable ToMany[] lists = GRAPHS.lists(object);
        if (lists != null) {
            for (ToMany list : lists) {
                if (list instanceof OneToMany direct && affected.test(list.relationship.destination())) {
                    outdate(direct, write);
                    changedHere(object.globalID(), list.relationship);
                }
            }
        }
    }

    /** From now on the thread has seen nothing, so all may move on. */
    void endHold() {
        graph.identities.unpinAll();
        graph.ownWrites.forgetAll();
        if (!afterHold.isEmpty()) {
            afterHold.forEach(this::defer);
            afterHold = Set.of();
        }
    }

    /** Acts on all that was waiting. */
    public void settle() {
        if (deferred != null) {
            Set<Notice> notices = deferred;
            deferred = null;
            (notices.contains(Notice.EVERYTHING) ? Set.of(Notice.EVERYTHING) : notices).forEach(this::apply);
        }
        settleStale();
    }

    public void settleStale() {
        if (stale != null) {
            Set<EOGenericRecord> objects = stale;
            stale = null;
            for (EOGenericRecord object : objects) {
                if (hasUnsavedChanges(object)) {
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
        if (baselineOf(object) != null) {
            Notice.forMoves(baselineOf(object), null, this::apply);
        }
        graph.ownWrites.forget(object);
        if (!outside.isEmpty()) {
            outside.remove(object);
        }
        Lifecycle.refault(object);
        changedHere(object);
    }

    /** Drops the object's edits, values and lists. */
    public void refault(EOGenericRecord object) {
        if (baselineOf(object) == null && hasUnsavedChanges(object)) {
            throw new EOUsageException(object + " is new, so there is no row to read. Call deleteObject to drop it.");
        }
        if (hasUnsavedChanges(object)) {
            graph.undo.clear();
        }
        graph.editor.discardChanges(object);
        graph.absences.forget(object);
        makeFault(object);
        unloadLists(object);
    }

    /** A root's object, which had the {@code former} baseline, has been saved with these values and is stored as this row. */
    public void stored(EOGenericRecord object, @Nullable EOSnapshot former, @Nullable Object[] sent, EOSnapshot row) {
        graph.ownWrites.saved(object, former, row);
        if (former != null && layoutOf(entityOf(object)).hasKeptValues) {
            graph.ownWrites.noteKeptValues(object, former, sent, row);
        }
        if (graph.hasChildren()) {
            List<EOPropertyDescription> adjusted = RowEdits.differences(entityOf(object), sent, slotsOf(row));
            if (!adjusted.isEmpty()) {
                graph.forEachChild(child -> Refresh.adjust(child, adjusted, sent, row));
            }
        }
        if (!Snapshots.meetsRestriction(row) && (former == null || Snapshots.meetsRestriction(former))) {
            outside = outside.isEmpty() ? new HashSet<>() : outside;
            outside.add(object);
            markStale(object);
        } else if (outside.isEmpty() || !Snapshots.meetsRestriction(row) || !outside.remove(object)) {
            return;
        }
        graph.departures++;
        Notice.forMoves(row, null, this::apply);
    }

    /** Whether a save of this hold has taken the object's row out of its entity. The object can still be read, and edited back. */
    public boolean hasLeftItsEntity(EOGenericRecord object) {
        ObjectGraph parent = graph.parent;
        EOGenericRecord theirs = parent == null ? null : parent.identities.get(object.globalID());
        return (parent != null && theirs != null)
                ? parent.freshness.hasLeftItsEntity(theirs)
                : outside.contains(object);
    }
}
