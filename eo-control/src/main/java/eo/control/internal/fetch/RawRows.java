package eo.control.internal.fetch;

import static eo.control.internal.qualifier.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.control.internal.copy.RecordShape;
import eo.control.internal.entity.Keys;
import eo.control.internal.graph.ObjectGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Queries for values and not objects. They see the stored rows, whatever any context has edited. */
public final class RawRows {
    private RawRows() {}

    public static List<Map<String, @Nullable Object>> fetch(
            ObjectGraph graph, EOFetchSpecification<?> specification, List<EOProjection> columns) {
        checkPlain(specification);
        EOClassDescription entity = graph.entityFetchedBy(specification);
        List<EOProjection> wanted = !columns.isEmpty()
                ? columns
                : entity.attributes().stream()
                        .map(attribute -> EOProjection.value(attribute.name()))
                        .toList();
        wanted.forEach(column -> check(column, entity));
        if (wanted.stream().anyMatch(column -> column.kind() != EOProjection.Kind.VALUE)) {
            for (EOSortOrdering ordering : specification.sortOrderings()) {
                if (!wanted.contains(new EOProjection(EOProjection.Kind.VALUE, ordering.keyPath()))
                        || ordering.isCaseInsensitive()) {
                    throw Keys.errorIn(
                            ordering.keyPath(), "Aggregated rows can be ordered only by the values that group them.");
                }
            }
        }
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (List<@Nullable Object> values : graph.root().values(entity, specification.resolvedFor(entity), wanted)) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            IntStream.range(0, wanted.size()).forEach(i -> row.put(wanted.get(i).toString(), values.get(i)));
            rows.add(Collections.unmodifiableMap(row));
        }
        return Collections.unmodifiableList(rows);
    }

    public static <R extends Record> List<R> records(
            ObjectGraph graph, EOFetchSpecification<?> specification, Class<R> type) {
        checkPlain(specification);
        EOClassDescription entity = graph.entityFetchedBy(specification);
        RecordShape shape = RecordShape.of(type, entity);
        return graph
                .root()
                .values(
                        entity,
                        specification.resolvedFor(entity),
                        shape.columns("").stream().map(EOProjection::value).toList())
                .stream()
                .map(row -> type.cast(shape.read(row.iterator())))
                .toList();
    }

    private static void checkPlain(EOFetchSpecification<?> specification) {
        if (specification.includesUnsavedChanges()
                || specification.rowLockTimeout().isPresent()) {
            throw new EOUsageException(
                    "Raw rows and records can neither include unsaved changes nor be locked. Fetch objects.");
        }
    }

    private static void check(EOProjection column, EOClassDescription entity) {
        EOKeyPath path = column.keyPath();
        if (path != null) {
            boolean adds = column.kind() == EOProjection.Kind.SUM || column.kind() == EOProjection.Kind.AVERAGE;
            if (!Number.class.isAssignableFrom(Keys.attributeAt(path, entity).valueClass()) && adds) {
                throw Keys.errorIn(path, "Only numbers have a sum or an average.");
            }
        }
    }

    public static long count(ObjectGraph graph, EOFetchSpecification<?> specification) {
        if (specification.includesUnsavedChanges()) {
            EOClassDescription entity = graph.entityFetchedBy(specification);
            return Fetch.of(graph, entity, specification.resolvedFor(entity))
                    .run()
                    .size();
        }
        EOProjection count = EOProjection.count();
        long all = (Long)
                requireNonNull(fetch(graph, QUERIES.unpaged(specification).orderBy(), List.of(count))
                        .get(0)
                        .get(count.toString()));
        long skipped = Math.max(0, all - specification.fetchOffset());
        return specification.fetchLimit().isPresent()
                ? Math.min(skipped, specification.fetchLimit().getAsInt())
                : skipped;
    }
}
