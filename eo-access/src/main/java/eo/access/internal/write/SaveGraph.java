package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.storedFormOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.model.RowIDs;
import eo.access.internal.model.TableIndex;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of a save, and which must come before which, because of a primary, foreign or unique key. */
final class SaveGraph {
    static final class Node {
        final RowWrite write;
        final List<Edge> out = new ArrayList<>(0);
        final List<Edge> in = new ArrayList<>(0);

        // Scratch space for whoever walks the graph.
        int open;
        int round;

        Node(RowWrite write) {
            this.write = write;
        }

        boolean inserts() {
            return write.change() instanceof EORowChange.Insert;
        }
    }

    /**
     * One statement must go before another, unless some columns are null for a while.
     *
     * @param columns those that can be null; none if the order cannot be avoided
     * @param inFirst whether they are the first statement's, to be cleared early, or the second's, to be set late
     */
    record Edge(Node first, Node second, List<EOAttribute> columns, boolean inFirst) {}

    final List<Node> nodes;
    final Predicate<EOAttribute> isLoose;
    // By row, and for the rows of a hierarchy's object also by that object's ID.
    private final Map<EOGlobalID, List<Node>> inserts = new HashMap<>();
    private final Map<EOGlobalID, List<Node>> deletes = new HashMap<>();

    /** Those in tables with unique keys, which a link may join on. By object ID. */
    private final Map<EOGlobalID, List<Node>> updates = new HashMap<>();

    /** A statement that gives up a unique value, and the attributes in which its own entity shows that. */
    private record Release(Node node, List<EOAttribute> columns) {}

    private final Map<List<Object>, List<Release>> released = new HashMap<>();

    SaveGraph(List<RowWrite> writes, Predicate<EOAttribute> isLoose) {
        this.isLoose = isLoose;
        this.nodes = writes.stream().map(Node::new).toList();
        nodes.forEach(this::index);
        for (Node node : nodes) {
            if (node.inserts()) {
                deletes.getOrDefault(rowID(node.write), List.of())
                        .forEach(deleted -> link(deleted, node, List.of(), true));
            }
            node.write.entity().toOneRelationships().forEach(toOne -> linkForeignKey(node, toOne));
            for (TableIndex key : lineageOf(node.write.entity()).tableKeys) {
                for (Release release :
                        released.getOrDefault(valueOf(key, node.write.after(), node.write.before()), List.of())) {
                    if (release.node() != node) {
                        link(release.node(), node, release.columns(), true);
                    }
                }
            }
        }
    }

    /** Whether it is plain without a graph that no statement waits for another: they all do the same to a table that does not point at itself. */
    static boolean hasNoEdges(List<RowWrite> writes) {
        if (writes.isEmpty()) {
            return true;
        }
        EOEntity entity = writes.get(0).entity();
        EORowChange first = writes.get(0).change();
        for (RowWrite write : writes) {
            if (!write.entity().equals(entity) || write.change().getClass() != first.getClass()) {
                return false;
            }
        }
        if (first instanceof EORowChange.Update) {
            return lineageOf(entity).tableKeys.isEmpty();
        }
        for (EORelationship toOne : entity.toOneRelationships()) {
            if (lineageOf(toOne.destination()).isMapped()
                    || mappingOf(entity).overTable().contains(toOne.destination())) {
                return false;
            }
        }
        return true;
    }

    private void index(Node node) {
        RowWrite write = node.write;
        if (write.change() instanceof EORowChange.Update
                && !lineageOf(write.entity()).tableKeys.isEmpty()) {
            updates.computeIfAbsent(
                            lineageOf(write.entity()).objectID(write.change().globalID()), unused -> new ArrayList<>(1))
                    .add(node);
        } else if (!(write.change() instanceof EORowChange.Update)) {
            Map<EOGlobalID, List<Node>> byID = node.inserts() ? inserts : deletes;
            EOGlobalID rowID = rowID(write);
            EOGlobalID objectID =
                    lineageOf(write.entity()).objectID(write.change().globalID());
            byID.computeIfAbsent(rowID, unused -> new ArrayList<>(1)).add(node);
            if (!objectID.equals(rowID)) {
                byID.computeIfAbsent(objectID, unused -> new ArrayList<>(1)).add(node);
            }
        }
        for (TableIndex key : lineageOf(write.entity()).tableKeys) {
            List<Object> value = valueOf(key, write.before(), write.after());
            if (value != null) {
                released.computeIfAbsent(value, unused -> new ArrayList<>(1)).add(new Release(node, key.attributes()));
            }
        }
    }

    /** A row's value of a unique key, unless part of it is null or the other version of the row has it too. */
    private @Nullable List<Object> valueOf(TableIndex key, @Nullable EOSnapshot row, @Nullable EOSnapshot other) {
        if (row == null || (other != null && key.attributes().stream().allMatch(part -> row.agreesWith(other, part)))) {
            return null;
        }
        Object[] parts = key.attributes().stream()
                .map(part -> storedForm(part, row.valueOf(part)))
                .filter(Objects::nonNull)
                .toArray();
        // A global ID compares numbers and bytes by value.
        return parts.length < key.attributes().size() ? null : List.of(key.name(), EOGlobalID.of("", parts));
    }

    /** Entities of one table may show a column as different classes. Calling too many texts equal only orders more rows. */
    private @Nullable Object storedForm(EOAttribute attribute, @Nullable Object value) {
        Object stored = value == null ? null : storedFormOf(attribute, value);
        return stored instanceof String text && isLoose.test(attribute)
                ? Normalizer.normalize(text.stripTrailing(), Normalizer.Form.NFKD)
                        .replaceAll("\\p{M}", "")
                        .toUpperCase(Locale.ROOT)
                : stored;
    }

    private static EOGlobalID rowID(RowWrite write) {
        return RowIDs.ofRow(write.entity(), write.change().globalID());
    }

    private static @Nullable EOGlobalID destination(@Nullable EOSnapshot row, EORelationship toOne) {
        return row != null && row.valueOf(toOne) instanceof EOGlobalID id
                ? RowIDs.ofRow(toOne.destination(), id)
                : null;
    }

    private void linkForeignKey(Node node, EORelationship toOne) {
        EOSnapshot before = node.write.before();
        EOSnapshot after = node.write.after();
        List<EOAttribute> columns = toOne.foreignKeyAttributes();
        // A row can point at itself, unless its key is yet to be made. MariaDB will not delete such a row.
        for (Node inserted : inserts.getOrDefault(destination(after, toOne), List.of())) {
            if (!isSameObject(inserted, node, toOne)
                    || mappingOf(toOne).isByOtherKey()
                    || mappingOf(node.write.entity()).identity() != null
                    || ((inserted != node
                                    || node.write.entity().primaryKeyAttributes().stream()
                                            .anyMatch(EOAttribute::hasDefault))
                            && columns.stream().anyMatch(EOAttribute::allowsNull))) {
                link(inserted, node, columns, false);
            }
        }
        if (mappingOf(toOne).isByOtherKey() && !Objects.equals(destination(before, toOne), destination(after, toOne))) {
            // A new link needs the new value of that key, and an old one may keep it from changing.
            changingKeyOf(after, toOne)
                    .filter(updated -> updated != node)
                    .forEach(updated -> link(updated, node, columns, false));
            changingKeyOf(before, toOne)
                    .filter(updated -> updated != node)
                    .forEach(updated -> link(node, updated, columns, true));
        }
        for (Node deleted : deletes.getOrDefault(destination(before, toOne), List.of())) {
            if (!isSameObject(deleted, node, toOne) || columns.stream().anyMatch(EOAttribute::allowsNull)) {
                link(node, deleted, columns, true);
            }
        }
    }

    private Stream<Node> changingKeyOf(@Nullable EOSnapshot row, EORelationship link) {
        return updates.getOrDefault(row == null ? null : row.valueOf(link), List.of()).stream()
                .filter(node -> mappingOf(link).referenced.stream()
                        .anyMatch(part ->
                                mappingOf(node.write.entity()).propertyNamed(part.name()) instanceof EOAttribute column
                                        && LinkColumns.changes((EORowChange.Update) node.write.change(), column)));
    }

    private static boolean isSameObject(Node other, Node node, EORelationship toOne) {
        return other == node
                || (lineageOf(toOne.destination()).isMapped()
                        && lineageOf(other.write.entity())
                                .objectID(other.write.change().globalID())
                                .equals(lineageOf(node.write.entity())
                                        .objectID(node.write.change().globalID())));
    }

    private static void link(Node first, Node second, List<EOAttribute> columns, boolean inFirst) {
        Edge edge = new Edge(
                first, second, columns.stream().filter(EOAttribute::allowsNull).toList(), inFirst);
        first.out.add(edge);
        second.in.add(edge);
    }
}
