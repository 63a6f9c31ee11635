package eo.control.internal.save;

import static eo.control.internal.entity.Entities.isKindOf;
import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.loadedValuesOf;
import static eo.control.internal.row.Records.valuesOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EODeleteRule;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Relationships;
import eo.control.internal.entity.Slots;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.Intent;
import eo.control.internal.row.Records;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says who owns an object, from the context's objects as they are and the stored rows behind them. For one save. */
final class Ownership {
    private record StoredLink(EOGlobalID owner, EORelationshipDescription toOne) {}

    private final ObjectGraph graph;

    /** For each object that was asked about, the stored rows whose owning to-one leads to it. */
    private final Map<EOGlobalID, List<StoredLink>> storedOwners = new HashMap<>(0);

    /** The to-ones of the whole model that own their destination, each with the entity that declares it. */
    private @Nullable Map<EORelationshipDescription, EOClassDescription> owningToOnes;

    /** For each object, the unsaved ones whose owning to-one leads to it. */
    private @Nullable Map<EOGlobalID, List<EOGenericRecord>> unsavedOwners;

    Ownership(ObjectGraph graph) {
        this.graph = graph;
    }

    /** For when users' code may have edited. Deletes need no such call. */
    void forgetEdits() {
        unsavedOwners = null;
    }

    /** The objects that have lost an owner since they were read or inserted. They may have another. */
    List<EOGenericRecord> released(List<EOGenericRecord> changed) {
        Map<EOClassDescription, List<EOGlobalID>> former = new LinkedHashMap<>();
        List<EOGenericRecord> released = new ArrayList<>();
        for (EOGenericRecord object : changed) {
            @Nullable Object[] now = layoutOf(entityOf(object)).owningLinks.length == 0 ? null : editsOf(object);
            @Nullable Object[] stored = now == null ? null : graph.storedValuesOf(object);
            for (EORelationshipDescription toOne : layoutOf(entityOf(object)).owningLinks) {
                if (now == null
                        || stored == null
                        || !(stored[toOne.index()] instanceof EOGlobalID id)
                        || Slots.same(id, now[toOne.index()])
                        || graph.changes.intentOf(object).nullified().containsKey(toOne)) {
                    continue;
                }
                if (Relationships.leadsToOwner(toOne) && now[toOne.index()] == null) {
                    released.add(object);
                }
                if (toOne.ownsDestination()) {
                    former.computeIfAbsent(toOne.destination(), unused -> new ArrayList<>())
                            .add(resolved(id));
                }
            }
        }
        former.forEach((entity, ids) -> released.addAll(graph.loader.existing(entity, ids)));
        for (EOGenericRecord object : graph.changes.withIntent(Intent::letGo)) {
            if (object.globalID().isTemporary() && !graph.isSent(object)) {
                released.addAll(graph.loader.existing(entityOf(object), List.of(object.globalID())));
            }
        }
        released.removeIf(
                object -> !isLive(object) || graph.changes.intentOf(object).keptAsLoose());
        return released;
    }

    /** Those of some loaded objects that no other live object owns. */
    List<EOGenericRecord> withoutOwner(Collection<EOGenericRecord> objects) {
        List<EOGenericRecord> left = new ArrayList<>(objects);
        left.removeIf(object -> !isLive(object) || !ownersPointedAt(object).isEmpty());
        readOwnersOf(left);
        left.removeIf(object -> !ownersPointingAt(object.globalID()).isEmpty());
        return left;
    }

    /** Those of some loaded objects whose only owners are what they own themselves, directly or not. */
    List<EOGenericRecord> onlyOwnedInCircles(Collection<EOGenericRecord> objects) {
        Map<EOClassDescription, Boolean> circular = new HashMap<>();
        return objects.stream()
                .filter(object -> isLive(object)
                        && circular.computeIfAbsent(entityOf(object), Ownership::mayOwnItself)
                        && ownsAllItsOwners(object))
                .toList();
    }

    private static boolean mayOwnItself(EOClassDescription start) {
        Set<EOClassDescription> owned = new HashSet<>();
        Deque<EOClassDescription> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            Entities.propertiesOf(open.remove()).forEach(property -> {
                if (property instanceof EORelationshipDescription relationship && relationship.ownsDestination()) {
                    Entities.withDescendants(relationship.destination())
                            .filter(owned::add)
                            .forEach(open::add);
                }
            });
        }
        return owned.contains(start);
    }

    private boolean ownsAllItsOwners(EOGenericRecord start) {
        Map<EOGlobalID, List<EOGlobalID>> owns = new HashMap<>(Map.of(start.globalID(), new ArrayList<>()));
        for (Deque<EOGenericRecord> open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); ) {
            EOGenericRecord object = open.remove();
            readOwnersOf(List.of(object));
            List<EOGlobalID> owners = ownersPointedAt(object);
            owners.addAll(ownersPointingAt(object.globalID()));
            if (owners.isEmpty()) {
                return false;
            }
            for (EOGlobalID owner : owners) {
                if (!owns.containsKey(owner)) {
                    List<EOGenericRecord> found = graph.loader.existing(
                            graph.family.coordinator.entityNamed(owner.entityName()), List.of(owner));
                    if (found.isEmpty()) {
                        return false;
                    }
                    open.addAll(found);
                }
                owns.computeIfAbsent(owner, unused -> new ArrayList<>()).add(object.globalID());
            }
        }
        for (Deque<EOGlobalID> open = new ArrayDeque<>(List.of(start.globalID())); !open.isEmpty(); ) {
            open.addAll(Objects.requireNonNullElse(owns.remove(open.remove()), List.of()));
        }
        return owns.isEmpty();
    }

    private List<EOGlobalID> ownersPointedAt(EOGenericRecord object) {
        List<EOGlobalID> owners = new ArrayList<>(0);
        for (EORelationshipDescription toOne : layoutOf(entityOf(object)).owningLinks) {
            if (Relationships.leadsToOwner(toOne) && loadedValuesOf(object)[toOne.index()] instanceof EOGlobalID id) {
                EOGenericRecord owner = graph.identities.get(id);
                if (owner == null || (isLive(owner) && !owner.equals(object))) {
                    owners.add(resolved(id));
                }
            }
        }
        return owners;
    }

    private List<EOGlobalID> ownersPointingAt(EOGlobalID id) {
        return owningToOnes().isEmpty()
                ? List.of()
                : Stream.concat(
                                unsavedOwners().getOrDefault(id, List.of()).stream()
                                        .filter(Records::isLive)
                                        .map(EOGenericRecord::globalID),
                                storedOwners.getOrDefault(id, List.of()).stream()
                                        .filter(link -> !overrides(graph.identities.get(link.owner()), link.toOne()))
                                        .map(StoredLink::owner))
                        .filter(owner -> !owner.equals(id))
                        .toList();
    }

    /** What is loaded and owned by these may be next, so one query for each relationship serves a whole chain. */
    private void readOwnersOf(List<EOGenericRecord> objects) {
        List<EOGenericRecord> unread = new ArrayList<>();
        Deque<EOGenericRecord> open =
                new ArrayDeque<>(objects.isEmpty() || owningToOnes().isEmpty() ? List.of() : objects);
        for (EOGenericRecord object = open.poll(); object != null; object = open.poll()) {
            if (storedOwners.putIfAbsent(object.globalID(), new ArrayList<>(1)) == null) {
                unread.add(object);
                for (EORelationshipDescription toOne : layoutOf(entityOf(object)).owningLinks) {
                    EOGenericRecord owned = toOne.ownsDestination()
                                    && requireNonNull(valuesOf(object))[toOne.index()] instanceof EOGlobalID id
                            ? graph.identities.get(id)
                            : null;
                    if (owned != null && valuesOf(owned) != null) {
                        open.add(owned);
                    }
                }
            }
        }
        if (!unread.isEmpty()) {
            owningToOnes().forEach((toOne, entity) -> {
                List<EOGlobalID> ids = unread.stream()
                        .filter(object -> isKindOf(entityOf(object), toOne.destination()))
                        .map(EOGenericRecord::globalID)
                        .toList();
                if (!ids.isEmpty()) {
                    graph.source
                            .linksTo(entity, toOne, ids)
                            .forEach((owner, id) -> storedOwners
                                    .computeIfAbsent(id, unused -> new ArrayList<>())
                                    .add(new StoredLink(owner, toOne)));
                }
            });
        }
    }

    /** Whether our copy of a stored owner is deleted, or has been pointed elsewhere. */
    private static boolean overrides(@Nullable EOGenericRecord copy, EORelationshipDescription toOne) {
        if (copy == null || !hasUnsavedChanges(copy)) {
            return false;
        }
        EOSnapshot baseline = baselineOf(copy);
        return !isLive(copy)
                || baseline == null
                || !Entities.has(entityOf(copy), toOne)
                || !baseline.agreesWith(currentRowOf(copy), toOne);
    }

    private Map<EOGlobalID, List<EOGenericRecord>> unsavedOwners() {
        if (unsavedOwners == null) {
            unsavedOwners = new HashMap<>();
            for (EOGenericRecord owner : graph.unsavedOrSent()) {
                for (EORelationshipDescription toOne : layoutOf(entityOf(owner)).owningLinks) {
                    if (toOne.ownsDestination()
                            && requireNonNull(valuesOf(owner))[toOne.index()] instanceof EOGlobalID id
                            && !resolved(id).equals(owner.globalID())) {
                        unsavedOwners
                                .computeIfAbsent(resolved(id), unused -> new ArrayList<>(1))
                                .add(owner);
                    }
                }
            }
        }
        return unsavedOwners;
    }

    private Map<EORelationshipDescription, EOClassDescription> owningToOnes() {
        if (owningToOnes == null) {
            Map<EORelationshipDescription, EOClassDescription> found = new LinkedHashMap<>();
            graph.family.coordinator.entities().forEach(entity -> {
                EOClassDescription parent = entity.parentEntity();
                for (EORelationshipDescription toOne : entity.toOneRelationships()) {
                    if (toOne.ownsDestination() && (parent == null || !Entities.has(parent, toOne))) {
                        found.put(toOne, entity);
                    }
                }
            });
            owningToOnes = found;
        }
        return owningToOnes;
    }

    /** Whether somebody has saved a row that points at one which we delete, and that the rules would have dealt with. */
    boolean missedRows(List<EOGenericRecord> changed) {
        Map<EOClassDescription, List<EOGlobalID>> deleted = new LinkedHashMap<>();
        changed.stream()
                .filter(object -> !isLive(object) && baselineOf(object) != null)
                .forEach(object -> deleted.computeIfAbsent(entityOf(object), unused -> new ArrayList<>())
                        .add(object.globalID()));
        for (Map.Entry<EOClassDescription, List<EOGlobalID>> some : deleted.entrySet()) {
            Map<EORelationshipDescription, EOClassDescription> links = new LinkedHashMap<>(owningToOnes());
            List<EOGlobalID> orphans = some.getValue().stream()
                    .filter(id -> graph.changes
                            .intentOf(requireNonNull(graph.identities.get(id)))
                            .isDerived())
                    .toList();
            links.keySet().removeIf(toOne -> orphans.isEmpty() || !isKindOf(some.getKey(), toOne.destination()));
            for (Map.Entry<EORelationshipDescription, EOClassDescription> link : links.entrySet()) {
                if (isMissed(link.getValue(), link.getKey(), orphans)) {
                    return true;
                }
            }
            for (EORelationshipDescription toMany : some.getKey().toManyRelationships()) {
                if ((DeleteRules.follows(toMany, EODeleteRule.CASCADE)
                                || DeleteRules.follows(toMany, EODeleteRule.NULLIFY))
                        && isMissed(toMany.destination(), backPointerOf(toMany), some.getValue())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isMissed(EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        return graph.source.pointingAt(entity, toOne, ids).stream().anyMatch(row -> {
            EOGenericRecord copy = graph.identities.get(row.globalID());
            EOSnapshot baseline = copy != null && hasUnsavedChanges(copy) ? baselineOf(copy) : null;
            return baseline == null || !baseline.agreesWith(row, toOne);
        });
    }
}
