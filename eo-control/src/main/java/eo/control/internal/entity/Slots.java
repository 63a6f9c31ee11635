package eo.control.internal.entity;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.GlobalIDs.resolved;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.internal.Values;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares and copies what a row keeps in a slot: an attribute's value, or the global ID of a to-one. */
public final class Slots {
    private static final ClassValue<Boolean> LACKS_EQUALS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return type.getMethod("equals", Object.class).getDeclaringClass() == Object.class;
            } catch (NoSuchMethodException | LinkageError unknown) {
                return true;
            }
        }
    };

    private Slots() {}

    /** Whether two values of one slot are the same. A temporary ID is the same as its permanent one. */
    public static boolean same(@Nullable Object a, @Nullable Object b) {
        return (a != b && a instanceof EOGlobalID x && b instanceof EOGlobalID y)
                ? resolved(x).equals(resolved(y))
                : Values.same(a, b);
    }

    /** The attribute itself, or a to-one's foreign key. */
    public static List<? extends EOAttributeDescription> columnsOf(EOPropertyDescription property) {
        return property instanceof EORelationshipDescription toOne
                ? toOne.foreignKeyAttributes()
                : List.of((EOAttributeDescription) property);
    }

    /** A slot's value, such that changing one of the two in place leaves the other alone. */
    public static @Nullable Object copy(EOPropertyDescription property, @Nullable Object value) {
        return !isPlain(value) && value != null && property instanceof EOAttributeDescription attribute
                ? ENTITIES.copy(attribute, value)
                : value;
    }

    /** As the other {@code same}, but copies of a class without an {@code equals} are compared as they are stored. */
    public static boolean same(EOPropertyDescription property, @Nullable Object a, @Nullable Object b) {
        return same(a, b)
                || (!isPlain(a)
                        && a != null
                        && b != null
                        && property instanceof EOAttributeDescription attribute
                        && LACKS_EQUALS.get(a.getClass())
                        && Values.same(ENTITIES.storedForm(attribute, a), ENTITIES.storedForm(attribute, b)));
    }

    public static boolean allSame(EOClassDescription entity, @Nullable Object[] a, @Nullable Object[] b) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i] && !same(layoutOf(entity).slots[i], a[i], b[i])) {
                return false;
            }
        }
        return true;
    }

    /** The usual values, which are immutable and have an {@code equals}. Asking for a final class is one comparison. */
    private static boolean isPlain(@Nullable Object value) {
        return value instanceof String
                || value instanceof Integer
                || value instanceof Long
                || value instanceof BigDecimal;
    }
}
