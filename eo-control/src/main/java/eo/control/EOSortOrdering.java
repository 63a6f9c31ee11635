package eo.control;

import eo.control.internal.qualifier.Sorting;
import java.util.Collection;
import java.util.List;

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
        return Sorting.sorted(objects, List.of(orderings));
    }

    @Override
    public String toString() {
        return keyPath + (isAscending ? " ascending" : " descending") + (isCaseInsensitive ? " ignoring case" : "");
    }
}
