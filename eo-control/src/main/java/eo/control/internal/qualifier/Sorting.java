package eo.control.internal.qualifier;

import static eo.control.internal.row.Records.entityOf;

import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import eo.control.EOSortOrdering;
import eo.control.internal.Values;
import eo.control.internal.entity.Keys;
import eo.control.internal.row.Records;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Orders objects in memory as SQL does. */
public final class Sorting {
    private Sorting() {}

    /** Applies a query's order, offset and limit. */
    public static <T extends EOEnterpriseObject> List<T> sortAndPage(List<T> objects, EOFetchSpecification<?> query) {
        return sorted(objects, query.sortOrderings()).stream()
                .skip(query.fetchOffset())
                .limit(query.fetchLimit().orElse(Integer.MAX_VALUE))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    public static <T extends EOEnterpriseObject> List<T> sorted(Collection<T> objects, List<EOSortOrdering> orderings) {
        record Keyed<T>(T object, List<@Nullable Object> keys) {}
        Comparator<Keyed<T>> order = (a, b) -> {
            int result = 0;
            for (int i = 0; result == 0 && i < orderings.size(); i++) {
                result = compare(a.keys().get(i), b.keys().get(i));
                result = orderings.get(i).isAscending() ? result : -Integer.signum(result);
            }
            return result;
        };
        return objects.stream()
                .map(object -> new Keyed<>(
                        object,
                        orderings.stream()
                                .map(ordering -> keyOf(object, ordering))
                                .toList()))
                .sorted(order)
                .map(Keyed::object)
                .toList();
    }

    private static int compare(@Nullable Object a, @Nullable Object b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : Values.compare(a, b);
    }

    private static @Nullable Object keyOf(EOEnterpriseObject object, EOSortOrdering ordering) {
        Object value = object;
        for (EOPropertyDescription step : Keys.sortable(ordering.keyPath(), entityOf((EOGenericRecord) object))) {
            value = value instanceof EOGenericRecord owner
                    ? QualifierEvaluator.storedForm(step, Records.read(owner, step))
                    : null;
        }
        return ordering.isCaseInsensitive() && value instanceof String text ? text.toLowerCase(Locale.ROOT) : value;
    }
}
