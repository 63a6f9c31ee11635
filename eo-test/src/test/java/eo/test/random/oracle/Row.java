package eo.test.random.oracle;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** One version of a row. A to-one's value is a {@link Ref}, and a null has no entry. */
public record Row(boolean exists, Map<String, Object> values) {
    public static final Row ABSENT = new Row(false, Map.of());
    public static final Row EMPTY = new Row(true, Map.of());

    public Object get(String key) {
        return values.get(key);
    }

    public boolean has(String key, Object value) {
        return exists && Objects.equals(get(key), value);
    }

    public Row with(String key, Object value) {
        Map<String, Object> changed = new HashMap<>(values);
        changed.compute(key, (unused, old) -> value);
        return new Row(true, changed);
    }

    /** This row, with the other's values for some keys. */
    public Row taking(Collection<String> keys, Row other) {
        Row row = this;
        for (String key : keys) {
            row = row.with(key, other.get(key));
        }
        return row;
    }

    public Set<String> differences(Row other) {
        Set<String> keys = new TreeSet<>(values.keySet());
        keys.addAll(other.values.keySet());
        keys.removeIf(key -> Objects.equals(get(key), other.get(key)));
        return keys;
    }

    /** Whether delete rules could make the other row of this one, by deleting it or by clearing links. */
    public boolean mayBeRuledInto(Row other) {
        return exists
                && (!other.exists
                        || differences(other).stream()
                                .allMatch(key -> get(key) instanceof Ref && other.get(key) == null));
    }

    @Override
    public String toString() {
        return exists ? new TreeMap<>(values).toString() : "absent";
    }
}
