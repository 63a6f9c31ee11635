package eo.control.internal.shared;

import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.row.Snapshots.destinationIn;

import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.qualifier.Queries;
import eo.control.internal.store.RowSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the rows of one refresh: those of the bindings, and all that they lead to within the shared entities. */
final class SharedRead {
    final Map<SharedBinding, List<EOSnapshot>> results = new LinkedHashMap<>();
    final Map<EOGlobalID, EOSnapshot> rows = new LinkedHashMap<>();

    private final RowSource source;
    private final Set<EOClassDescription> entities;
    private final Set<EOClassDescription> complete = new HashSet<>();
    private List<EOSnapshot> unfollowed = new ArrayList<>();

    /** Runs only the bindings that are new, or depend on a changed entity. */
    SharedRead(RowSource source, Collection<SharedBinding> bindings, SharedView before, Set<String> changed) {
        this.source = source;
        this.entities = SharedBinding.sharedEntities(bindings);
        for (SharedBinding binding : bindings) {
            List<EOSnapshot> result = before.results.get(binding);
            if (result == null || !Collections.disjoint(binding.dependsOn(), changed)) {
                result = source.fetch(binding.entity(), binding.resolved());
            }
            results.put(binding, result);
            add(result);
            if (Queries.takesEveryRow(binding.resolved())) {
                complete.add(binding.entity());
            }
        }
        keepFormerRows(before);
        // Readers run no SQL, so whatever they can reach is read now.
        while (!unfollowed.isEmpty()) {
            List<EOSnapshot> level = unfollowed;
            unfollowed = new ArrayList<>();
            byEntity(level.stream()).forEach(this::follow);
        }
    }

    /** Contexts may hold an object that no binding matches any longer. It stays shared, and fresh, while it exists. */
    private void keepFormerRows(SharedView before) {
        byEntity(before.entries.values().stream().map(SharedView.Entry::row)).forEach((entity, former) -> {
            if (isPartlyRead(entity)) {
                load(entity, former.stream().map(EOSnapshot::globalID));
            }
        });
    }

    private static Map<EOClassDescription, List<EOSnapshot>> byEntity(Stream<EOSnapshot> some) {
        return some.collect(
                Collectors.groupingBy(EOSnapshot::classDescription, LinkedHashMap::new, Collectors.toList()));
    }

    private void follow(EOClassDescription entity, List<EOSnapshot> owners) {
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            load(
                    toOne.destination(),
                    owners.stream().map(owner -> destinationIn(owner, toOne)).filter(Objects::nonNull));
        }
        for (EORelationshipDescription toMany : entity.toManyRelationships()) {
            if (!isFlattened(toMany) && isPartlyRead(toMany.destination())) {
                add(source.members(
                        toMany, owners.stream().map(EOSnapshot::globalID).toList()));
            }
        }
    }

    /** Even a complete entity may lack a row, if that was saved after the entity was read. */
    private void load(EOClassDescription entity, Stream<EOGlobalID> ids) {
        if (entities.contains(entity)) {
            add(source.rows(
                    entity, ids.filter(id -> !rows.containsKey(id)).distinct().toList()));
        }
    }

    private boolean isPartlyRead(EOClassDescription entity) {
        return entities.contains(entity) && !complete.contains(entity);
    }

    private void add(List<EOSnapshot> more) {
        for (EOSnapshot row : more) {
            if (rows.putIfAbsent(row.globalID(), row) == null) {
                unfollowed.add(row);
            }
        }
    }
}
