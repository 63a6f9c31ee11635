package eo.codegen;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.control.EOException;
import eo.control.EOModelException;
import eo.control.internal.Text;
import java.io.UncheckedIOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/** Gets the models that a user's class builds, from its source or from a class path. */
public final class JavaModel {
    private final String className;
    private final @Nullable String member;

    /** The source files that went into it. */
    public final Set<Path> sources = new LinkedHashSet<>();

    /** @param name a class, and perhaps {@code #} and one of its static fields or methods */
    public JavaModel(String name) {
        String[] parts = name.strip().split("#", 2);
        this.className = parts[0];
        this.member = parts.length == 1 ? null : parts[1];
        if (!SourceVersion.isName(className)) {
            throw new EOModelException(
                    Text.quote(className) + " is no name of a class. Write as in com.example.ShopModel.");
        }
    }

    /** A loader for folders and jars, which shares EO's own classes. */
    public static URLClassLoader loaderFor(List<Path> classPath) {
        List<URL> urls = new ArrayList<>();
        for (Path each : classPath) {
            try {
                urls.add(each.toUri().toURL());
            } catch (MalformedURLException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new URLClassLoader(urls.toArray(URL[]::new), JavaModel.class.getClassLoader());
    }

    /** The file that would have a class's source. A nested class follows a {@code $}. */
    public static Path sourceOf(String className, Path root) {
        return root.resolve(className.replaceFirst("(?<=[^.])\\$.*", "").replace('.', '/') + ".java");
    }

    /**
     * Compiles the class, and what it uses, if one of the folders has its source. Then runs it.
     *
     * @param libraries what it is compiled against, and the loader for the same
     */
    public List<EOModel> load(List<Path> sourceRoots, List<Path> libraries, ClassLoader loader, Charset encoding) {
        Optional<Path> source = sourceRoots.stream()
                .map(root -> sourceOf(className, root))
                .filter(Files::isRegularFile)
                .findFirst();
        ClassLoader classes = source.isEmpty()
                ? loader
                : new MemoryCompiler(sources).compile(source.get(), sourceRoots, libraries, loader, encoding);
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(classes);
        try {
            Object value = valueIn(Class.forName(className, true, classes));
            if (value == null) {
                throw new EOModelException(className + " gives null for its model.");
            }
            return value instanceof EOModelGroup group ? group.models() : List.of((EOModel) value);
        } catch (ClassNotFoundException e) {
            throw new EOModelException(
                    "There is no class " + className + ", neither in " + sourceRoots + " nor on the class path.");
        } catch (ExceptionInInitializerError | InvocationTargetException e) {
            throw failure(Objects.requireNonNullElse(e.getCause(), e));
        } catch (ReflectiveOperationException | LinkageError e) {
            throw failure(e);
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    private @Nullable Object valueIn(Class<?> type) throws ReflectiveOperationException {
        List<Member> found = Stream.<Member>concat(
                        Stream.of(type.getDeclaredFields()).filter(field -> isModel(field.getType())),
                        Stream.of(type.getDeclaredMethods())
                                .filter(method -> method.getParameterCount() == 0 && isModel(method.getReturnType())))
                .filter(each -> Modifier.isStatic(each.getModifiers())
                        && !each.isSynthetic()
                        && (member != null ? each.getName().equals(member) : !Modifier.isPrivate(each.getModifiers())))
                .toList();
        if (found.size() != 1) {
            throw new EOModelException(
                    found.isEmpty()
                            ? className + " needs a static field or method"
                                    + (member == null ? "" : " named " + Text.quote(member))
                                    + " that gives an EOModel or an EOModelGroup, and takes no parameters."
                            : className + " has several models: "
                                    + found.stream()
                                            .map(Member::getName)
                                            .sorted()
                                            .toList() + ". Name one, as in " + className + "#"
                                    + found.get(0).getName() + ".");
        }
        ((AccessibleObject) found.get(0)).setAccessible(true);
        return found.get(0) instanceof Field field ? field.get(null) : ((Method) found.get(0)).invoke(null);
    }

    private static boolean isModel(Class<?> type) {
        return type == EOModel.class || type == EOModelGroup.class;
    }

    /** The error at its place in the user's code. */
    private EOModelException failure(Throwable cause) {
        String message = cause instanceof EOException || cause instanceof IllegalArgumentException
                ? String.valueOf(cause.getMessage())
                : cause.toString();
        for (StackTraceElement frame : cause.getStackTrace()) {
            for (Path source : sources) {
                if (source.endsWith(sourceOf(frame.getClassName(), Path.of("")))) {
                    return new EOModelException(ErrorLines.inJava(message, source, frame.getLineNumber()));
                }
            }
        }
        return new EOModelException(className + " could not build its model: " + message);
    }
}
