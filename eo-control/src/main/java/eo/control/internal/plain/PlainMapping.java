package eo.control.internal.plain;

import eo.control.EOPlainMapping;
import eo.control.EOUsageException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The values of an {@link EOPlainMapping}. The map is never written. */
public record PlainMapping(Map<Class<?>, Entry> entries) {
    public record Entry(String entityName, Consumer<Object> afterFetch) {}

    public PlainMapping with(Class<?> type, String entityName, Consumer<Object> afterFetch) {
        Map<Class<?>, Entry> more = new HashMap<>(entries);
        more.put(type, new Entry(entityName, afterFetch));
        return new PlainMapping(more);
    }

    public Entry entryFor(Class<?> type) {
        Entry entry = entries.get(type);
        if (entry == null) {
            throw new EOUsageException(
                    type.getName() + " is not in the mapping. Add it with EOPlainMapping.of or with.");
        }
        return entry;
    }
}
