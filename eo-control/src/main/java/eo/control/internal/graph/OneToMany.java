package eo.control.internal.graph;

import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.graph.GraphAccess.GRAPHS;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.isShared;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Relationships;
import eo.control.internal.entity.Slots;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The objects whose to-one points at the owner. Until it is loaded, it holds only those that unsaved edits added. */
public final class OneToMany extends ToMany {
    private boolean loaded;

    /** The hold that loaded it. */
    private int loadedIn = -1;

    /** Whether the context's own write may have taken members away. */
    private boolean needsRecheck;

    // At least one of the two is there. The set appears when it is first needed, and a change drops the array.
    private EOGenericRecord @Nullable [] array = NONE;
    private @Nullable Set<EOGenericRecord> set;

    /** For the join rows of an ordered list: no position is greater. Null until it is asked for. */
    private @Nullable Integer lastPosition;

    OneToMany(EOGenericRecord owner, EORelationshipDescription relationship) {
        super(owner, relationship);
        // No stored row can point at a new object.
        this.loaded = baselineOf(owner) == null && hasUnsavedChanges(owner);
        if (loaded) {
            graphOf(owner).freshness.listLoaded();
        }
    }

    static OneToMany of(EOGenericRecord owner, EORelationshipDescription toMany) {
        return (OneToMany) ToMany.listOf(owner, toMany);
    }

    /** The list, if the owner is in the context and has one yet. */
    public static @Nullable OneToMany existing(@Nullable EOGenericRecord owner, EORelationshipDescription toMany) {
        @Nullable ToMany[] lists = owner == null ? null : GRAPHS.lists(owner);
        return owner == null || lists == null || !Entities.has(entityOf(owner), toMany)
                ? null
                : (OneToMany) lists[toMany.index()];
    }

    public boolean isLoaded() {
        return loaded;
    }

    @Override
    public EOGenericRecord[] members() {
        ensureLoaded();
        return known();
    }

    @Override
    public int size() {
        ensureLoaded();
        return set != null ? set.size() : known().length;
    }

    private void ensureLoaded() {
        if (!loaded) {
            graphOf(owner).loader.loadLists(FaultBatch.withSiblings(owner, relationship), relationship, false);
        } else if (needsRecheck) {
            graphOf(owner).loader.loadFaults(Arrays.asList(known()));
            needsRecheck = false;
            array = those(known(), member -> !isFault(member) && pointsAtOwner(member))
                    .clone();
            set = null;
        }
    }

    /** The members, or while it is not loaded, those that unsaved edits added. */
    public EOGenericRecord[] known() {
        if (array == null) {
            array = requireNonNull(set).toArray(NONE);
        }
        return array;
    }

    private Set<EOGenericRecord> asSet() {
        if (set == null) {
            set = new LinkedHashSet<>(Arrays.asList(known()));
        }
        return set;
    }

    private Set<EOGenericRecord> changing() {
        Set<EOGenericRecord> members = asSet();
        array = null;
        return members;
    }

    /** Whether this hold has read the members from the store. */
    boolean isCurrent() {
        return loaded
                && graphOf(owner).parent == null
                && loadedIn == graphOf(owner).family.hold
                && !graphOf(owner).freshness.isStale(this)
                && !graphOf(owner).family.readsOldRows();
    }

    /** Drops those that have left, at its next use. Unlike reading it again, that brings in nobody else's additions. */
    void recheck() {
        needsRecheck = true;
        lastPosition = null;
    }

    public boolean has(EOGenericRecord object) {
        return asSet().contains(object);
    }

    public void include(EOGenericRecord member) {
        changing().add(member);
        notePosition(member);
    }

    public int nextPosition() {
        ensureLoaded();
        if (lastPosition == null) {
            graphOf(owner).loader.loadFaults(Arrays.asList(known()));
            lastPosition = -1;
            Arrays.stream(known()).forEach(this::notePosition);
        }
        return requireNonNull(lastPosition) + 1;
    }

    private void notePosition(EOGenericRecord join) {
        if (lastPosition != null) {
            int position = Relationships.positionIn(backPointerOf(relationship), valuesOf(join));
            lastPosition = position == Integer.MAX_VALUE ? lastPosition : Math.max(lastPosition, position);
        }
    }

    public void exclude(EOGenericRecord member) {
        changing().remove(member);
    }

    /** Takes the members that the parent store knows, less those that point elsewhere here, and adds our own. */
    void fill(List<EOGenericRecord> stored) {
        EOGenericRecord[] added = unsavedMembers();
        array = those(stored.toArray(NONE), this::pointsAtOwner);
        set = null;
        loaded = true;
        loadedIn = graphOf(owner).family.hold;
        needsRecheck = false;
        graphOf(owner).freshness.listLoaded();
        if (added.length > 0) {
            changing().addAll(Arrays.asList(added));
        }
    }

    void unload() {
        array = unsavedMembers();
        set = null;
        loaded = false;
        lastPosition = null;
    }

    private EOGenericRecord[] unsavedMembers() {
        if (set != null && set.stream().allMatch(member -> editsOf(member) == null)) {
            return NONE;
        }
        int slot = backPointerOf(relationship).index();
        return those(
                known(),
                member -> editsOf(member) != null
                        && pointsAtOwner(member)
                        && (baselineOf(member) == null
                                || graphOf(member).isSent(member)
                                || !Slots.same(slotsOf(requireNonNull(baselineOf(member)))[slot], owner.globalID())));
    }

    /** The same array, if all its members pass. */
    private static EOGenericRecord[] those(EOGenericRecord[] members, Predicate<EOGenericRecord> test) {
        for (EOGenericRecord member : members) {
            if (!test.test(member)) {
                return Arrays.stream(members).filter(test).toArray(EOGenericRecord[]::new);
            }
        }
        return members;
    }

    private boolean pointsAtOwner(EOGenericRecord member) {
        @Nullable Object[] values = valuesOf(member);
        return isLive(member)
                && (values == null
                        || isShared(member)
                        || Slots.same(values[backPointerOf(relationship).index()], owner.globalID()));
    }

    /** Moves an object between the lists of those that it pointed at and points at. Null means not at all. */
    public static void relink(
            EOGenericRecord object, @Nullable Object @Nullable [] before, @Nullable Object @Nullable [] after) {
        ObjectGraph graph = graphOf(object);
        for (EORelationshipDescription toOne : entityOf(object).toOneRelationships()) {
            EORelationshipDescription toMany = toOne.inverse();
            Object left = before == null ? null : before[toOne.index()];
            Object joined = after == null ? null : after[toOne.index()];
            if (toMany == null || (Slots.same(left, joined) && !Relationships.reorders(toOne, before, after))) {
                continue;
            }
            if (left instanceof EOGlobalID id) {
                OneToMany list = existing(graph.identities.get(id), toMany);
                if (list != null) {
                    list.exclude(object);
                }
                graph.freshness.changedHere(id, toMany);
            }
            if (joined instanceof EOGlobalID id) {
                EOGenericRecord known = graph.identities.get(id);
                EOGenericRecord owner = known != null ? known : graph.loader.faultFor(toOne.destination(), id);
                if (!isShared(owner) && Entities.has(entityOf(owner), toMany)) {
                    OneToMany list = of(owner, toMany);
                    list.include(object);
                    graph.changes.noteAdditionTo(list);
                }
                graph.freshness.changedHere(id, toMany);
            }
        }
    }

    /** For the to-ones that the store has given a default. The others may differ too, as temporary IDs have become permanent. */
    static void linkWhereFilledIn(EOGenericRecord object, @Nullable Object[] sent, @Nullable Object[] stored) {
        for (EORelationshipDescription toOne : entityOf(object).toOneRelationships()) {
            if (sent[toOne.index()] == null && stored[toOne.index()] != null) {
                @Nullable Object[] unlinked = stored.clone();
                unlinked[toOne.index()] = null;
                relink(object, unlinked, stored);
            }
        }
    }
}
