package eo.control.internal;

import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/** Makes instances of users' classes. */
public final class Constructors {
    private Constructors() {}

    /** Calls an accessible constructor. What it throws comes through as it is, unless it is checked. */
    public static Object call(Constructor<?> constructor, @Nullable Object... arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw e.getCause() instanceof RuntimeException own
                    ? own
                    : new IllegalStateException("Cannot make a " + constructor.getName() + ".", e);
        }
    }
}
