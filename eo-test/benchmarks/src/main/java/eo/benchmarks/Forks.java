package eo.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark in one new JVM. */
record Forks(int warmUpSeconds, int measuredSeconds) {
    /** One fork's time for a call, in microseconds, and what else it counted. */
    record Result(RunResult run) {
        double micros() {
            return run.getPrimaryResult().getScore();
        }

        double counter(String name) {
            return requireNonNull(run.getSecondaryResults().get(name)).getScore();
        }
    }

    Result run(Class<?> owner, String method, Map<String, ?> parameters) {
        return run(owner, method, parameters, 1);
    }

    Result run(Class<?> owner, String method, Map<String, ?> parameters, int threads) {
        System.err.println("  " + method + " " + new TreeMap<>(parameters));
        List<String> arguments = new ArrayList<>(List.of(
                "-Xms2g",
                "-Xmx2g",
                "-XX:+UseParallelGC",
                "-XX:+AlwaysPreTouch",
                "-Deo.postgresql.url=" + System.getProperty("eo.postgresql.url", "")));
        if ("EclipseLink".equals(parameters.get("library"))) {
            arguments.add("-javaagent:" + eclipseLinkJar());
        }
        boolean once = method.equals("heap");
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(owner.getName() + "." + method) + "$")
                .forks(1)
                .threads(threads)
                .jvmArgs(arguments.toArray(String[]::new))
                .warmupIterations(once ? 1 : warmUpSeconds)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(once ? 1 : measuredSeconds)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        if (method.equals("chain")) {
            options.addProfiler(GCProfiler.class);
        }
        try {
            return new Result(new Runner(options.build()).runSingle());
        } catch (RunnerException e) {
            throw new IllegalStateException(method + " failed with " + parameters + ".", e);
        }
    }

    private static String eclipseLinkJar() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> Path.of(entry).getFileName().toString().startsWith("eclipselink-"))
                .findFirst()
                .orElseThrow();
    }
}
