package eo.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs the benchmarks in rounds, and prints them as Markdown. A ratio compares forks of one round, which ran one after
 * the other; a cell has the median of the rounds and their range.
 */
public final class Report {
    private record Row(String method, String title) {}

    private static final List<Row> WORKLOADS = List.of(
            new Row("fetch", "Fetch 10,000 objects"),
            new Row("prefetch", "Prefetch all artists, albums and tracks"),
            new Row("find", "Find by key in the database"),
            new Row("insert", "Insert 10,000 and save"),
            new Row("update", "Fetch and update 1,000, checked"),
            new Row("saveOne", "Save one change among 10,000 loaded"),
            new Row("request", "A request: find, edit, save"),
            new Row("cached", "Find by key in the shared cache, µs"),
            new Row("heap", "Heap per loaded object, bytes"));
    private static final List<Row> GROWTH = List.of(
            new Row("fetch", "Fetch"),
            new Row("insert", "Insert"),
            new Row("cascadeDelete", "Cascade delete"),
            new Row("childSave", "A child's save"),
            new Row("addToMany", "Adding to one to-many"));

    /** Each table's rows, each row's cells, and each cell's figure of every round. */
    private final Map<String, Map<String, Map<String, List<Double>>>> tables = new LinkedHashMap<>();

    private final Pattern only = Pattern.compile(System.getProperty("bench.only", ""));
    private final Forks forks;
    /** For what has no peer, and so less code to compile. */
    private final Forks shortForks;

    private Report(Forks forks, Forks shortForks) {
        this.forks = forks;
        this.shortForks = shortForks;
    }

    public static void main(String[] args) {
        String mode = System.getProperty("bench.mode", "quick");
        if (!Set.of("quick", "full").contains(mode)) {
            throw new IllegalArgumentException("bench.mode is quick or full, not " + mode + ".");
        }
        boolean full = mode.equals("full");
        Report report =
                full ? new Report(new Forks(6, 2), new Forks(4, 2)) : new Report(new Forks(2, 1), new Forks(1, 1));
        for (int round = 1; round <= (full ? 3 : 1); round++) {
            System.err.println("Round " + round);
            report.compare("H2");
            if (!System.getProperty("eo.postgresql.url", "").isBlank()) {
                report.compare("PostgreSQL");
            }
            report.measureLocks();
            report.measureGrowth();
        }
        report.tables.forEach(Report::print);
    }

    private boolean wants(String table, String row) {
        return only.matcher(table + " " + row).find();
    }

    private void note(String table, String row, String column, double figure) {
        tables.computeIfAbsent(table, unused -> new LinkedHashMap<>())
                .computeIfAbsent(row, unused -> new LinkedHashMap<>())
                .computeIfAbsent(column, unused -> new ArrayList<>())
                .add(figure);
    }

    private void compare(String database) {
        for (Row row : WORKLOADS) {
            boolean isRatio = !row.method().equals("cached") && !row.method().equals("heap");
            String table = isRatio ? database + ", time over JDBC's" : database + ", absolute";
            double floor = 1;
            for (String library : wants(database, row.method()) ? Contender.NAMES : List.<String>of()) {
                if (library.equals("JDBC") && !isRatio) {
                    continue;
                }
                Forks.Result result =
                        forks.run(Workloads.class, row.method(), Map.of("database", database, "library", library));
                double figure = row.method().equals("heap") ? result.counter("bytes") : result.micros();
                note(table, row.title(), library.equals("JDBC") ? "JDBC, µs" : library, figure / floor);
                floor = library.equals("JDBC") ? figure : floor;
            }
        }
    }

    private void measureLocks() {
        String table = "Locks";
        if (wants(table, "chain")) {
            double bare = shortForks.run(Locks.class, "bare", Map.of()).micros();
            Forks.Result chain = shortForks.run(Locks.class, "chain", Map.of());
            note(table, "Lock and unlock of the chain, over a bare `ReentrantLock`", "EO", chain.micros() / bare);
            note(table, "Bytes that it allocates", "EO", chain.counter("gc.alloc.rate.norm"));
        }
        if (wants(table, "handlers")) {
            double one = requestsPerSecond(1, false);
            note(
                    table,
                    "Requests of 16 handlers over those of one, with 1 ms a statement",
                    "EO",
                    requestsPerSecond(Catalogue.POOL_SIZE, false) / one);
            note(
                    table,
                    "The same, all on one shared coordinator",
                    "EO",
                    requestsPerSecond(Catalogue.POOL_SIZE, true) / one);
        }
        if (wants(table, "contexts")) {
            double alone = shortForks.run(Locks.class, "request", Map.of()).micros();
            note(
                    table,
                    "A saving request with 10,000 other live contexts, over one with none",
                    "EO",
                    shortForks
                                    .run(Locks.class, "request", Map.of("liveContexts", 10_000))
                                    .micros()
                            / alone);
        }
    }

    private double requestsPerSecond(int handlers, boolean shared) {
        return handlers
                * 1e6
                / shortForks
                        .run(
                                Locks.class,
                                "request",
                                Map.of("statementMillis", 1, "sharesCoordinator", shared),
                                handlers)
                        .micros();
    }

    private void measureGrowth() {
        for (Row row : GROWTH) {
            if (wants("Growth", row.method())) {
                Forks.Result few = shortForks.run(Growth.class, row.method(), Map.of("rows", 1_000));
                Forks.Result many = shortForks.run(Growth.class, row.method(), Map.of("rows", 10_000));
                note("10,000 rows over 1,000", row.title(), "Time", many.micros() / few.micros());
                note("10,000 rows over 1,000", row.title(), "Allocation", bytesPerCall(many) / bytesPerCall(few));
            }
        }
    }

    private static double bytesPerCall(Forks.Result result) {
        return result.counter("bytes") / result.counter("calls");
    }

    private static void print(String title, Map<String, Map<String, List<Double>>> rows) {
        Set<String> columns = rows.values().iterator().next().keySet();
        System.out.println(
                "\n| " + title + " | " + String.join(" | ", columns) + " |\n|---|" + "---|".repeat(columns.size()));
        rows.forEach((row, cells) -> System.out.println(cells.values().stream()
                .map(Report::spread)
                .collect(Collectors.joining(" | ", "| " + row + " | ", " |"))));
    }

    private static String spread(List<Double> figures) {
        List<String> sorted = figures.stream()
                .sorted()
                .map(figure ->
                        String.format(Locale.ROOT, figure >= 100 ? "%,.0f" : figure >= 10 ? "%.1f" : "%.2f", figure))
                .toList();
        return sorted.get(sorted.size() / 2)
                + (sorted.size() == 1 ? "" : " (" + sorted.get(0) + "–" + sorted.get(sorted.size() - 1) + ")");
    }
}
