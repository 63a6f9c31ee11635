package eo.control.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;

/**
 * Lets an internal package reach what an exported type does not export. The package declares an interface with one
 * constant, and a package-private class beside the exported types implements it in one-line methods. The constant is
 * {@code static final}, so the calls are inlined.
 *
 * <p>The bridge is made from its name. If an exported type installed it from a static block, the two classes would
 * initialise each other, and two threads could deadlock there.
 */
public final class Bridges {
    private Bridges() {}

    /** Makes the bridge of that name, which must lie in the module of {@code caller}. */
    public static <T> T load(Lookup caller, Class<T> access, String bridgeName) {
        try {
            Class<?> bridge = Class.forName(bridgeName, false, access.getClassLoader());
            return access.cast(MethodHandles.privateLookupIn(bridge, caller)
                    .findConstructor(bridge, MethodType.methodType(void.class))
                    .invoke());
        } catch (Throwable e) {
            throw new LinkageError(
                    "EO cannot load its own class " + bridgeName
                            + ". A tool that shrinks or renames classes must keep it.",
                    e);
        }
    }
}
