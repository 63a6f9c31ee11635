package eo.access.internal.dialect;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jooq.Condition;
import org.jooq.CreateSequenceFlagsStep;
import org.jooq.DSLContext;
import org.jooq.Name;
import org.jooq.Select;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The jOOQ methods whose signatures differ between the versions that we support, so that a compiled call would link
 * against only some. They run when a statement is first rendered, where reflection costs nothing that matters.
 */
public final class PortableJooq {
    // From 3.21 these two take a TableLike.
    private static final Method EXISTS = find(DSL.class, "exists", Select.class);
    private static final Method NOT_EXISTS = find(DSL.class, "notExists", Select.class);

    // From 3.20 this returns a subtype.
    private static final Method CREATE_SEQUENCE = find(DSLContext.class, "createSequenceIfNotExists", Name.class);

    private PortableJooq() {}

    public static Condition exists(Select<?> query) {
        return (Condition) call(EXISTS, null, query);
    }

    public static Condition notExists(Select<?> query) {
        return (Condition) call(NOT_EXISTS, null, query);
    }

    public static CreateSequenceFlagsStep createSequenceIfNotExists(DSLContext dsl, Name name) {
        return (CreateSequenceFlagsStep) call(CREATE_SEQUENCE, dsl, name);
    }

    private static Method find(Class<?> owner, String name, Class<?> argument) {
        return Arrays.stream(owner.getMethods())
                .filter(method -> method.getName().equals(name)
                        && method.getParameterCount() == 1
                        && method.getParameterTypes()[0].isAssignableFrom(argument))
                .findFirst()
                .orElseThrow(() -> new LinkageError(
                        "This jOOQ has no " + owner.getSimpleName() + "." + name + ". Use jOOQ 3.19, 3.20 or 3.21."));
    }

    private static Object call(Method method, @Nullable Object target, Object argument) {
        try {
            return requireNonNull(method.invoke(target, argument));
        } catch (InvocationTargetException | IllegalAccessException e) {
            throw e.getCause() instanceof RuntimeException failure
                    ? failure
                    : new IllegalStateException(method + " failed.", e);
        }
    }
}
