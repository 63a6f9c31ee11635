package eo.test.internal;

import eo.control.EOEditingContext;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.extension.InvocationInterceptor.Invocation;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** The editing contexts that a test's method takes as arguments. */
public final class ContextArguments {
    private ContextArguments() {}

    /** Locks here and not when resolving, because a timeout may run the method on another thread. */
    public static void lockedDuring(Invocation<Void> call, ReflectiveInvocationContext<Method> method)
            throws Throwable {
        List<EOEditingContext> contexts = method.getArguments().stream()
                .filter(EOEditingContext.class::isInstance)
                .map(EOEditingContext.class::cast)
                .toList();
        contexts.forEach(EOEditingContext::lock);
        try {
            call.proceed();
        } finally {
            contexts.stream().filter(EOEditingContext::isLockedByCurrentThread).forEach(EOEditingContext::unlock);
        }
    }
}
