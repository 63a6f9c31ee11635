package eo.control.internal.fetch;

import static eo.control.internal.term.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOProjection;
import eo.control.EOUsageException;
import eo.control.internal.copy.RecordShape;
import eo.control.internal.copy.RowRecord;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.qualifier.Columns;
import eo.control.internal.term.Terms;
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
        if (wanted.stream().map(EOProjection::toString).distinct().count()
                < wanted.stream().distinct().count()) {
            throw new EOUsageException(
                    "Two of the columns " + wanted + " would have the same key in a raw row. Read them into a record.");
        }
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (List<@Nullable Object> values : values(graph, entity, specification, Columns.resolve(wanted, entity))) {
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
        return values(
                        graph,
                        entity,
                        specification,
                        shape.columns("").stream().map(EOProjection::value).toList())
                .stream()
                .map(row -> type.cast(shape.read(row.iterator())))
                .toList();
    }

    public static <R extends Record> List<R> records(
            ObjectGraph graph, EOFetchSpecification<?> specification, Class<R> type, List<EOProjection> columns) {
        if (columns.isEmpty()) {
            return records(graph, specification, type);
        }
        checkPlain(specification);
        EOClassDescription entity = graph.entityFetchedBy(specification);
        List<EOProjection> resolved = Columns.resolve(columns, entity);
        RowRecord<R> shape = new RowRecord<>(type, resolved, entity);
        return values(graph, entity, specification, resolved).stream()
                .map(shape::read)
                .toList();
    }

    private static List<List<@Nullable Object>> values(
            ObjectGraph graph,
            EOClassDescription entity,
            EOFetchSpecification<?> specification,
            List<EOProjection> columns) {
        EOFetchSpecification<?> resolved = specification.resolvedFor(entity);
        Columns.checkGroups(resolved, columns);
        return graph.root().values(entity, resolved, columns);
    }

    private static void checkPlain(EOFetchSpecification<?> specification) {
        if (specification.includesUnsavedChanges()
                || specification.rowLockTimeout().isPresent()) {
            throw new EOUsageException(
                    "Raw rows and records can neither include unsaved changes nor be locked. Fetch objects.");
        }
    }

    public static long count(ObjectGraph graph, EOFetchSpecification<?> specification) {
        Terms.forObjects(specification.orderBy());
        if (specification.rowLockTimeout().isPresent() && !specification.includesUnsavedChanges()) {
            throw new EOUsageException("A count cannot lock rows, or skip those that are locked.");
        }
        if (specification.includesUnsavedChanges()) {
            EOClassDescription entity = graph.entityFetchedBy(specification);
            return Fetch.of(graph, entity, Terms.forObjects(specification.resolvedFor(entity)))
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
