package eo.control.internal.copy;

import static eo.control.internal.entity.Entities.layoutOf;

import eo.control.EOClassDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Slots;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A snapshot's visible values as an immutable map. Each read of a {@code byte[]} gives a new copy. */
public final class DetachedMap extends AbstractMap<String, @Nullable Object> {
    private final EOClassDescription entity;
    private final @Nullable Object[] values;

    public DetachedMap(EOSnapshot row) {
        this.entity = row.classDescription();
        this.values = IntStream.range(0, layoutOf(entity).slots.length)
                .mapToObj(slot -> row.valueOf(layoutOf(entity).slots[slot]))
                .toArray();
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        for (int slot = 0; slot < values.length; slot++) {
            if (layoutOf(entity).slots[slot].isClassProperty()) {
                copy.put(layoutOf(entity).slots[slot].name(), Slots.copy(layoutOf(entity).slots[slot], values[slot]));
            }
        }
        return Collections.unmodifiableMap(copy).entrySet();
    }
}
