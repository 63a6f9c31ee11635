package eo.control.internal.graph;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.GraphAccess.GRAPHS;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isShared;
import static eo.control.internal.row.Records.valuesOf;

import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.internal.entity.Entities;
import eo.control.internal.index.IdentityMap;
import eo.control.internal.row.Records;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The IDs of objects that were loaded together. When one fires a fault, the same is loaded for the others. */
public final class FaultBatch {
    static final int DEFAULT_SIZE = 100;

    final List<EOGlobalID> ids;
    private @Nullable Map<EORelationshipDescription, FaultBatch> destinations;

    private FaultBatch(List<EOGlobalID> ids) {
        this.ids = ids;
    }

    /** Groups objects of one entity. One that was loaded alone keeps the batch that it had. */
    static void assign(List<EOGenericRecord> objects, int size) {
        for (int from = 0; size > 1 && from < objects.size() - 1; from += size) {
            List<EOGenericRecord> members = objects.subList(from, (int) Math.min(objects.size(), (long) from + size));
            FaultBatch batch = new FaultBatch(new ArrayList<>(members.size()));
            for (EOGenericRecord member : members) {
                if (!isShared(member)) {
                    batch.ids.add(member.globalID());
                    GRAPHS.setBatch(member, batch);
                }
            }
        }
    }

    /** The batch of the objects that this one's to-ones lead to. */
    FaultBatch along(EORelationshipDescription toOne, IdentityMap identities) {
        if (destinations == null) {
            destinations = new HashMap<>();
        }
        return destinations.computeIfAbsent(toOne, unused -> {
            Set<EOGlobalID> reached = new LinkedHashSet<>();
            for (EOGlobalID id : ids) {
                EOGenericRecord object = identities.get(id);
                @Nullable
                Object[] values = object == null || !Entities.has(entityOf(object), toOne) ? null : valuesOf(object);
                if (values != null && values[toOne.index()] instanceof EOGlobalID destination) {
                    reached.add(destination);
                }
            }
            return new FaultBatch(List.copyOf(reached));
        });
    }

    /** A fault and the siblings that load with it. */
    static List<EOGenericRecord> withSiblings(EOGenericRecord fault) {
        return withSiblings(fault, ENTITIES.faultBatchSize(entityOf(fault)), Records::isFault);
    }

    /** An owner, and the siblings whose lists load with its own. */
    static List<EOGenericRecord> withSiblings(EOGenericRecord owner, EORelationshipDescription toMany) {
        return withSiblings(
                owner,
                ENTITIES.faultBatchSize(toMany),
                sibling -> Entities.has(entityOf(sibling), toMany)
                        && !OneToMany.of(sibling, toMany).isLoaded());
    }

    private static List<EOGenericRecord> withSiblings(
            EOGenericRecord object, int limit, Predicate<EOGenericRecord> needsLoading) {
        ObjectGraph graph = graphOf(object);
        FaultBatch batch = GRAPHS.batch(object);
        if (batch == null || graph.loader.batchSize == 1) {
            return List.of(object);
        }
        return Stream.concat(
                        Stream.of(object),
                        graph.loader.faultsFor(entityOf(object), batch.ids).stream()
                                .filter(sibling -> !isShared(sibling) && needsLoading.test(sibling)))
                .distinct()
                .limit(limit > 0 ? limit : Integer.MAX_VALUE)
                .toList();
    }
}
