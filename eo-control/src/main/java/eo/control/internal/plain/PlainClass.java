package eo.control.internal.plain;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOUsageException;
import eo.control.internal.Constructors;
import eo.control.internal.copy.Reflection;
import eo.control.internal.entity.Keys;
import eo.control.internal.entity.Slots;
import eo.control.internal.store.Coordinator;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields of one plain class, each with the property that it shows. */
final class PlainClass {
    /** A field. It has a {@code related} class if it is a relationship. */
    record Slot(
            Field field,
            EOPropertyDescription property,
            @Nullable Class<?> related) {
        boolean isList() {
            return property instanceof EORelationshipDescription relationship && relationship.isToMany();
        }

        /** A value that later edits of the field leave alone. */
        @Nullable
        Object read(Object plain) {
            try {
                Object value = field.get(plain);
                return isList()
                        ? (value == null ? List.of() : List.copyOf((List<?>) value))
                        : Slots.copy(property, value);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        void checkFits(@Nullable Object value) {
            Reflection.checkFits(field.getDeclaringClass(), field.getName(), field.getType(), value);
        }

        void write(Object plain, @Nullable Object value) {
            try {
                field.set(plain, value);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        /** Related objects count by identity, whatever their own equals says. */
        boolean same(@Nullable Object a, @Nullable Object b) {
            if (isList() && a instanceof List<?> x && b instanceof List<?> y) {
                return x.size() == y.size() && IntStream.range(0, x.size()).allMatch(i -> x.get(i) == y.get(i));
            }
            return related == null ? Slots.same(property, a, b) : a == b;
        }
    }

    final EOClassDescription entity;
    final Consumer<Object> afterFetch;
    final List<Slot> slots = new ArrayList<>();
    private final Constructor<?> constructor;

    PlainClass(Class<?> type, PlainMapping mapping, Coordinator coordinator) {
        this.entity = coordinator.entityNamed(mapping.entryFor(type).entityName());
        this.afterFetch = mapping.entryFor(type).afterFetch();
        this.constructor = Reflection.constructor(type);
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0 && !field.isSynthetic()) {
                    slots.add(slotFor(Reflection.opened(level, field), entity, mapping));
                }
            }
        }
    }

    private static Slot slotFor(Field field, EOClassDescription entity, PlainMapping mapping) {
        EOPropertyDescription property = Keys.named(entity, field.getName());
        if (property instanceof EOAttributeDescription attribute) {
            Reflection.checkHolds(field.getDeclaringClass(), field.getName(), field.getType(), attribute);
            return new Slot(field, property, null);
        }
        EORelationshipDescription relationship = (EORelationshipDescription) property;
        Class<?> related = relationship.isToMany() ? Reflection.elementOf(field.getGenericType()) : field.getType();
        PlainMapping.Entry entry = mapping.entries().get(related);
        if (entry == null
                || !entry.entityName().equals(relationship.destination().name())) {
            throw new EOUsageException(field.getDeclaringClass().getName() + "." + field.getName() + " must be "
                    + (relationship.isToMany() ? "a List of " : "") + "a class that is mapped to "
                    + relationship.destination() + ", or transient.");
        }
        return new Slot(field, property, related);
    }

    Object newInstance() {
        return Constructors.call(constructor);
    }

    /** A field's related objects, be it a list or a single one. */
    static List<?> elements(@Nullable Object value) {
        return value instanceof List<?> list ? list : value == null ? List.of() : List.of(value);
    }
}
