package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOEntity;
import eo.access.internal.model.Parts;
import eo.access.internal.model.RowIDs;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts the changes of a hierarchy's objects into changes of their tables, and puts the stored rows together again. */
public final class HierarchyWrites {
    private HierarchyWrites() {}

    private static EOEntity entityOf(EORowChange change) {
        return (EOEntity) change.row().classDescription();
    }

    public static List<RowWrite> split(List<EORowChange> changes, Function<EORowChange, RowWrite> checking) {
        List<RowWrite> all = new ArrayList<>(changes.size());
        for (EORowChange change : changes) {
            RowWrite whole = checking.apply(change);
            if (lineageOf(entityOf(change)).isMapped()) {
                lineageOf(entityOf(change)).parts.forEach(part -> all.add(inPart(whole, part)));
            } else {
                all.add(whole);
            }
        }
        return all;
    }

    private static RowWrite inPart(RowWrite whole, EOEntity part) {
        return new RowWrite(
                inPart(whole.change(), part),
                whole.checked(),
                whole.alsoChecked().stream()
                        .filter(attribute -> mappingOf(part).propertyNamed(attribute.name()) != null)
                        .map(attribute -> Parts.copyIn(part, attribute))
                        .toList());
    }

    /** An update that leaves a table as it is still checks its row there. */
    private static EORowChange inPart(EORowChange change, EOEntity part) {
        EOSnapshot row = inPart(change.row(), part);
        return change instanceof EORowChange.Update update
                ? new EORowChange.Update(inPart(update.baseline(), part), row)
                : change instanceof EORowChange.Insert ? new EORowChange.Insert(row) : new EORowChange.Delete(row);
    }

    private static EOSnapshot inPart(EOSnapshot row, EOEntity part) {
        return EOSnapshot.of(part, attribute -> row.valueForKey(attribute.name()));
    }

    /** Derived values are in no table, so only reading the whole object gives them. */
    public static Map<EOGlobalID, EOSnapshot> withDerivedValues(
            List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored, WriteChannel channel) {
        Map<EOEntity, Map<EOGlobalID, EOGlobalID>> givenByStored = new HashMap<>();
        for (EORowChange change : changes) {
            EOEntity entity = entityOf(change);
            if (lineageOf(entity).isMapped()
                    && mappingOf(entity).isReadBack()
                    && !(change instanceof EORowChange.Delete)
                    && mappingOf(entity).storedAttributes().size()
                            < entity.attributes().size()) {
                givenByStored
                        .computeIfAbsent(entity, unused -> new HashMap<>())
                        .put(
                                stored.getOrDefault(change.globalID(), change.row())
                                        .globalID(),
                                change.globalID());
            }
        }
        givenByStored.forEach((entity, ids) -> channel.reader
                .rows(entity, List.copyOf(ids.keySet()), false)
                .forEach(row -> stored.put(requireNonNull(ids.get(row.globalID())), row)));
        return stored;
    }

    public static Map<EOGlobalID, EOSnapshot> joined(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        for (EORowChange change : stored.isEmpty() ? List.<EORowChange>of() : changes) {
            EOEntity entity = entityOf(change);
            List<EOSnapshot> parts = !lineageOf(entity).isMapped()
                    ? List.of()
                    : lineageOf(entity).parts.stream()
                            .map(part -> stored.remove(RowIDs.in(part, change.globalID())))
                            .filter(Objects::nonNull)
                            .toList();
            if (!parts.isEmpty()) {
                stored.put(change.globalID(), whole(entity, parts, change.row()));
            }
        }
        return stored;
    }

    /** An object's row from those of some of its tables. The values that they lack come from the rest, if that is given. */
    public static EOSnapshot whole(EOEntity entity, List<EOSnapshot> parts, @Nullable EOSnapshot rest) {
        return EOSnapshot.of(entity, attribute -> {
            EOSnapshot source = parts.stream()
                    .filter(part ->
                            mappingOf((EOEntity) part.classDescription()).propertyNamed(attribute.name()) != null)
                    .findFirst()
                    .orElse(rest);
            return source == null ? null : source.valueForKey(attribute.name());
        });
    }
}
