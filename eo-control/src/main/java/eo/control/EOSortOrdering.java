package eo.control;

import static eo.control.Records.entityOf;

import eo.control.internal.Values;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An immutable order by one key path. Null comes before every value, on any database and in memory. */
public record EOSortOrdering(EOKeyPath keyPath, boolean isAscending, boolean isCaseInsensitive) {
    /** From the least value up. */
    public static EOSortOrdering ascending(String keyPath) {
        return new EOSortOrdering(EOKeyPath.of(keyPath), true, false);
    }

    /** From the greatest value down. */
    public static EOSortOrdering descending(String keyPath) {
        return new EOSortOrdering(EOKeyPath.of(keyPath), false, false);
    }

    /** The same order, with text compared in lower case. */
    public EOSortOrdering caseInsensitive() {
        return new EOSortOrdering(keyPath, isAscending, true);
    }

    /** Sorts objects in memory, keeping the order of equal ones. Needs their lock, and may fire faults. */
    public static <T extends EOEnterpriseObject> List<T> sorted(Collection<T> objects, EOSortOrdering... orderings) {
        record Keyed<T>(T object, List<@Nullable Object> keys) {}
        Comparator<Keyed<T>> order = (a, b) -> {
            int result = 0;
            for (int i = 0; result == 0 && i < orderings.length; i++) {
                result = compare(a.keys().get(i), b.keys().get(i));
                result = orderings[i].isAscending ? result : -Integer.signum(result);
            }
            return result;
        };
        return objects.stream()
                .map(object -> new Keyed<>(
                        object,
                        Arrays.stream(orderings)
                                .map(ordering -> ordering.keyOf(object))
                                .toList()))
                .sorted(order)
                .map(Keyed::object)
                .toList();
    }

    private static int compare(@Nullable Object a, @Nullable Object b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : Values.compare(a, b);
    }

    private @Nullable Object keyOf(EOEnterpriseObject object) {
        Object value = object;
        for (EOPropertyDescription step : Keys.sortable(keyPath, entityOf((EOGenericRecord) object))) {
            value = value instanceof EOGenericRecord owner
                    ? QualifierEvaluator.storedForm(step, Records.read(owner, step))
                    : null;
        }
        return isCaseInsensitive && value instanceof String text ? text.toLowerCase(Locale.ROOT) : value;
    }

    @Override
    public String toString() {
        return keyPath + (isAscending ? " ascending" : " descending") + (isCaseInsensitive ? " ignoring case" : "");
    }
}
