package eo.control;

import eo.control.internal.row.Conflicts;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The three versions of one row in a conflict. */
public final class EOConflict {
    private final EOSnapshot baseline;
    private final @Nullable EOSnapshot ours;
    private final @Nullable EOSnapshot stored;

    /** What this side has set to the value that the baseline has. */
    final Set<EOPropertyDescription> restated;

    /** For a store that has found one. A null stands for a row that this side deletes, or has deleted. */
    public EOConflict(EOSnapshot baseline, @Nullable EOSnapshot ours, @Nullable EOSnapshot stored) {
        this(baseline, ours, stored, Set.of());
    }

    EOConflict(
            EOSnapshot baseline,
            @Nullable EOSnapshot ours,
            @Nullable EOSnapshot stored,
            Set<EOPropertyDescription> restated) {
        this.restated = restated;
        this.baseline = baseline;
        this.ours = ours;
        this.stored = stored;
    }

    /** The ID of the object. */
    public EOGlobalID globalID() {
        return baseline.globalID();
    }

    /** The row as the context read it. */
    public EOSnapshot baseline() {
        return baseline;
    }

    /** The row as the context wanted it. Empty if it wanted to delete it. */
    public Optional<EOSnapshot> ours() {
        return Optional.ofNullable(ours);
    }

    /** The row as the store, or the parent context, has it. Empty if it was deleted there. */
    public Optional<EOSnapshot> stored() {
        return Optional.ofNullable(stored);
    }

    /** Names the object and the keys that differ, but no values. */
    @Override
    public String toString() {
        return Conflicts.describe(this);
    }
}
