package eo.codegen;

import eo.control.EOModelException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Compiles one source, and those that it uses, without writing a file. A build needs the model before it compiles the rest. */
final class MemoryCompiler {
    private final Map<String, ByteArrayOutputStream> classes = new HashMap<>();
    private final Set<Path> sources;

    /** @param sources gets each file that is compiled */
    MemoryCompiler(Set<Path> sources) {
        this.sources = sources;
    }

    ClassLoader compile(
            Path source, List<Path> sourceRoots, List<Path> libraries, ClassLoader parent, Charset encoding) {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new EOModelException("Compiling " + source + " needs a JDK, and this Java has no compiler.");
        }
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = javac.getStandardFileManager(problems, Locale.ROOT, encoding)) {
            files.setLocationFromPaths(StandardLocation.SOURCE_PATH, sourceRoots);
            files.setLocationFromPaths(StandardLocation.CLASS_PATH, libraries);
            if (!javac.getTask(
                            null,
                            new InMemory(files),
                            problems,
                            List.of("-proc:none", "-implicit:class", "-Xprefer:source"),
                            null,
                            files.getJavaFileObjects(source))
                    .call()) {
                throw new EOModelException(
                        problems.getDiagnostics().stream()
                                .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
                                .map(MemoryCompiler::describe)
                                .collect(
                                        Collectors.joining(
                                                "\n",
                                                "",
                                                "\nThe model is compiled before any class is generated, so it cannot use those. Name its entities by text.")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Compiled(parent);
    }

    private static String describe(Diagnostic<? extends JavaFileObject> problem) {
        return (problem.getSource() == null ? "" : problem.getSource().getName() + ":" + problem.getLineNumber() + ": ")
                + problem.getMessage(Locale.ROOT);
    }

    private final class InMemory extends ForwardingJavaFileManager<StandardJavaFileManager> {
        InMemory(StandardJavaFileManager files) {
            super(files);
        }

        /** With the project's module-info, the compiler would want a module path. */
        @Override
        public @Nullable JavaFileObject getJavaFileForInput(
                Location location, String className, JavaFileObject.Kind kind) throws IOException {
            return className.equals("module-info") && location == StandardLocation.SOURCE_PATH
                    ? null
                    : super.getJavaFileForInput(location, className, kind);
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
            sources.add(fileManager.asPath(sibling));
            return new SimpleJavaFileObject(sibling.toUri(), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return classes.computeIfAbsent(className, unused -> new ByteArrayOutputStream());
                }
            };
        }
    }

    /** Its own classes come first, since the class path may have those of an earlier build. */
    private final class Compiled extends ClassLoader {
        Compiled(ClassLoader parent) {
            super(parent);
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            ByteArrayOutputStream own = classes.get(name);
            if (own == null) {
                return super.loadClass(name, resolve);
            }
            synchronized (getClassLoadingLock(name)) {
                Class<?> loaded = findLoadedClass(name);
                return loaded != null ? loaded : defineClass(name, own.toByteArray(), 0, own.size());
            }
        }
    }
}
