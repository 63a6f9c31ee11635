package eo.control.internal.bulk;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.store.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.control.EOAndQualifier;
import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOConstraintException;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EOMergePolicy;
import eo.control.EOOrQualifier;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.edit.Assignments;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Keys;
import eo.control.internal.entity.Slots;
import eo.control.internal.fetch.LookUp;
import eo.control.internal.lock.TimeLimit;
import eo.control.internal.row.RowEdits;
import eo.control.internal.save.Retry;
import eo.control.internal.save.Save;
import eo.control.internal.save.SaveOutcome;
import eo.control.internal.store.Coordinator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds rows by a unique key, and saves. The key's constraint decides a race, and the loser starts again. */
final class Upsert implements SaveOutcome.Observer {
    private static final int ATTEMPTS = 20;

    /** Compound keys go as one condition each. */
    private static final int COMPOUND_KEYS_PER_QUERY = 200;

    private static final int KEYS_PER_QUERY = 10_000;

    private final EOClassDescription entity;
    private final List<EOPropertyDescription> key;
    private final List<EOSideEffect> sideEffects = new ArrayList<>(0);

    /** Whether the store finds the key by other spellings too. */
    private boolean isLoose;

    /** The rows by their key's values. Where a key comes twice, the later values win. */
    private final Map<EOGlobalID, Map<EOPropertyDescription, @Nullable Object>> rows = new LinkedHashMap<>();

    Upsert(
            EOClassDescription entity,
            List<String> keys,
            Collection<? extends Map<String, ? extends @Nullable Object>> given) {
        Entities.checkWritable(entity);
        this.entity = entity;
        this.key = keys.stream().map(name -> slotNamed(entity, name)).toList();
        if (!ENTITIES.isUnique(
                entity,
                key.stream().flatMap(part -> Slots.columnsOf(part).stream()).collect(Collectors.toSet()))) {
            throw new EOUsageException(key + " is neither the primary key of " + entity
                    + " nor a unique key in its model, so nothing would stop duplicates.");
        }
        for (Map<String, ? extends @Nullable Object> values : given) {
            Map<EOPropertyDescription, @Nullable Object> row = new LinkedHashMap<>();
            values.forEach((name, value) -> {
                EOPropertyDescription property = slotNamed(entity, name);
                row.put(property, RowEdits.converted(entity, property, value));
            });
            if (key.stream().anyMatch(part -> row.get(part) == null)) {
                throw new EOUsageException("Each row of an upsert into " + entity + " needs a value for " + key + ".");
            }
            rows.computeIfAbsent(keyOf(row::get), unused -> new LinkedHashMap<>())
                    .putAll(row);
        }
    }

    private static EOPropertyDescription slotNamed(EOClassDescription entity, String name) {
        EOPropertyDescription property = Keys.named(entity, name);
        if (property instanceof EORelationshipDescription toMany && toMany.isKeyedByDestination()) {
            throw new EOUsageException(
                    "An upsert sets attributes and to-ones, and " + entity + "." + name + " is neither.");
        }
        return property;
    }

    /** A global ID compares numbers and bytes by value. */
    private EOGlobalID keyOf(Function<EOPropertyDescription, @Nullable Object> row) {
        return EOGlobalID.of(entity.name(), key.stream().map(row).toArray());
    }

    /** A row is found by its key as the store keeps it: rounded, padded, or in UTC. */
    private void fitKeysTo(EOCooperatingObjectStore store) {
        isLoose = key.stream()
                .anyMatch(part -> part instanceof EOAttributeDescription attribute
                        && STORES.matchesOtherSpellings(store, entity, attribute));
        List<Map<EOPropertyDescription, @Nullable Object>> given = List.copyOf(rows.values());
        rows.clear();
        for (Map<EOPropertyDescription, @Nullable Object> row : given) {
            for (EOPropertyDescription part : key) {
                if (part instanceof EOAttributeDescription attribute) {
                    row.put(part, STORES.valueAsStored(store, entity, attribute, requireNonNull(row.get(part))));
                }
            }
            rows.computeIfAbsent(keyOf(row::get), unused -> new LinkedHashMap<>())
                    .putAll(row);
        }
    }

    /** Returns what it has done to each row. */
    List<EORowChange> run(Coordinator coordinator) {
        return TimeLimit.ofAttempts(() -> attempts(coordinator));
    }

    @Override
    public void caused(List<EOSideEffect> effects) {
        sideEffects.addAll(effects);
    }

    List<EOSideEffect> sideEffects() {
        return sideEffects;
    }

    private List<EORowChange> attempts(Coordinator coordinator) {
        coordinator.withLock(() -> fitKeysTo(coordinator.storeFor(entity.name())));
        int missingBefore = Integer.MAX_VALUE;
        EOException failure = null;
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            try (EOEditingContext context = new EOEditingContext(coordinator.face)) {
                context.setSharedEditingContext(null);
                context.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
                context.lock();
                Map<EOGlobalID, EOGenericRecord> found = existing(context);
                int missing = rows.size() - found.size();
                if (failure instanceof EOConstraintException && missing >= missingBefore) {
                    // No rival has inserted any of our rows, so the fault is in the data.
                    break;
                }
                missingBefore = missing;
                return save(context, found);
            } catch (EOException e) {
                if (!(e instanceof EOConstraintException || e.isRetrySafe())
                        || requireNonNull(TimeLimit.current()).hasRunOut()) {
                    throw e;
                }
                failure = e;
            }
            Retry.pause(attempt);
        }
        throw requireNonNull(failure);
    }

    private List<EORowChange> save(EOEditingContext context, Map<EOGlobalID, EOGenericRecord> found) {
        Map<EOGenericRecord, @Nullable EOSnapshot> read = new LinkedHashMap<>();
        rows.forEach((id, row) -> {
            EOGenericRecord object = found.containsKey(id)
                    ? requireNonNull(found.get(id))
                    : (EOGenericRecord) context.createAndInsertInstance(entity.name());
            read.put(object, baselineOf(object));
            Map<EOPropertyDescription, @Nullable Object> values = new LinkedHashMap<>(row);
            if (isLoose && found.containsKey(id)) {
                // The stored spelling stays.
                key.forEach(values::remove);
            }
            fill(object, values);
        });
        Save save = new Save(graphOf(context), this);
        save.run();
        List<EORowChange> changes = new ArrayList<>();
        read.forEach((object, before) -> {
            EOSnapshot row = baselineOf(object);
            // What a merge has brought in is somebody else's.
            EOSnapshot merged = save.mergedWith(object);
            if (row != null) {
                changes.add(
                        before == null
                                ? new EORowChange.Insert(row)
                                : new EORowChange.Update(merged != null ? merged : before, row));
            } else if (before != null) {
                changes.add(new EORowChange.Delete(before));
            }
        });
        return changes;
    }

    private static void fill(EOGenericRecord object, Map<EOPropertyDescription, @Nullable Object> row) {
        row.forEach((property, value) -> Assignments.assign(
                object, property, value instanceof EOGlobalID id ? LookUp.byID(graphOf(object), id) : value));
    }

    private Map<EOGlobalID, EOGenericRecord> existing(EOEditingContext context) {
        Map<EOGlobalID, EOGenericRecord> found = new HashMap<>();
        List<EOGlobalID> all = List.copyOf(rows.keySet());
        int size = key.size() == 1 ? KEYS_PER_QUERY : COMPOUND_KEYS_PER_QUERY;
        for (int from = 0; from < all.size(); from += size) {
            List<EOGlobalID> some = all.subList(from, Math.min(all.size(), from + size));
            List<EOGenericRecord> objects = fetch(context, some);
            objects.forEach(object -> found.put(keyOf(currentRowOf(object)::valueOf), object));
            if (isLoose && !objects.isEmpty()) {
                findOtherSpellings(
                        context,
                        some.stream().filter(id -> !found.containsKey(id)).toList(),
                        found);
            }
        }
        found.keySet().retainAll(rows.keySet());
        return found;
    }

    /** Only the store knows which texts it calls equal. So this asks for ever fewer keys, as long as any of them is found. */
    private void findOtherSpellings(
            EOEditingContext context, List<EOGlobalID> keys, Map<EOGlobalID, EOGenericRecord> found) {
        List<EOGenericRecord> objects = keys.isEmpty() ? List.of() : fetch(context, keys);
        if (!objects.isEmpty() && keys.size() == 1) {
            found.put(keys.get(0), objects.get(0));
        } else if (!objects.isEmpty()) {
            findOtherSpellings(context, keys.subList(0, keys.size() / 2), found);
            findOtherSpellings(context, keys.subList(keys.size() / 2, keys.size()), found);
        }
    }

    private List<EOGenericRecord> fetch(EOEditingContext context, List<EOGlobalID> keys) {
        return context
                .objectsWithFetchSpecification(EOFetchSpecification.of(entity.name())
                        .where(matching(keys.stream()
                                .map(id -> requireNonNull(rows.get(id)))
                                .toList())))
                .stream()
                .map(EOGenericRecord.class::cast)
                .toList();
    }

    private EOQualifier matching(List<Map<EOPropertyDescription, @Nullable Object>> some) {
        if (key.size() == 1) {
            return EOKey.of(key.get(0).name())
                    .in(some.stream()
                            .map(row -> requireNonNull(row.get(key.get(0))))
                            .toList());
        }
        return new EOOrQualifier(some.stream()
                .<EOQualifier>map(row -> new EOAndQualifier(key.stream()
                        .map(part -> EOKey.of(part.name()).eq(row.get(part)))
                        .toList()))
                .toList());
    }
}
