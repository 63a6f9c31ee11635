package eo.control;

import java.util.List;

/**
 * One page of a query's result.
 *
 * @param total how many objects the query matches without its limit and offset
 * @param <T> the class of the objects
 * @since 1.1
 */
public record EOPage<T extends EOEnterpriseObject>(List<T> objects, long total) {
    /** Copies the list. */
    public EOPage {
        objects = List.copyOf(objects);
    }
}
