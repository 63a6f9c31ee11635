package eo.access.internal.bundle;

import eo.access.EOConverter;
import eo.access.EODialect;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a loader reads bundles.
 *
 * @param prototypeName the dialect's name in {@code EOJDBCPostgresqlPrototypes}
 * @param packageName where to look for a class that a bundle names without a package
 */
public record BundleOptions(
        EODialect dialect,
        String prototypeName,
        List<EOConverter<?, ?>> converters,
        @Nullable Charset legacyCharset,
        ClassLoader classes,
        @Nullable String packageName) {
    /** Runs none of the class's code. */
    Optional<Class<?>> classNamed(String name) {
        try {
            return Optional.of(Class.forName(name, false, classes));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }
}
