package eo.control;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The three versions of one row in a conflict. */
public final class EOConflict {
    private final EOSnapshot baseline;
    private final @Nullable EOSnapshot ours;
    private final @Nullable EOSnapshot stored;

    /** For a store that has found one. A null stands for a row that this side deletes, or has deleted. */
    public EOConflict(EOSnapshot baseline, @Nullable EOSnapshot ours, @Nullable EOSnapshot stored) {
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
        if (stored == null) {
            return globalID() + " was deleted";
        }
        List<String> keys = baseline.keysThatDiffer(stored);
        return globalID() + (keys.isEmpty() ? " was changed" : " was changed in " + String.join(", ", keys));
    }
}
