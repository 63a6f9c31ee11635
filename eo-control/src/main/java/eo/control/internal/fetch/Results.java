package eo.control.internal.fetch;

import static eo.control.internal.term.QueryAccess.QUERIES;

import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOMoreThanOneException;
import eo.control.EOPage;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.lock.TimeLimit;
import eo.control.internal.qualifier.Sorting;
import java.util.List;
import java.util.Optional;

/** Fetches that say more than a list does: the only object, or a page with its total. */
public final class Results {
    private Results() {}

    public static Optional<EOGenericRecord> only(ObjectGraph graph, EOFetchSpecification<?> given) {
        EOFetchSpecification<?> query = graph.toRun(given);
        if (query.fetchLimit().orElse(Integer.MAX_VALUE) > 2) {
            Fetch two = Fetch.forUser(graph, query.limit(2));
            List<EOGenericRecord> found = two.run();
            // In the place of a row that is deleted here, there may be another.
            if (found.size() == 2 || query.includesUnsavedChanges() || two.keptAll(found)) {
                return only(found, query);
            }
        }
        return only(Fetch.forUser(graph, query).run(), query);
    }

    public static <T> Optional<T> only(List<T> found, EOFetchSpecification<?> query) {
        if (found.size() > 1) {
            throw new EOMoreThanOneException(
                    "More than one object matches " + query + ". Narrow the query, or take the first with limit(1).");
        }
        return found.stream().findFirst();
    }

    public static EOPage<EOGenericRecord> page(ObjectGraph graph, EOFetchSpecification<?> given) {
        EOFetchSpecification<?> query = graph.toRun(given);
        return TimeLimit.ofFetch(query, () -> {
            Fetch fetch = Fetch.forUser(graph, query);
            List<EOGenericRecord> objects = fetch.run();
            boolean isLast = objects.size() < query.fetchLimit().orElse(Integer.MAX_VALUE)
                    && (!objects.isEmpty() || query.fetchOffset() == 0);
            boolean showsTotal =
                    isLast && !query.skipsLockedRows() && (query.includesUnsavedChanges() || fetch.keptAll(objects));
            return new EOPage<>(
                    objects,
                    showsTotal
                            ? (long) query.fetchOffset() + objects.size()
                            : RawRows.count(
                                    graph,
                                    QUERIES.unlocked(QUERIES.unpaged(query)).orderBy()));
        });
    }

    /** Cuts a query's page out of all that it matches. */
    public static <T extends EOEnterpriseObject> EOPage<T> pageOf(List<T> all, EOFetchSpecification<?> query) {
        return new EOPage<>(Sorting.page(all, query), all.size());
    }
}
