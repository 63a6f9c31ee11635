package eo.test.internal;

import eo.access.EOModelGroup;
import eo.access.EOStack;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What each test's database and stack are made from.
 *
 * @param server gives a JDBC URL before each test, or none for H2
 */
public record TestSetup(
        EOModelGroup models,
        Consumer<EOStack.Builder> settings,
        List<Path> scripts,
        Supplier<Optional<String>> server) {
    public static TestSetup of(EOModelGroup models) {
        return new TestSetup(models, builder -> {}, List.of(), Optional::empty);
    }

    public TestSetup withSettings(Consumer<EOStack.Builder> more) {
        return new TestSetup(models, settings.andThen(more), scripts, server);
    }

    public TestSetup withServer(Supplier<Optional<String>> jdbcUrl) {
        return new TestSetup(models, settings, scripts, jdbcUrl);
    }

    public TestSetup withScript(Path script) {
        return new TestSetup(
                models,
                settings,
                Stream.concat(scripts.stream(), Stream.of(script)).toList(),
                server);
    }
}
