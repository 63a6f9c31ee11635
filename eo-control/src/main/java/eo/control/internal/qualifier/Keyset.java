package eo.control.internal.qualifier;

import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EOSnapshot;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.control.internal.entity.Keys;
import eo.control.internal.term.Terms;
import java.util.ArrayList;
import java.util.List;

/** Paging by the values of the last row, which stays fast at any depth and right while rows come and go. */
public final class Keyset {
    private Keyset() {}

    /** The orderings, made total by the primary key. */
    public static List<EOSortOrdering> totalOrder(List<EOSortOrdering> orderings, EOClassDescription entity) {
        if (!entity.hasPrimaryKey()) {
            throw new EOUsageException(
                    entity + " has no primary key, so nothing says which rows come after one. Page it with an offset.");
        }
        List<EOSortOrdering> total = new ArrayList<>(orderings);
        for (EOSortOrdering ordering : orderings) {
            EOKeyPath by = Terms.sortedBy(Queries.resolve(ordering, entity, false));
            if (ordering.isCaseInsensitive()
                    || Terms.isComputed(by)
                    || Keys.sortable(by, entity).size() > 1) {
                throw Keys.errorIn(
                        ordering.keyPath(),
                        "Keyset paging and streams need an order by the entity's own attributes, in their own case.");
            }
        }
        for (EOAttributeDescription key : entity.primaryKeyAttributes()) {
            if (orderings.stream()
                    .noneMatch(ordering -> Terms.sortedBy(ordering).toString().equals(key.name()))) {
                total.add(EOSortOrdering.ascending(key.name()));
            }
        }
        return total;
    }

    /** The rows that come after this one. Each level is "not before, and either beyond or after in the rest". */
    public static EOQualifier after(EOSnapshot last, List<EOSortOrdering> order) {
        EOQualifier rest = null;
        for (int i = order.size() - 1; i >= 0; i--) {
            EOKeyPath path = Terms.sortedBy(order.get(i));
            boolean up = order.get(i).isAscending();
            boolean nullsFirst = up != Terms.hasNullsHigh(order.get(i));
            EOAttributeDescription attribute = Keys.attributeAt(path, last.classDescription());
            Object value = last.valueOf(attribute);
            EOQualifier isNull = new EOKeyValueQualifier(path, Operator.EQUAL, null);
            EOQualifier beyond;
            EOQualifier notBefore;
            if (value == null) {
                beyond = nullsFirst ? isNull.not() : new EOOrQualifier(List.of());
                notBefore = nullsFirst ? EOQualifier.all() : isNull;
            } else {
                beyond = new EOKeyValueQualifier(path, up ? Operator.GREATER_THAN : Operator.LESS_THAN, value);
                notBefore = new EOKeyValueQualifier(
                        path, up ? Operator.GREATER_THAN_OR_EQUAL : Operator.LESS_THAN_OR_EQUAL, value);
                if (!nullsFirst && attribute.allowsNull()) {
                    beyond = beyond.or(isNull);
                    notBefore = notBefore.or(isNull);
                }
            }
            rest = rest == null ? beyond : notBefore.and(beyond.or(rest));
        }
        return requireNonNull(rest);
    }
}
