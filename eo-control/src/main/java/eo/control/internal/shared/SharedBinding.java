package eo.control.internal.shared;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.Relationships.isFlattened;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EORelationshipDescription;
import eo.control.EOUsageException;
import eo.control.internal.entity.Entities;
import eo.control.internal.term.Reads;
import eo.control.internal.term.Terms;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** A named query whose objects are shared, and the entities whose saves can change its result. */
public record SharedBinding(
        String name, EOClassDescription entity, EOFetchSpecification<?> resolved, Set<String> dependsOn) {
    public static SharedBinding of(String name, EOClassDescription entity, EOFetchSpecification<?> specification) {
        if (specification.rowLockTimeout().isPresent()) {
            throw new EOUsageException("Shared rows cannot be locked. Bind a specification without lockingRows.");
        }
        EOFetchSpecification<?> resolved = Terms.forObjects(specification.resolvedFor(entity));
        Reads reads = Reads.of(resolved, entity);
        if (reads.isForeign()) {
            throw new EOUsageException(
                    "Nothing says which saves change the result of a condition in SQL. Bind a specification without one.");
        }
        Set<String> dependsOn = new HashSet<>(Set.of(rootNameOf(entity)));
        reads.otherEntities().forEach(other -> dependsOn.add(rootNameOf(other)));
        return new SharedBinding(requireNonNull(name), entity, resolved, dependsOn);
    }

    /** The bound entities, and the join entities between them. */
    static Set<EOClassDescription> sharedEntities(Collection<SharedBinding> bindings) {
        Set<EOClassDescription> bound = bindings.stream()
                .flatMap(binding -> Entities.withDescendants(binding.entity()))
                .collect(Collectors.toSet());
        Set<EOClassDescription> shared = new HashSet<>(bound);
        for (EOClassDescription entity : bound) {
            for (EORelationshipDescription toMany : entity.toManyRelationships()) {
                if (isFlattened(toMany) && bound.contains(toMany.destination())) {
                    shared.add(toMany.flattenedPath().get(0).destination());
                }
            }
        }
        return shared;
    }
}
