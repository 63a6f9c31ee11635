package eo.access.internal.bundle;

import eo.access.internal.model.Extras;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A dictionary that is being written. It leaves out what is false, zero, empty or null, as bundles do. */
final class PlistWriter {
    final Map<String, Object> values;
    private @Nullable PlistWriter ours;

    PlistWriter(Map<String, Object> extras) {
        this.values = new TreeMap<>(extras);
    }

    PlistWriter put(String key, @Nullable Object value) {
        if (value != null && !List.of(false, 0, List.of()).contains(value)) {
            values.put(key, value instanceof Boolean ? "Y" : value instanceof Integer ? value.toString() : value);
        }
        return this;
    }

    /** Our additions, which go where other tools keep them and take no notice. */
    PlistWriter ours() {
        if (ours == null) {
            ours = new PlistWriter(Map.of());
        }
        return ours;
    }

    Map<String, Object> toMap() {
        if (ours != null && !ours.values.isEmpty()) {
            Map<String, Object> info = new TreeMap<>(Extras.userInfo(values));
            info.put(PlistReader.OURS, ours.values);
            values.put("userInfo", info);
        }
        return values;
    }
}
