package eo.control.internal.fetch;

import static eo.control.internal.entity.Entities.isKindOf;
import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;

import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.graph.ObjectGraph;
import java.util.List;
import java.util.Optional;

/** Finds the one object that a user names: by key, by global ID, or by its row. The caller has checked the lock. */
public final class LookUp {
    private LookUp() {}

    public static Optional<EOGenericRecord> byKey(ObjectGraph graph, EOClassDescription entity, Object key) {
        EOGenericRecord object = faultFor(graph, entity, GlobalIDs.forKey(entity, key), false);
        graph.loader.loadFault(object);
        EOGlobalID stored = isFault(object) ? graph.root().idAsStored(entity, object.globalID()) : null;
        if (stored != null && !stored.equals(object.globalID())) {
            object = faultFor(graph, entity, stored, false);
            graph.loader.loadFault(object);
        }
        return isLive(object)
                        && !isFault(object)
                        && isKindOf(entityOf(object), entity)
                        && !graph.freshness.hasLeftItsEntity(object)
                ? Optional.of(object)
                : Optional.empty();
    }

    /** It reads no row, unless the class of the object depends on that. */
    public static EOGenericRecord byID(ObjectGraph graph, EOGlobalID id) {
        return faultFor(graph, graph.family.coordinator.entityNamed(id.entityName()), resolved(id), false);
    }

    /** For another context's object, whose very entity is known. */
    public static EOGenericRecord localInstance(ObjectGraph graph, EOEnterpriseObject object) {
        EOClassDescription entity = graph.family.coordinator.entityNamed(object.entityName());
        EOSnapshot row =
                !entity.hasPrimaryKey() && object instanceof EOGenericRecord record && entity.equals(entityOf(record))
                        ? baselineOf(record)
                        : null;
        if (row == null) {
            return localInstance(graph, object.entityName(), object.globalID());
        } else if (object.editingContext() == graph.context) {
            return (EOGenericRecord) object;
        }
        // Nothing could find the row again. It never changes, so reading it needs no lock.
        EOGenericRecord copy = graph.loader.untracked(row);
        copy.awakeFromFetch(graph.context);
        return copy;
    }

    public static EOGenericRecord localInstance(ObjectGraph graph, String entityName, EOGlobalID id) {
        return faultFor(graph, graph.family.coordinator.entityNamed(entityName), id, true);
    }

    /** A child takes its parent's view of the row. */
    public static EOGenericRecord forRow(ObjectGraph graph, EOSnapshot row) {
        EOClassDescription entity = row.classDescription();
        if (graph.parent != null) {
            graph.parent.check();
            EOGenericRecord theirs = forRow(graph.parent, row);
            return localInstance(graph, theirs.entityName(), theirs.globalID());
        } else if (!graph.family.coordinator.entityNamed(entity.name()).equals(entity)) {
            throw new EOUsageException("The " + row + " comes from another model than this context's.");
        }
        return graph.loader.objectsFor(List.of(row), false).get(0);
    }

    /** Knowing the object's very entity spares reading its row. */
    private static EOGenericRecord faultFor(
            ObjectGraph graph, EOClassDescription entity, EOGlobalID given, boolean isExact) {
        EOGlobalID id = given.entityName().equals(rootNameOf(entity))
                ? given
                : EOGlobalID.of(rootNameOf(entity), given.keyValues().toArray());
        if (!GlobalIDs.fits(id, entity)) {
            throw new EOUsageException("The primary key of " + entity + " is "
                    + entity.primaryKeyAttributes().stream()
                            .map(part -> part.valueClass().getSimpleName() + " " + part)
                            .toList()
                    + ", and the values of " + id + " are "
                    + id.keyValues().stream()
                            .map(value -> value.getClass().getSimpleName())
                            .toList() + ".");
        } else if (id.isTemporary() && !graph.knows(id)) {
            throw new EOUsageException(id + " has not been saved, so only its own context and that context's"
                    + " children can see it. Save it first.");
        }
        return isExact && graph.loader.isUnknown(id)
                ? graph.loader.exactFaultFor(entity, id)
                : graph.loader.faultFor(entity, id);
    }
}
