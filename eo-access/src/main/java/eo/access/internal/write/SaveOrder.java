package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.write.SaveGraph.Edge;
import eo.access.internal.write.SaveGraph.Node;
import eo.control.EOConstraintException;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.control.internal.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts the rows of a save so that no key is broken on the way.
 *
 * <p>Updates and deletes go first, which frees unique values for the inserts. Rows go in table and key order, so that
 * two saves take their row locks in one order. A row that must wait for one of the other sort goes into a later round,
 * which keeps batches long. Cycles are broken by setting columns to null before all else, or filling them in after.
 */
public final class SaveOrder {
    private static final int SHOWN = 10;

    /** A statement that can run, and its place in the order. */
    private record Ready(Node node, int table) {}

    private static final Comparator<Ready> PRIORITY = Comparator.<Ready>comparingInt(ready -> ready.node().round)
            .thenComparingInt(Ready::table)
            .thenComparing(ready -> ready.node().write, SaveOrder::compareKeys);

    /** A table's rank is above those that it points at, cycles apart. */
    private final Map<EOEntity, Integer> ranks = new HashMap<>();

    public SaveOrder(Collection<EOEntity> entities) {
        Set<EOEntity> seen = new HashSet<>();
        entities.stream()
                .flatMap(entity -> lineageOf(entity).parts.stream())
                .sorted(Comparator.comparing(EOEntity::tableName))
                .forEach(entity -> rank(entity, seen));
    }

    private void rank(EOEntity entity, Set<EOEntity> seen) {
        if (seen.addAll(mappingOf(entity).overTable())) {
            mappingOf(entity)
                    .overTable()
                    .forEach(each -> each.toOneRelationships()
                            .forEach(toOne ->
                                    lineageOf(toOne.destination()).allParts().forEach(part -> rank(part, seen))));
            int rank = ranks.size();
            mappingOf(entity).overTable().forEach(each -> ranks.put(each, rank));
        }
    }

    public Comparator<EOEntity> lockingOrder() {
        return Comparator.comparingInt(table -> -requireNonNull(ranks.get(table)));
    }

    /** With the columns that call texts equal in spite of letter case or padding. */
    public List<RowWrite> plan(List<RowWrite> given, Predicate<EOAttribute> isLoose) {
        List<RowWrite> writes = new ArrayList<>(given);
        if (writes.size() == 1 && writes.get(0).change() instanceof EORowChange.Update) {
            return writes;
        } else if (SaveGraph.hasNoEdges(writes)) {
            writes.sort(SaveOrder::compareKeys);
            return writes;
        }
        SaveGraph graph = new SaveGraph(writes, isLoose);
        List<RowWrite> sorted = sort(graph);
        return lockingInOrder(sorted.size() == writes.size() ? sorted : planAroundCycles(graph));
    }

    /** Where keys force another order on the stored rows, they are all locked first, so that no two saves deadlock. */
    private List<RowWrite> lockingInOrder(List<RowWrite> plan) {
        List<RowWrite> checked = plan.stream().filter(RowWrite::checked).toList();
        List<RowWrite> ordered = inKeyOrder(checked);
        // Deletes must go from child to parent anyway, and two saves that do so agree.
        if (ordered.equals(checked) || checked.stream().noneMatch(write -> write.after() != null)) {
            return plan;
        }
        return Stream.concat(
                        ordered.stream()
                                .map(write -> requireNonNull(write.before()))
                                .map(row -> new RowWrite(new EORowChange.Update(row, row), true)),
                        plan.stream())
                .toList();
    }

    /** Leaves out what is in a cycle or waits for one. */
    private List<RowWrite> sort(SaveGraph graph) {
        Queue<Ready> ready = new PriorityQueue<>(PRIORITY);
        for (Node node : graph.nodes) {
            node.open = node.in.size();
            node.round = node.inserts() ? 1 : 0;
            if (node.open == 0) {
                ready.add(ready(node));
            }
        }
        List<RowWrite> sorted = new ArrayList<>(graph.nodes.size());
        while (!ready.isEmpty()) {
            Node node = ready.remove().node();
            sorted.add(node.write);
            for (Edge edge : node.out) {
                Node next = edge.second();
                next.round = Math.max(next.round, node.round + (node.inserts() == next.inserts() ? 0 : 1));
                if (--next.open == 0) {
                    ready.add(ready(next));
                }
            }
        }
        return sorted;
    }

    private Ready ready(Node node) {
        int rank = requireNonNull(ranks.get(node.write.entity()));
        return new Ready(node, node.inserts() ? rank : -rank);
    }

    /** What {@link #sort} left out, less what merely waits for a cycle. */
    private static Set<Node> onCycles(SaveGraph graph) {
        Set<Node> stuck =
                graph.nodes.stream().filter(node -> node.open > 0).collect(Collectors.toCollection(LinkedHashSet::new));
        stuck.forEach(node -> node.open = node.out.size());
        Queue<Node> ends =
                stuck.stream().filter(node -> node.open == 0).collect(Collectors.toCollection(ArrayDeque::new));
        for (Node end = ends.poll(); end != null; end = ends.poll()) {
            stuck.remove(end);
            end.in.stream()
                    .map(Edge::first)
                    .filter(node -> stuck.contains(node) && --node.open == 0)
                    .forEach(ends::add);
        }
        return stuck;
    }

    /** Cuts every edge that it can among the cycles. That takes linear time, and the extra updates batch well. */
    private List<RowWrite> planAroundCycles(SaveGraph graph) {
        Set<Node> cyclic = onCycles(graph);
        List<RowWrite> early = new ArrayList<>();
        List<RowWrite> main = new ArrayList<>();
        List<RowWrite> late = new ArrayList<>();
        for (Node node : graph.nodes) {
            Set<EOAttribute> cleared = cut(node.out, cyclic, true);
            Set<EOAttribute> postponed = cut(node.in, cyclic, false);
            EOSnapshot before = node.write.before();
            EOSnapshot after = node.write.after();
            if (before != null && !cleared.isEmpty()) {
                early.add(node.write.as(new EORowChange.Update(before, RowWrite.withNulls(before, cleared))));
                before = RowWrite.withNulls(before, cleared);
            }
            if (after != null && !postponed.isEmpty()) {
                late.add(new RowWrite(new EORowChange.Update(RowWrite.withNulls(after, postponed), after), false));
                after = RowWrite.withNulls(after, postponed);
            }
            EORowChange change = before == null
                    ? new EORowChange.Insert(requireNonNull(after))
                    : after == null ? new EORowChange.Delete(before) : new EORowChange.Update(before, after);
            main.add(cleared.isEmpty() ? node.write.as(change) : new RowWrite(change, false));
        }
        SaveGraph rest = new SaveGraph(main, graph.isLoose);
        List<RowWrite> sorted = sort(rest);
        if (sorted.size() < main.size()) {
            throw new EOConstraintException(
                    "Nothing was saved, because these rows wait for one another's keys or unique values, and none of those"
                            + " columns can be null for a moment: "
                            + onCycles(rest).stream()
                                    .limit(SHOWN)
                                    .map(node -> node.write.change().globalID())
                                    .toList()
                            + ". Make one of the columns optional, or save in steps.",
                    null,
                    null);
        }
        return Stream.of(inKeyOrder(early), sorted, inKeyOrder(late))
                .flatMap(List::stream)
                .toList();
    }

    private static Set<EOAttribute> cut(List<Edge> edges, Set<Node> cyclic, boolean inFirst) {
        return edges.stream()
                .filter(edge ->
                        edge.inFirst() == inFirst && cyclic.contains(edge.first()) && cyclic.contains(edge.second()))
                .flatMap(edge -> edge.columns().stream())
                .collect(Collectors.toSet());
    }

    private List<RowWrite> inKeyOrder(List<RowWrite> updates) {
        return updates.stream()
                .map(write -> ready(new Node(write)))
                .sorted(PRIORITY)
                .map(ready -> ready.node().write)
                .toList();
    }

    /** The rows are of one table, if perhaps of two entities. */
    private static int compareKeys(RowWrite a, RowWrite b) {
        int order = 0;
        for (int i = 0; order == 0 && i < a.entity().primaryKeyAttributes().size(); i++) {
            order = Values.compare(storedKey(a, i), storedKey(b, i));
        }
        return order;
    }

    private static Object storedKey(RowWrite write, int part) {
        EOAttribute attribute = write.entity().primaryKeyAttributes().get(part);
        return mappingOf(attribute).store(requireNonNull(write.change().row().valueOf(attribute)));
    }
}
