package eo.control.internal.qualifier;

import static eo.control.internal.row.Records.entityOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOSortOrdering;
import eo.control.internal.Values;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Orders objects in memory as SQL does. */
public final class Sorting {
    private Sorting() {}

    /** Applies a query's order, offset and limit. */
    public static <T extends EOEnterpriseObject> List<T> sortAndPage(List<T> objects, EOFetchSpecification<?> query) {
        return page(sorted(objects, query.sortOrderings()), query);
    }

    /** Applies a query's offset and limit to what is in order already. */
    public static <T> List<T> page(List<T> sorted, EOFetchSpecification<?> query) {
        return sorted.stream()
                .skip(query.fetchOffset())
                .limit(query.fetchLimit().orElse(Integer.MAX_VALUE))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    public static <T extends EOEnterpriseObject> List<T> sorted(Collection<T> objects, List<EOSortOrdering> orderings) {
        record Keyed<T>(T object, List<@Nullable Object> keys) {}
        Comparator<Keyed<T>> order = (a, b) -> {
            int result = 0;
            for (int i = 0; result == 0 && i < orderings.size(); i++) {
                result = compare(a.keys().get(i), b.keys().get(i), Terms.hasNullsHigh(orderings.get(i)));
                result = orderings.get(i).isAscending() ? result : -Integer.signum(result);
            }
            return result;
        };
        Map<EOClassDescription, List<TermEvaluator.Compiled>> keys = new HashMap<>();
        return objects.stream()
                .map(object -> new Keyed<>(
                        object,
                        keys
                                .computeIfAbsent(
                                        entityOf((EOGenericRecord) object),
                                        entity -> orderings.stream()
                                                .map(ordering -> keyOf(ordering, entity))
                                                .toList())
                                .stream()
                                .<@Nullable Object>map(key -> key.of(object))
                                .toList()))
                .sorted(order)
                .map(Keyed::object)
                .toList();
    }

    private static int compare(@Nullable Object a, @Nullable Object b, boolean nullsHigh) {
        return a != null && b != null
                ? Values.compare(a, b)
                : Boolean.compare((a == null) == nullsHigh, (b == null) == nullsHigh);
    }

    private static TermEvaluator.Compiled keyOf(EOSortOrdering ordering, EOClassDescription entity) {
        Term term = Terms.of(Terms.sortedBy(Queries.resolve(ordering, entity, false)));
        TermEvaluator.Compiled shown = TermEvaluator.compile(term, entity);
        EOAttributeDescription attribute = ValueType.of(term, entity).attribute();
        return row -> {
            Object value = Rows.storedForm(attribute, shown.of(row));
            return ordering.isCaseInsensitive() && value instanceof String text ? text.toLowerCase(Locale.ROOT) : value;
        };
    }
}
