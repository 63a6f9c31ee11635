package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.model.Lineage;
import eo.control.EOAttributeDescription;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** Says which columns the inserts of one save leave to their defaults. */
public final class UnsetColumns {

    private final List<EORowChange> changes;
    private final BiPredicate<EORowChange, EOAttributeDescription> isUnset;

    /** Made when a table first turns out to have defaults. */
    private final Map<EOGlobalID, EORowChange> insertsByID = new HashMap<>();

    public UnsetColumns(List<EORowChange> changes, BiPredicate<EORowChange, EOAttributeDescription> isUnset) {
        this.changes = changes;
        this.isUnset = isUnset;
    }

    /** For the insert of one table's row, under the ID that it was given. */
    List<EOAttribute> of(RowWrite insert, ActualColumns facts) {
        return facts.withDefaults.isEmpty()
                ? List.of()
                : facts.withDefaults.stream()
                        .filter(column -> isUnset(insert, column)
                                && !LinkColumns.fills(insert.change().row(), column))
                        .toList();
    }

    boolean isUnset(RowWrite insert, EOAttribute column) {
        if (insertsByID.isEmpty()) {
            changes.stream()
                    .filter(EORowChange.Insert.class::isInstance)
                    .forEach(change -> insertsByID.put(change.globalID(), change));
        }
        Lineage lineage = lineageOf(insert.entity());
        EOGlobalID id = insert.change().globalID();
        EORowChange change = requireNonNull(insertsByID.get(lineage.objectID(id)));
        return isUnset.test(
                change, (EOAttribute) requireNonNull(mappingOf(lineage.whole).propertyNamed(column.name())));
    }
}
