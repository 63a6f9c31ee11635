package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.Values;
import eo.control.internal.row.Conflicts;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to a conflict: one side's version of the row, perhaps with some other values. Immutable. */
public final class EOResolution {
    final Conflicts.Side side;
    final Map<String, @Nullable Object> values;

    private EOResolution(Conflicts.Side side, Map<String, @Nullable Object> values) {
        this.side = side;
        this.values = values;
    }

    /** The save fails with {@link EOOptimisticLockException}, and changes nothing. */
    public static EOResolution refuse() {
        return new EOResolution(Conflicts.Side.NEITHER, Map.of());
    }

    /** The stored row stands, or its deletion does. */
    public static EOResolution theirs() {
        return new EOResolution(Conflicts.Side.THEIRS, Map.of());
    }

    /** Our whole row is stored, or our deletion is. A row that was deleted elsewhere is inserted again. */
    public static EOResolution ours() {
        return new EOResolution(Conflicts.Side.OURS, Map.of());
    }

    /** The same, with another value for an attribute, or another object or global ID for a to-one. */
    public EOResolution with(String key, @Nullable Object value) {
        Map<String, @Nullable Object> more = new LinkedHashMap<>(values);
        more.put(requireNonNull(key), Values.copy(value));
        return new EOResolution(side, more);
    }
}
