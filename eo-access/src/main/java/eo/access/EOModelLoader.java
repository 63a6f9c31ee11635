package eo.access;

import static java.util.Objects.requireNonNull;

import eo.access.internal.bundle.BundleFiles;
import eo.access.internal.bundle.BundleOptions;
import eo.access.internal.bundle.BundleReader;
import eo.access.internal.model.GeneratedClasses;
import eo.control.EOModelException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code .eomodeld} bundles. Immutable, and safe on any thread. It never connects, and calls no method that a file names. */
public final class EOModelLoader {
    private final EODialect dialect;
    private final List<EOConverter<?, ?>> converters;
    private final @Nullable Charset legacyCharset;
    private final @Nullable String packageName;
    private final @Nullable ClassLoader classes;

    private EOModelLoader(
            EODialect dialect,
            List<EOConverter<?, ?>> converters,
            @Nullable Charset legacyCharset,
            @Nullable ClassLoader classes,
            @Nullable String packageName) {
        this.packageName = packageName;
        this.dialect = dialect;
        this.converters = converters;
        this.legacyCharset = legacyCharset;
        this.classes = classes;
    }

    /** Takes H2's prototypes, and classes from the thread's class loader. */
    public static EOModelLoader defaults() {
        return new EOModelLoader(EODialect.H2, List.of(), null, null, null);
    }

    /** Prefers the prototypes for this database. */
    public EOModelLoader withDialect(EODialect database) {
        return new EOModelLoader(requireNonNull(database), converters, legacyCharset, classes, packageName);
    }

    /** Uses a converter for the attributes that name its value class. */
    public EOModelLoader withConverter(EOConverter<?, ?> converter) {
        return new EOModelLoader(
                dialect,
                Stream.concat(converters.stream(), Stream.of(converter)).toList(),
                legacyCharset,
                classes,
                packageName);
    }

    /** Reads files that are not Unicode in this character set. Otherwise a warning says which was assumed. */
    public EOModelLoader withLegacyCharset(Charset charset) {
        return new EOModelLoader(dialect, converters, requireNonNull(charset), classes, packageName);
    }

    /** Finds objects' classes, enums and resources there. */
    public EOModelLoader withClassLoader(ClassLoader loader) {
        return new EOModelLoader(dialect, converters, legacyCharset, requireNonNull(loader), packageName);
    }

    /** Looks in this package for a class that a bundle names without one. An entity that names none gets that of its own name. */
    public EOModelLoader withClassesIn(String name) {
        return new EOModelLoader(dialect, converters, legacyCharset, classes, requireNonNull(name));
    }

    /**
     * Reads folders that may refer to one another.
     *
     * @throws EOModelException with all the problems, each by file, entity and key
     */
    public EOModelGroup load(Path... bundles) {
        return read(Stream.of(bundles).map(BundleFiles::of).toList());
    }

    /** As {@link #load}, for bundles on the class path. */
    public EOModelGroup loadResources(String... bundles) {
        return read(Stream.of(bundles)
                .map(bundle -> BundleFiles.of(classLoader(), bundle))
                .toList());
    }

    /**
     * As {@link #load}, for bundles named as in a setting: {@code file:models/Shop.eomodeld} or {@code classpath:Shop.eomodeld}.
     * One without either prefix is on the class path.
     *
     * @since 1.1
     */
    public EOModelGroup loadLocations(String... bundles) {
        return read(Stream.of(bundles)
                .map(bundle -> BundleFiles.at(classLoader(), bundle))
                .toList());
    }

    private EOModelGroup read(List<BundleFiles> bundles) {
        if (bundles.isEmpty()) {
            throw new IllegalArgumentException("There is no bundle to load.");
        }
        return EOModelGroup.ofLinked(BundleReader.read(bundles, options()));
    }

    BundleOptions options() {
        return new BundleOptions(dialect, dialect.prototypeName, converters, legacyCharset, classLoader(), packageName);
    }

    private ClassLoader classLoader() {
        return classes != null ? classes : GeneratedClasses.threadsLoader();
    }
}
