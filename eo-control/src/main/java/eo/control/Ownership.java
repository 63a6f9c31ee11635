package eo.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says who owns an object, from the context's objects as they are and the stored rows behind them. For one save. */
final class Ownership {
    private final ObjectGraph graph;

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
            @Nullable Object[] now = object.entity().layout().owningLinks.isEmpty() ? null : object.edits();
            @Nullable Object[] stored = now == null ? null : graph.storedValuesOf(object);
            for (EORelationshipDescription toOne : object.entity().layout().owningLinks) {
                if (now == null
                        || stored == null
                        || !(stored[toOne.index()] instanceof EOGlobalID id)
                        || EOSnapshot.same(id, now[toOne.index()])
                        || graph.changes.intentOf(object).nullified().containsKey(toOne)) {
                    continue;
                }
                if (toOne.leadsToOwner() && now[toOne.index()] == null) {
                    released.add(object);
                }
                if (toOne.ownsDestination()) {
                    former.computeIfAbsent(toOne.destination(), unused -> new ArrayList<>())
                            .add(id.resolved());
                }
            }
        }
        former.forEach((entity, ids) -> released.addAll(graph.loader.existing(entity, ids)));
        for (EOGenericRecord source :
                graph.changes.withIntent(intent -> !intent.letGo().isEmpty())) {
            for (EOGlobalID id : graph.changes.intentOf(source).letGo()) {
                EOGenericRecord object = graph.identities.get(id);
                if (object != null
                        && object.values() != null
                        && object.globalID().isTemporary()
                        && !graph.isSent(object)) {
                    released.add(object);
                }
            }
        }
        released.removeIf(
                object -> !object.isLive() || graph.changes.intentOf(object).keptAsLoose());
        return released;
    }

    /** Those of some loaded objects that no other live object owns. */
    List<EOGenericRecord> withoutOwner(Collection<EOGenericRecord> objects) {
        List<EOGenericRecord> left = new ArrayList<>(objects);
        left.removeIf(object -> !object.isLive() || pointsAtOwner(object));
        if (left.isEmpty()) {
            return left;
        }
        owningToOnes().forEach((toOne, entity) -> {
            List<EOGlobalID> ids = left.stream()
                    .filter(object -> object.entity().isKindOf(toOne.destination()))
                    .map(EOGenericRecord::globalID)
                    .toList();
            Set<EOGlobalID> owned = ownedThrough(entity, toOne, ids);
            left.removeIf(object -> owned.contains(object.globalID()));
        });
        return left;
    }

    private boolean pointsAtOwner(EOGenericRecord object) {
        for (EORelationshipDescription toOne : object.entity().layout().owningLinks) {
            if (toOne.leadsToOwner() && object.loadedValues()[toOne.index()] instanceof EOGlobalID id) {
                EOGenericRecord owner = graph.identities.get(id);
                if (owner == null || (owner.isLive() && !owner.equals(object))) {
                    return true;
                }
            }
        }
        return false;
    }

    private Set<EOGlobalID> ownedThrough(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        Set<EOGlobalID> owned = new HashSet<>();
        List<EOGlobalID> open = new ArrayList<>();
        for (EOGlobalID id : ids) {
            boolean taken = unsavedOwners().getOrDefault(id, List.of()).stream().anyMatch(EOGenericRecord::isLive);
            (taken ? owned : open).add(id);
        }
        for (EOSnapshot row : open.isEmpty() ? List.<EOSnapshot>of() : graph.source.pointingAt(entity, toOne, open)) {
            EOGlobalID id = row.destination(toOne);
            if (id != null && !id.equals(row.globalID()) && !overrides(graph.identities.get(row.globalID()), toOne)) {
                owned.add(id);
            }
        }
        return owned;
    }

    /** Whether our copy of a stored owner is deleted, or has been pointed elsewhere. */
    private static boolean overrides(@Nullable EOGenericRecord copy, EORelationshipDescription toOne) {
        if (copy == null || !copy.hasUnsavedChanges()) {
            return false;
        }
        EOSnapshot baseline = copy.baseline();
        return !copy.isLive()
                || baseline == null
                || !copy.entity().has(toOne)
                || !baseline.agreesWith(copy.currentSnapshot(), toOne);
    }

    private Map<EOGlobalID, List<EOGenericRecord>> unsavedOwners() {
        if (unsavedOwners == null) {
            unsavedOwners = new HashMap<>();
            for (EOGenericRecord owner : graph.unsavedOrSent()) {
                for (EORelationshipDescription toOne : owner.entity().layout().owningLinks) {
                    if (toOne.ownsDestination()
                            && requireNonNull(owner.values())[toOne.index()] instanceof EOGlobalID id
                            && !id.resolved().equals(owner.globalID())) {
                        unsavedOwners
                                .computeIfAbsent(id.resolved(), unused -> new ArrayList<>(1))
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
                    if (toOne.ownsDestination() && (parent == null || !parent.has(toOne))) {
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
                .filter(object -> !object.isLive() && object.baseline() != null)
                .forEach(object -> deleted.computeIfAbsent(object.entity(), unused -> new ArrayList<>())
                        .add(object.globalID()));
        for (Map.Entry<EOClassDescription, List<EOGlobalID>> some : deleted.entrySet()) {
            Map<EORelationshipDescription, EOClassDescription> links = new LinkedHashMap<>(owningToOnes());
            List<EOGlobalID> orphans = some.getValue().stream()
                    .filter(id -> graph.changes
                            .intentOf(requireNonNull(graph.identities.get(id)))
                            .isDerived())
                    .toList();
            links.keySet().removeIf(toOne -> orphans.isEmpty() || !some.getKey().isKindOf(toOne.destination()));
            for (Map.Entry<EORelationshipDescription, EOClassDescription> link : links.entrySet()) {
                if (isMissed(link.getValue(), link.getKey(), orphans)) {
                    return true;
                }
            }
            for (EORelationshipDescription toMany : some.getKey().toManyRelationships()) {
                if ((DeleteRules.follows(toMany, EODeleteRule.CASCADE)
                                || DeleteRules.follows(toMany, EODeleteRule.NULLIFY))
                        && isMissed(toMany.destination(), toMany.backPointer(), some.getValue())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isMissed(EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        return graph.source.pointingAt(entity, toOne, ids).stream().anyMatch(row -> {
            EOGenericRecord copy = graph.identities.get(row.globalID());
            EOSnapshot baseline = copy != null && copy.hasUnsavedChanges() ? copy.baseline() : null;
            return baseline == null || !baseline.agreesWith(row, toOne);
        });
    }
}
