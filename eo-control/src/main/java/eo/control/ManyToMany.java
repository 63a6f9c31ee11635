package eo.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The objects at the far end of the owner's join rows. */
final class ManyToMany extends ToMany {
    // The last answer, and what it was made from.
    private EOGenericRecord[] members = NONE;
    private EOGenericRecord[] joins = NONE;
    private long departures;

    ManyToMany(EOGenericRecord owner, EORelationshipDescription relationship) {
        super(owner, relationship);
    }

    private OneToMany joinList() {
        return OneToMany.of(owner, relationship.flattenedPath().get(0));
    }

    private EORelationshipDescription farSide() {
        return relationship.flattenedPath().get(1);
    }

    @Override
    @SuppressWarnings("ArrayEquals") // A new array is how a list says that it changed.
    EOGenericRecord[] members() {
        ObjectGraph graph = owner.graph();
        if (!joinList().isLoaded()) {
            graph.loader.follow(
                    graph.loader.follow(
                            FaultBatch.withSiblings(owner, joinList().relationship), joinList().relationship),
                    farSide());
        }
        EOGenericRecord[] current = joinList().members();
        if (current != joins || departures != graph.departures) {
            members = graph.loader.follow(inOrder(current), farSide()).stream()
                    // What is still a fault has no row, or a parent context has deleted it.
                    .filter(member -> member.isLive() && !member.isFault())
                    .toArray(EOGenericRecord[]::new);
            joins = current;
            departures = graph.departures;
        }
        return members;
    }

    private List<EOGenericRecord> inOrder(EOGenericRecord[] given) {
        EORelationshipDescription near = joinList().relationship.backPointer();
        List<EOGenericRecord> all = Arrays.asList(given);
        if (near.positionAttribute() == null) {
            return all;
        }
        owner.graph().loader.loadFaults(all);
        return all.stream()
                .sorted(Comparator.comparingInt(join -> near.positionIn(join.values())))
                .toList();
    }

    /** Numbers the members of an ordered list as they come in the collection, which has the same ones. */
    void arrange(Collection<?> order) {
        EOAttributeDescription position = joinList().relationship.backPointer().positionAttribute();
        if (position != null && !List.copyOf(order).equals(Arrays.asList(members()))) {
            Map<EOGlobalID, Integer> places = new HashMap<>();
            order.forEach(member -> places.putIfAbsent(((EOGenericRecord) member).globalID(), places.size()));
            for (EOGenericRecord join : joinList().members()) {
                owner.graph()
                        .editor
                        .setAttribute(
                                join,
                                position,
                                places.get(join.currentSnapshot().destination(farSide())));
            }
        }
    }

    /** Puts a join row last in whichever end's list is ordered. */
    private static void append(EOGenericRecord join, EORelationshipDescription end, EOGenericRecord listOwner) {
        EOAttributeDescription position = end.positionAttribute();
        if (position != null) {
            if (listOwner.isShared()) {
                throw EOSharedEditingContext.readOnly(listOwner.globalID());
            }
            join.graph()
                    .editor
                    .setAttribute(
                            join,
                            position,
                            OneToMany.of(listOwner, end.backPointer()).nextPosition());
        }
    }

    void link(EOGenericRecord other) {
        if (joinsTo(other).isEmpty()) {
            Editor editor = owner.graph().editor;
            EOClassDescription joinEntity = joinList().relationship.destination();
            @Nullable Object[] row = new Object[joinEntity.slotCount()];
            Rows.put(joinEntity, row, joinList().relationship.backPointer(), owner.globalID());
            Rows.put(joinEntity, row, farSide(), other.globalID());
            EOGenericRecord removed = storedTwin(owner.graph(), joinEntity, row);
            editor.group(() -> {
                EOGenericRecord join = removed;
                if (join != null
                        && join.state() == EOGenericRecord.State.DELETED
                        && !owner.graph().isSent(join)) {
                    editor.undelete(join);
                } else {
                    join = editor.insert(joinEntity.newObject(), joinEntity);
                    editor.point(join, joinList().relationship.backPointer(), owner.globalID());
                    editor.point(join, farSide(), other.globalID());
                }
                append(join, joinList().relationship.backPointer(), owner);
                append(join, farSide(), other);
            });
        }
    }

    private static @Nullable EOGenericRecord storedTwin(
            ObjectGraph graph, EOClassDescription entity, @Nullable Object[] row) {
        EOGlobalID id = EOGlobalID.from(entity.rootName(), entity.primaryKeyAttributes(), row);
        return id == null ? null : graph.identities.get(id);
    }

    /** A parent and its child may each have made the same link. One join row serves both. */
    static void dropDuplicateJoins(ObjectGraph graph) {
        Set<List<Object>> links = new HashSet<>();
        for (EOGenericRecord join : graph.changes.all()) {
            if (join.state() == EOGenericRecord.State.INSERTED && join.entity().isJoin() && !graph.isSent(join)) {
                @Nullable Object[] row = requireNonNull(join.edits()).clone();
                List<Object> link = new ArrayList<>(List.of(join.entity()));
                for (EORelationshipDescription end : join.entity().toOneRelationships()) {
                    if (row[end.index()] instanceof EOGlobalID id) {
                        Rows.put(join.entity(), row, end, id);
                        link.add(id.resolved());
                    } else {
                        link.add(join);
                    }
                }
                EOGenericRecord twin = storedTwin(graph, join.entity(), row);
                if (!links.add(link) || (twin != null && !twin.equals(join) && twin.isLive() && !twin.isFault())) {
                    graph.editor.delete(join);
                }
            }
        }
    }

    void unlink(EOGenericRecord other) {
        joinsTo(other).forEach(owner.graph().editor::delete);
    }

    /** Looks from whichever side is loaded and shorter, so that filling a long list stays linear. */
    private List<EOGenericRecord> joinsTo(EOGenericRecord other) {
        EORelationshipDescription back = farSide().inverse();
        OneToMany ours = joinList();
        OneToMany theirs = back == null || other.isShared() ? null : OneToMany.of(other, back);
        boolean fromThere = theirs != null && theirs.isLoaded() && (!ours.isLoaded() || theirs.size() < ours.size());
        EOGenericRecord[] candidates = (theirs != null && fromThere ? theirs : ours).members();
        owner.graph().loader.loadFaults(Arrays.asList(candidates));
        int near = ours.relationship.backPointer().index();
        int far = farSide().index();
        List<EOGenericRecord> found = new ArrayList<>(1);
        for (EOGenericRecord join : candidates) {
            @Nullable Object[] values = join.values();
            if (values != null
                    && EOSnapshot.same(values[near], owner.globalID())
                    && EOSnapshot.same(values[far], other.globalID())) {
                found.add(join);
            }
        }
        return found;
    }
}
