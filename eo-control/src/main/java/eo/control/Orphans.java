package eo.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the objects that their owners have let go, and that nobody has taken since. */
final class Orphans {
    /** An object that left an owning relationship. Whether it is an orphan is decided at the save. */
    record Candidate(EOGenericRecord source, EORelationshipDescription toOne, EOGlobalID formerDestination) {}

    private Orphans() {}

    static List<EOGenericRecord> of(ObjectGraph graph) {
        List<EOGenericRecord> orphans = new ArrayList<>();
        Map<EORelationshipDescription, Set<EOGlobalID>> taken = new HashMap<>();
        for (Candidate candidate : graph.changes.released()) {
            EOGenericRecord source = candidate.source();
            EORelationshipDescription toOne = candidate.toOne();
            EORelationshipDescription inverse = toOne.inverse();
            if (source.edits() == null) {
                continue;
            }
            if (inverse != null && inverse.ownsDestination() && source.edits()[toOne.index()] == null) {
                orphans.add(source);
            }
            EOGlobalID former = candidate.formerDestination().resolved();
            if (toOne.ownsDestination()
                    && !taken.computeIfAbsent(toOne, unused -> destinations(graph, toOne))
                            .contains(former)) {
                orphans.addAll(graph.loader.existing(toOne.destination(), former));
            }
        }
        orphans.removeIf(object -> !object.isLive());
        return orphans;
    }

    private static Set<EOGlobalID> destinations(ObjectGraph graph, EORelationshipDescription toOne) {
        return graph.changes.all().stream()
                .filter(object -> object.isLive() && object.entity().has(toOne))
                .map(object -> object.currentSnapshot().destination(toOne))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }
}
