package eo.control.internal.row;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOMergePolicy;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOResolution;
import eo.control.EOSnapshot;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Compares the three versions of a row in a conflict. */
public final class Conflicts {
    /** Whose row a resolution starts from. */
    public enum Side {
        NEITHER,
        THEIRS,
        OURS
    }

    private Conflicts() {}

    /** What our side has set, also to the value that the baseline has. */
    public static Set<EOPropertyDescription> edited(EOConflict conflict) {
        EOClassDescription entity = conflict.baseline().classDescription();
        Set<EOPropertyDescription> edited = new LinkedHashSet<>(RowEdits.differences(
                entity, slotsOf(conflict.baseline()), slotsOf(conflict.ours().orElseThrow())));
        // A link that is part of the key only says that the row should be there.
        ROWS.restated(conflict).stream()
                .filter(property -> !(property instanceof EORelationshipDescription toOne
                        && layoutOf(entity).isIdentifiedBy(toOne)))
                .forEach(edited::add);
        return edited;
    }

    /** The answer of one of the policies that keep both sides' changes. */
    public static EOResolution mergeByValue(EOMergePolicy policy, EOConflict conflict) {
        EOSnapshot baseline = conflict.baseline();
        EOSnapshot ours = conflict.ours().orElse(null);
        EOSnapshot stored = conflict.stored().orElse(null);
        if (ours == null || stored == null) {
            return (policy == EOMergePolicy.STORE_TRUMP || (ours == null && stored == null))
                    ? EOResolution.theirs()
                    : policy == EOMergePolicy.OBJECT_TRUMP ? EOResolution.ours() : EOResolution.refuse();
        }
        EOResolution merged = EOResolution.theirs();
        for (EOPropertyDescription property : edited(conflict)) {
            if (policy == EOMergePolicy.OBJECT_TRUMP || baseline.agreesWith(stored, property)) {
                merged = merged.with(property.name(), ours.valueOf(property));
            } else if (policy == EOMergePolicy.DISJOINT) {
                return EOResolution.refuse();
            }
        }
        return merged;
    }

    /** Names the object and the keys that differ, but no values. */
    public static String describe(EOConflict conflict) {
        EOSnapshot baseline = conflict.baseline();
        EOSnapshot stored = conflict.stored().orElse(null);
        if (stored == null) {
            return conflict.globalID() + " was deleted";
        }
        List<String> keys = Stream.of(layoutOf(baseline.classDescription()).slots)
                .filter(property -> property.isClassProperty() && !baseline.agreesWith(stored, property))
                .map(EOPropertyDescription::name)
                .toList();
        return conflict.globalID() + (keys.isEmpty() ? " was changed" : " was changed in " + String.join(", ", keys));
    }
}
