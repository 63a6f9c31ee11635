package eo.control.internal.entity;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOUsageException;
import eo.control.internal.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes global IDs from rows and from users' keys, and follows a temporary one to its permanent one. */
public final class GlobalIDs {
    private GlobalIDs() {}

    /** The permanent ID, if there is one by now; else the given one. */
    public static EOGlobalID resolved(EOGlobalID id) {
        return ENTITIES.latest(id);
    }

    /** The ID that some attributes of a row spell, or null if one of them is null. */
    public static @Nullable EOGlobalID inRow(
            String entityName, List<? extends EOAttributeDescription> attributes, @Nullable Object[] row) {
        Object[] key = new Object[attributes.size()];
        for (int i = 0; i < key.length; i++) {
            Object value = row[attributes.get(i).index()];
            if (value == null) {
                return null;
            }
            key[i] = value;
        }
        return EOGlobalID.of(entityName, key);
    }

    /** The ID for a key as users give it: one value, a list, or a map by attribute name. */
    public static EOGlobalID forKey(EOClassDescription entity, Object key) {
        String name = rootNameOf(entity);
        if (key instanceof Number number) {
            // Spares the usual key the array of the general way.
            return Values.isWhole(number) ? ENTITIES.wholeNumberID(name, number.longValue()) : EOGlobalID.of(name, key);
        }
        if (!(key instanceof Map<?, ?> byName)) {
            return key instanceof List<?> values ? EOGlobalID.of(name, values.toArray()) : EOGlobalID.of(name, key);
        }
        List<? extends EOAttributeDescription> parts = entity.primaryKeyAttributes();
        Object[] values = parts.stream()
                .map(part -> byName.get(part.name()))
                .filter(Objects::nonNull)
                .toArray();
        if (values.length != parts.size() || values.length != byName.size()) {
            throw new EOUsageException("A key of " + entity.name() + " has one value for each of " + parts + ".");
        }
        return EOGlobalID.of(name, values);
    }

    /** Whether the ID has the entity's name, and values of the kinds that its key has. */
    public static boolean fits(EOGlobalID id, EOClassDescription entity) {
        List<? extends EOAttributeDescription> key = entity.primaryKeyAttributes();
        if (ENTITIES.isWholeNumber(id)) {
            return key.size() == 1
                    && Number.class.isAssignableFrom(key.get(0).valueClass())
                    && id.entityName().equals(rootNameOf(entity));
        }
        List<Object> values = id.keyValues();
        boolean fits = id.entityName().equals(rootNameOf(entity)) && (id.isTemporary() || values.size() == key.size());
        for (int i = 0; fits && i < values.size(); i++) {
            Class<?> type = key.get(i).valueClass();
            fits = type.isInstance(values.get(i))
                    || (values.get(i) instanceof Number && Number.class.isAssignableFrom(type));
        }
        return fits;
    }
}
