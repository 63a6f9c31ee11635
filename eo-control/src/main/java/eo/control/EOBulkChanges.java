package eo.control;

import eo.control.internal.bulk.BulkChanges;
import eo.control.internal.graph.ObjectGraph;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Changes many rows at once, under a context's lock. Each call commits by itself, or is part of the context's open
 * transaction. The context's unsaved changes play no part, and {@code revert} does not take a commit back.
 *
 * <pre>{@code
 * int changed = ec.bulkChanges().update(
 *         EOFetchSpecification.of(Track.class).where(Track.COMPOSER.isNull()),
 *         Map.of("composer", "Unknown"));
 * }</pre>
 */
public final class EOBulkChanges {
    private final BulkChanges changes;

    EOBulkChanges(ObjectGraph graph) {
        this.changes = new BulkChanges(graph);
    }

    /**
     * Sets attributes and to-ones of all matching rows, with one statement, and advances their versions. The values are
     * checked against the model. No object is loaded, and no hook runs. Returns the number of rows.
     *
     * <p>The value of an attribute may be a typed key or an {@link EOKeyPath}, such as {@code EOKeyPath.computed("plays + 1")}.
     * The database works that out from each row as it was before the update, and only its own constraints check the result.
     */
    public int update(EOFetchSpecification<?> matching, Map<String, ? extends @Nullable Object> values) {
        return changes.update(matching, values);
    }

    /**
     * Deletes all matching rows, and their rows in join tables, with one statement for each table. No object is loaded,
     * and no delete rule or hook runs. Returns the number of matching rows.
     */
    public int delete(EOFetchSpecification<?> matching) {
        return changes.delete(matching);
    }

    /**
     * Updates the rows that exist and inserts the others, in one transaction. It goes through objects, in a context of
     * its own, so hooks and validation run. It is refused inside an open transaction. Returns how many it inserted.
     *
     * @param keys the attributes and to-ones of the primary key or of a unique key; each row needs a value for all
     */
    public int upsert(
            String entityName, List<String> keys, Collection<? extends Map<String, ? extends @Nullable Object>> rows) {
        return changes.upsert(entityName, keys, rows);
    }
}
