package eo.access.internal.model;

import eo.control.EOGenericRecord;
import eo.control.EOModelException;
import eo.control.internal.Constructors;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes that a build has generated for the entities of a model that names none. The build lists them in a resource. */
public final class GeneratedClasses {
    private final Properties byEntity = new Properties();
    private final ClassLoader classes;

    public GeneratedClasses(String modelName, ClassLoader classes) {
        this.classes = classes;
        try (InputStream list = classes.getResourceAsStream(resourceFor(modelName))) {
            if (list != null) {
                byEntity.load(new InputStreamReader(list, StandardCharsets.UTF_8));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new EOModelException(
                    resourceFor(modelName) + " cannot be read: " + e.getMessage() + ". Generate the classes again.");
        }
    }

    /** It has a line {@code entity=class} for each. */
    public static String resourceFor(String modelName) {
        // A class loader would take a percent sign for an escape.
        return "META-INF/eo/"
                + URLEncoder.encode(modelName, StandardCharsets.UTF_8).replaceAll("[%*+]", "-") + ".properties";
    }

    public static ClassLoader threadsLoader() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), GeneratedClasses.class.getClassLoader());
    }

    public @Nullable String nameFor(String entityName) {
        return byEntity.getProperty(entityName);
    }

    /** The definition of an entity that a builder was given without a class. */
    public EntityDefinition define(String modelName, String entityName) {
        String className = nameFor(entityName);
        Class<? extends EOGenericRecord> type = className == null ? null : find(className);
        if (type == null) {
            return new EntityDefinition(modelName, entityName);
        }
        Optional<Constructor<?>> constructor = constructorOf(type);
        if (constructor.isEmpty() && !Modifier.isAbstract(type.getModifiers())) {
            throw new EOModelException(className + ", the class of " + entityName
                    + ", needs a constructor without parameters that eo.access can reach.");
        }
        return new EntityDefinition(
                modelName, entityName, type, () -> type.cast(Constructors.call(constructor.orElseThrow())));
    }

    /** Runs none of the class's code. */
    private @Nullable Class<? extends EOGenericRecord> find(String className) {
        try {
            Class<?> found = Class.forName(className, false, classes);
            return EOGenericRecord.class.isAssignableFrom(found) ? found.asSubclass(EOGenericRecord.class) : null;
        } catch (ClassNotFoundException | LinkageError e) {
            return null;
        }
    }

    public static Optional<Constructor<?>> constructorOf(Class<?> type) {
        return Stream.of(type.getDeclaredConstructors())
                .filter(each -> each.getParameterCount() == 0 && each.trySetAccessible())
                .findFirst();
    }
}
