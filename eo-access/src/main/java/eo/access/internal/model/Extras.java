package eo.access.internal.model;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** What a bundle said of a model, an entity or a property that means nothing to us. It is kept to be written back. */
public final class Extras {
    private Extras() {}

    public static Map<String, Object> userInfo(Map<String, Object> extras) {
        Map<String, Object> info = new TreeMap<>();
        if (extras.get("userInfo") instanceof Map<?, ?> given) {
            given.forEach((key, value) -> info.put(key.toString(), value));
        }
        return Collections.unmodifiableMap(info);
    }
}
