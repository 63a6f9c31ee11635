package eo.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each measurement in a new JVM. */
record Forks(int warmUpSeconds, int measuredSeconds) {
    private static final int TURNS_PER_SECOND = 10;

    /** One trial's mean over its turns: the time of a call, and if it was prepared, what that allocated. */
    record Cost(double micros, double bytes) {}

    /** The baseline's cost, and the subject's. */
    record Comparison(Cost baseline, Cost subject) {
        double ratio() {
            return subject.micros() / baseline.micros();
        }
    }

    Comparison compare(String baseline, String subject, boolean prepared) {
        List<IterationResult> turns = List.copyOf(run(options(Turns.class, prepared ? "prepared" : "plain", subject)
                        .param("baseline", baseline)
                        .param("subject", subject)
                        .warmupIterations(warmUpSeconds * TURNS_PER_SECOND)
                        .measurementIterations(measuredSeconds * TURNS_PER_SECOND))
                .getAggregatedResult()
                .getIterationResults());
        return new Comparison(costOf(turns, 0), costOf(turns, 1));
    }

    private static Cost costOf(List<IterationResult> turns, int side) {
        List<IterationResult> own = IntStream.range(0, turns.size())
                .filter(i -> i % 2 == side)
                .mapToObj(turns::get)
                .toList();
        return new Cost(
                own.stream()
                        .mapToDouble(turn -> turn.getPrimaryResult().getScore())
                        .average()
                        .orElseThrow(),
                total(own, "bytes") / total(own, "calls"));
    }

    private static double total(List<IterationResult> turns, String counter) {
        return turns.stream()
                .flatMap(turn -> Stream.ofNullable(turn.getSecondaryResults().get(counter)))
                .mapToDouble(result -> result.getScore())
                .sum();
    }

    /** The bytes after loading, and after a save in the same context. */
    List<Double> heapPerObject(String library, String database) {
        RunResult result = run(options(Heap.class, "load", "heap/" + library + "/" + database)
                .param("library", library)
                .param("database", database)
                .warmupIterations(1)
                .measurementIterations(1));
        return Stream.of("loaded", "saved")
                .map(counter -> requireNonNull(result.getSecondaryResults().get(counter))
                        .getScore())
                .toList();
    }

    double requestsPerSecond(int handlers, boolean shareCoordinator) {
        return run(options(Handlers.class, "request", "handlers/" + handlers)
                        .param("shareCoordinator", Boolean.toString(shareCoordinator))
                        .threads(handlers)
                        .warmupIterations(1)
                        .warmupTime(TimeValue.seconds(warmUpSeconds))
                        .measurementIterations(1)
                        .measurementTime(TimeValue.seconds(measuredSeconds)))
                .getPrimaryResult()
                .getScore();
    }

    private static ChainedOptionsBuilder options(Class<?> owner, String method, String name) {
        System.err.println("  " + name);
        List<String> arguments = new ArrayList<>(List.of(
                "-Xms1g",
                "-Xmx1g",
                "-XX:+UseParallelGC",
                "-XX:+AlwaysPreTouch",
                "-Deo.postgresql.url=" + System.getProperty("eo.postgresql.url", ""),
                "-Deo.redis.url=" + System.getProperty("eo.redis.url", "")));
        if (name.contains("EclipseLink")) {
            arguments.add("-javaagent:" + eclipseLinkJar());
        }
        TimeValue turn = TimeValue.milliseconds(1000 / TURNS_PER_SECOND);
        return new OptionsBuilder()
                .include(Pattern.quote(owner.getName() + "." + method) + "$")
                .forks(1)
                .jvmArgs(arguments.toArray(String[]::new))
                .warmupTime(turn)
                .measurementTime(turn)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }

    private static RunResult run(ChainedOptionsBuilder options) {
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException("The benchmark that was named last has failed.", e);
        }
    }

    private static String eclipseLinkJar() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> Path.of(entry).getFileName().toString().startsWith("eclipselink-"))
                .findFirst()
                .orElseThrow();
    }
}
