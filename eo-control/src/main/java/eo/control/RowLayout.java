package eo.control;

import eo.control.internal.Values;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each row of an entity needs of its description, in arrays. Immutable. */
final class RowLayout {

    final EOAttributeDescription[] attributes;
    final Class<?>[] valueClasses;
    final EOPropertyDescription[] slots;
    final Key primaryKey;
    final Key[] foreignKeys;
    final @Nullable EOAttributeDescription version;

    /** Some attributes that spell an ID, and for a to-one, the slot of that. */
    static final class Key {
        final int slot;
        private final String entityName;
        private final List<? extends EOAttributeDescription> parts;
        /** The slot of the only part, or -1. */
        private final int only;

        Key(int slot, String entityName, List<? extends EOAttributeDescription> parts) {
            this.slot = slot;
            this.entityName = entityName;
            this.parts = parts;
            this.only = parts.size() == 1 ? parts.get(0).index() : -1;
        }

        @Nullable
        EOGlobalID idIn(@Nullable Object[] row) {
            return only >= 0 && row[only] instanceof Number key && Values.isWhole(key)
                    ? EOGlobalID.ofWhole(entityName, key.longValue())
                    : EOGlobalID.from(entityName, parts, row);
        }
    }

    RowLayout(EOClassDescription entity) {

        this.attributes = entity.attributes().toArray(EOAttributeDescription[]::new);
        this.valueClasses =
                Stream.of(attributes).map(EOAttributeDescription::valueClass).toArray(Class<?>[]::new);
        this.slots = Stream.<EOPropertyDescription>concat(Stream.of(attributes), entity.toOneRelationships().stream())
                .sorted(Comparator.comparingInt(EOPropertyDescription::index))
                .toArray(EOPropertyDescription[]::new);
        this.primaryKey = new Key(-1, entity.rootName(), entity.primaryKeyAttributes());
        this.foreignKeys = entity.toOneRelationships().stream()
                .map(toOne -> new Key(toOne.index(), toOne.destination().rootName(), toOne.foreignKeyAttributes()))
                .toArray(Key[]::new);
        this.version = Stream.of(attributes)
                .filter(EOAttributeDescription::isVersion)
                .findFirst()
                .orElse(null);
    }
}
