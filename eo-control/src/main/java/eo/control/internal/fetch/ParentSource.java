package eo.control.internal.fetch;

import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.isShared;
import static eo.control.internal.row.Snapshots.destinationIn;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.feed.Notice;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.Records;
import eo.control.internal.store.RowSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source of a child context: its parent's objects as they are now, saved or not. */
public final class ParentSource implements RowSource {
    private final ObjectGraph parent;

    private final ObjectGraph child;

    public ParentSource(ObjectGraph parent, ObjectGraph child) {
        this.child = child;
        this.parent = parent;
    }

    @Override
    public List<EOSnapshot> fetch(EOClassDescription entity, EOFetchSpecification<?> resolved) {
        return rowsOf(Fetch.of(parent, entity, resolved).run());
    }

    @Override
    public List<EOSnapshot> rows(EOClassDescription entity, List<EOGlobalID> ids) {
        List<EOGenericRecord> objects = objectsFor(entity, ids);
        parent.loader.loadFaults(objects);
        return rowsOf(objects);
    }

    @Override
    public List<EOSnapshot> members(EORelationshipDescription toMany, List<EOGlobalID> owners) {
        List<EOGenericRecord> objects = objectsFor(backPointerOf(toMany).destination(), owners).stream()
                .filter(owner -> Entities.has(entityOf(owner), toMany))
                .toList();
        List<EOGenericRecord> members = parent.loader.follow(objects, toMany);
        // The parent keeps no lists for the objects that it shares.
        List<EOGlobalID> shared = objects.stream()
                .filter(Records::isShared)
                .map(EOGenericRecord::globalID)
                .toList();
        if (!shared.isEmpty()) {
            members.addAll(objectsPointingAt(toMany.destination(), backPointerOf(toMany), shared));
        }
        return rowsOf(members).stream()
                .filter(row -> destinationIn(row, backPointerOf(toMany)) != null)
                .toList();
    }

    @Override
    public List<EOSnapshot> pointingAt(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        return rowsOf(objectsPointingAt(entity, toOne, ids));
    }

    private List<EOGenericRecord> objectsPointingAt(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> ids) {
        return Fetch.of(
                        parent,
                        entity,
                        EOFetchSpecification.of(entity.name())
                                .where(EOKey.of(toOne.name()).in(ids))
                                .includingUnsavedChanges())
                .run();
    }

    private List<EOGenericRecord> objectsFor(EOClassDescription entity, List<EOGlobalID> ids) {
        return parent.loader.faultsFor(entity, ids);
    }

    /** The rows of objects of one entity. A shared object may lag behind a save, so one that the child is to copy is read afresh. */
    List<EOSnapshot> rowsOf(List<EOGenericRecord> objects) {
        Map<EOGlobalID, EOSnapshot> afresh = new HashMap<>();
        List<EOGlobalID> shared = child.shared() != null
                ? List.of()
                : objects.stream()
                        .filter(Records::isShared)
                        .map(EOGenericRecord::globalID)
                        .toList();
        if (!shared.isEmpty()) {
            parent.root().rows(entityOf(objects.get(0)), shared).forEach(row -> afresh.put(row.globalID(), row));
        }
        List<EOSnapshot> rows = new ArrayList<>(objects.size());
        for (EOGenericRecord object : objects) {
            if (isShared(object) && child.shared() == null) {
                Optional.ofNullable(afresh.get(object.globalID())).ifPresent(rows::add);
            } else if (isLive(object) && !isFault(object)) {
                parent.identities.pin(object);
                rows.add(currentRowOf(object));
            }
        }
        return rows;
    }

    @Override
    public @Nullable EOSnapshot reread(EOClassDescription entity, EOGlobalID id) {
        refault(entity, id);
        return current(entity, id);
    }

    public @Nullable EOSnapshot current(EOClassDescription entity, EOGlobalID id) {
        List<EOSnapshot> rows = rows(entity, List.of(id));
        return rows.isEmpty() ? null : rows.get(0);
    }

    /** A parent's copy moves on too, unless the parent has edited it. */
    @Override
    public void refault(EOClassDescription entity, EOGlobalID id) {
        EOGenericRecord object = parent.identities.get(id);
        if (object != null) {
            parent.awaitWritesOf(object);
        }
        if (object == null || !hasUnsavedChanges(object)) {
            parent.source.refault(entity, id);
            if (object != null) {
                parent.freshness.refault(object);
            }
        }
    }

    @Override
    public void suspect(EOClassDescription entity, EOGlobalID id) {
        EOGenericRecord object = parent.identities.get(id);
        if (object != null) {
            parent.freshness.markStale(object);
        }
        parent.source.suspect(entity, id);
    }

    @Override
    public void forgetEverything() {
        parent.source.forgetEverything();
        parent.freshness.apply(Notice.EVERYTHING);
    }

    /** The family hands a parent's notices down itself. */
    @Override
    public void readNotices(Consumer<Notice> out) {}
}
