package eo.access.internal.type;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.util.Currency;
import java.util.HashSet;
import java.util.Set;

/** Tells the classes whose values may change in place, and so have to be copied, from those that cannot. */
public final class Mutability {
    private static final Set<Class<?>> IMMUTABLE = Set.of(BigInteger.class, Currency.class, Byte.class);

    private Mutability() {}

    /** In doubt, it may. */
    public static boolean mayChange(Class<?> type) {
        return mayChange(type, new HashSet<>());
    }

    private static boolean mayChange(Class<?> type, Set<Class<?>> seen) {
        if (type.isArray()) {
            return true;
        } else if (type.isPrimitive()
                || type.isEnum()
                || IMMUTABLE.contains(type)
                || ColumnType.of(type) != null
                || type.getPackageName().equals("java.time")
                || !seen.add(type)) {
            return false;
        } else if (!Modifier.isFinal(type.getModifiers())) {
            return true;
        }
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                        && (!Modifier.isFinal(field.getModifiers()) || mayChange(field.getType(), seen))) {
                    return true;
                }
            }
        }
        return false;
    }
}
