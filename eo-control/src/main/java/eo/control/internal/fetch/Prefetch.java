package eo.control.internal.fetch;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.Records.isShared;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.internal.graph.Loader;
import eo.control.internal.graph.ToMany;
import eo.control.internal.qualifier.Queries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Loads the relationships along key paths, with one statement for each step. */
public final class Prefetch {
    private Prefetch() {}

    /** For the result of a query. If that was a whole table, its to-manys are whole tables too, and need no list of keys. */
    public static void afterQuery(
            Loader loader, List<EOGenericRecord> objects, EOClassDescription entity, EOFetchSpecification<?> query) {
        for (EOKeyPath path : query.prefetches()) {
            along(loader, objects, path.propertiesFrom(entity), Queries.takesEveryRow(query));
        }
    }

    public static void along(
            Loader loader, List<EOGenericRecord> objects, EOClassDescription entity, List<EOKeyPath> paths) {
        paths.forEach(path -> along(loader, objects, path.propertiesFrom(entity), false));
    }

    private static void along(
            Loader loader, List<EOGenericRecord> objects, List<EOPropertyDescription> steps, boolean fromWholeTable) {
        List<EOGenericRecord> level = objects;
        boolean whole = fromWholeTable;
        for (int i = 0; i < steps.size(); i++) {
            EORelationshipDescription step = (EORelationshipDescription) steps.get(i);
            if (!step.isKeyedByDestination()) {
                level = loader.follow(level, step);
                whole = false;
                continue;
            }
            whole &= ENTITIES.isWholeTable(backPointerOf(step).destination());
            // A shared object has all that it can reach already.
            List<EOGenericRecord> owners =
                    level.stream().filter(owner -> !isShared(owner)).toList();
            loader.loadLists(owners, step, whole && owners.size() == level.size());
            List<EOGenericRecord> members = new ArrayList<>();
            owners.forEach(owner ->
                    Collections.addAll(members, ToMany.listOf(owner, step).members()));
            loader.loadFaults(members);
            level = members;
            whole &= backPointerOf(step).isMandatory();
        }
    }
}
