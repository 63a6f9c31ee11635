package eo.control.internal.copy;

import eo.control.EOAttributeDescription;
import eo.control.EOUsageException;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reaches into users' records and plain classes, with errors that say what to change. */
public final class Reflection {
    private Reflection() {}

    public static Constructor<?> constructor(Class<?> type, Class<?>... parameters) {
        try {
            return opened(type, type.getDeclaredConstructor(parameters));
        } catch (NoSuchMethodException e) {
            throw new EOUsageException(type.getName() + " needs a constructor without parameters. It may be private.");
        }
    }

    public static <T extends AccessibleObject> T opened(Class<?> type, T member) {
        if (!member.trySetAccessible()) {
            throw new EOUsageException(type.getName() + " is out of reach. Its module must open "
                    + type.getPackageName() + " to eo.control.");
        }
        return member;
    }

    /** The class of a list's elements, or {@code Object} for any other type. */
    public static Class<?> elementOf(Type type) {
        return (type instanceof ParameterizedType list
                        && list.getRawType() == List.class
                        && list.getActualTypeArguments()[0] instanceof Class<?> element)
                ? element
                : Object.class;
    }

    public static void checkHolds(Class<?> owner, String name, Class<?> type, EOAttributeDescription attribute) {
        if (!MethodType.methodType(type).wrap().returnType().isAssignableFrom(attribute.valueClass())) {
            throw new EOUsageException(owner.getName() + "." + name + " is a " + type.getSimpleName()
                    + ", and the model has a " + attribute.valueClass().getSimpleName() + " there.");
        }
    }

    public static void checkFits(Class<?> owner, String name, Class<?> type, @Nullable Object value) {
        if (value == null && type.isPrimitive()) {
            throw new EOUsageException(owner.getName() + "." + name
                    + " is a primitive, and a row has no value there. Use the boxed class.");
        }
    }
}
