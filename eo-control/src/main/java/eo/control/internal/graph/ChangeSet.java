package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.graph.GraphAccess.GRAPHS;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.internal.index.ChangedObjects;
import eo.control.internal.row.Intent;
import eo.control.internal.row.ObjectState;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Holds what is unsaved in one context, strongly and in the order of first change. */
public final class ChangeSet {
    private final ChangedObjects objects = new ChangedObjects();
    private boolean mayHaveJoins;

    // The tables are replaced, not cleared: clearing one costs its largest size ever.
    private Map<EOGenericRecord, String> expectedTokens = Map.of();

    /** Keeps the owners from being collected, since only their lists know of the additions. */
    private Set<EOGenericRecord> ownersWithAdditions = Set.of();

    /** The loops that may have skipped a member. */
    private Set<IndexLoop> watched = Set.of();

    private Map<EOGenericRecord, Intent> intents = Map.of();

    public Intent intentOf(EOGenericRecord object) {
        return intents.isEmpty() ? Intent.NONE : intents.getOrDefault(object, Intent.NONE);
    }

    public void setIntent(EOGenericRecord object, Intent intent) {
        if (!intent.equals(Intent.NONE)) {
            intents = intents.isEmpty() ? new LinkedHashMap<>() : intents;
            intents.put(object, intent);
        } else if (!intents.isEmpty()) {
            intents.remove(object);
        }
    }

    public List<EOGenericRecord> withIntent(Predicate<Intent> test) {
        return intents.isEmpty()
                ? List.of()
                : intents.keySet().stream()
                        .filter(object -> test.test(intentOf(object)))
                        .toList();
    }

    public boolean has(EOGenericRecord object) {
        return objects.has(object);
    }

    void note(EOGenericRecord object) {
        if (graphOf(object).isSent(object)
                ? requireNonNull(graphOf(object).family.writes).differs(object)
                : hasUnsavedChanges(object)) {
            mayHaveJoins |= layoutOf(entityOf(object)).isJoin;
            objects.add(object);
        } else {
            objects.remove(object);
        }
    }

    void noteAdditionTo(OneToMany list) {
        ownersWithAdditions = ownersWithAdditions.isEmpty() ? new HashSet<>() : ownersWithAdditions;
        ownersWithAdditions.add(list.owner);
    }

    void watch(IndexLoop loop) {
        watched = watched.isEmpty() ? new HashSet<>() : watched;
        watched.add(loop);
    }

    public void warnOfSkippedMembers() {
        if (!watched.isEmpty()) {
            watched.forEach(IndexLoop::warnOfSkippedMember);
            watched = Set.of();
        }
    }

    public void expect(EOGenericRecord object, String token) {
        if (expectedTokens.isEmpty()) {
            expectedTokens = new LinkedHashMap<>();
        }
        expectedTokens.put(object, token);
    }

    public Map<EOGenericRecord, String> expectedTokens() {
        return expectedTokens;
    }

    /** Immutable, so it can be walked while hooks edit. */
    public List<EOGenericRecord> all() {
        return objects.all();
    }

    /** What a save looks at: the changed objects, and those that a token vouches for even if they are not edited. */
    public List<EOGenericRecord> toSave() {
        return expectedTokens.isEmpty()
                ? all()
                : Stream.concat(all().stream(), expectedTokens.keySet().stream().filter(object -> !has(object)))
                        .toList();
    }

    public List<EOGenericRecord> liveJoins() {
        return mayHaveJoins
                ? all().stream()
                        .filter(object -> layoutOf(entityOf(object)).isJoin && isLive(object))
                        .toList()
                : List.of();
    }

    /** An object that was inserted and then deleted is in none of the states that users see. */
    public List<EOEnterpriseObject> inState(ObjectState state) {
        return all().stream()
                .filter(object -> shownState(object) == state && counts(object))
                .map(EOEnterpriseObject.class::cast)
                .toList();
    }

    public boolean hasChanges() {
        return objects.anyMatch(ChangeSet::counts);
    }

    private static boolean counts(EOGenericRecord object) {
        return isLive(object) || baselineOf(object) != null || graphOf(object).isSent(object);
    }

    private static ObjectState shownState(EOGenericRecord object) {
        return stateOf(object) == ObjectState.INSERTED && graphOf(object).isSent(object)
                ? ObjectState.STORED
                : stateOf(object);
    }

    /** Drops what was only meant for the next save. */
    public void forgetIntentions() {
        expectedTokens = Map.of();
        intents = Map.of();
    }

    public void resetIfEmpty() {
        if (objects.isEmpty() && expectedTokens.isEmpty() && intents.isEmpty()) {
            reset();
        }
    }

    /** Lets go of everything, after each object has been saved or reverted. */
    void reset() {
        for (EOGenericRecord owner : ownersWithAdditions) {
            for (ToMany list : requireNonNull(GRAPHS.lists(owner))) {
                if (list instanceof OneToMany waiting && !waiting.isLoaded()) {
                    waiting.unload();
                }
            }
        }
        objects.clear();
        mayHaveJoins = false;
        ownersWithAdditions = Set.of();
        watched = Set.of();
        forgetIntentions();
    }
}
