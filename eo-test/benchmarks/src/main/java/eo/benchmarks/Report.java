package eo.benchmarks;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the benchmarks in rounds, and prints the tables. */
public final class Report {
    /** A save runs much more code than a read, and needs a longer warm-up. */
    private record Row(String name, String title, boolean saves) {}

    private static final List<Row> WORKLOADS = List.of(
            new Row("fetch", "Fetch 10,000 objects", false),
            new Row("prefetch", "Prefetch all artists, albums and tracks", false),
            new Row("find", "Find by key in the database", false),
            new Row("cached", "Find by key in the shared cache", false),
            new Row("insert", "Insert 10,000 and save", true),
            new Row("update", "Fetch and update 1,000, checked", true),
            new Row("saveOne", "Save one change among 10,000 loaded", true),
            new Row("request", "A request: find, edit, save", true));
    private static final List<Row> GROWTH = List.of(
            new Row("fetch", "Fetch", false),
            new Row("insert", "Insert", true),
            new Row("cascadeDelete", "Cascade delete", true),
            new Row("childSave", "A child's save", false),
            new Row("addToMany", "Adding to one to-many", false));
    private static final List<String> LIBRARIES = List.of("EO", "Hibernate", "EclipseLink", "Cayenne");
    private static final List<String> WITH_CACHED_EO = Stream.concat(
                    LIBRARIES.stream(), Stream.of(Contender.EO_WITH_CACHE))
            .toList();

    private final Tables tables = new Tables();
    private final Pattern only = Pattern.compile(System.getProperty("bench.only", ""));
    private final Forks reading;
    private final Forks saving;

    private Report(Forks reading, Forks saving) {
        this.reading = reading;
        this.saving = saving;
    }

    public static void main(String[] args) {
        String mode = System.getProperty("bench.mode", "quick");
        if (!Set.of("quick", "full").contains(mode)) {
            throw new IllegalArgumentException("bench.mode is quick or full, not " + mode + ".");
        }
        boolean full = mode.equals("full");
        Report report =
                full ? new Report(new Forks(8, 2), new Forks(14, 3)) : new Report(new Forks(2, 1), new Forks(4, 1));
        int given = Integer.getInteger("bench.rounds", 0);
        int rounds = given > 0 ? given : full ? 3 : 1;
        try {
            for (int round = 1; round <= rounds; round++) {
                System.err.println("Round " + round);
                report.compare("H2");
                if (!System.getProperty("eo.postgresql.url", "").isBlank()) {
                    report.compare("PostgreSQL");
                    report.measureSynchronizing();
                }
                if (!System.getProperty("eo.redis.url", "").isBlank()) {
                    report.measureRedis();
                }
                report.measureLocks();
                report.measureGrowth();
            }
        } finally {
            report.tables.print();
        }
    }

    private boolean wants(String name) {
        return only.matcher(name).find();
    }

    private Forks forksFor(Row row) {
        return row.saves() ? saving : reading;
    }

    private void compare(String database) {
        for (Row row : WORKLOADS) {
            // JDBC has no cache.
            String baseline = (row.name().equals("cached") ? "find" : row.name()) + "/JDBC/" + database;
            for (String library : row.saves() && database.equals("H2") ? WITH_CACHED_EO : LIBRARIES) {
                String subject = row.name() + "/" + library + "/" + database;
                if (wants(subject)) {
                    Forks.Comparison result =
                            forksFor(row).compare(baseline, subject, row.name().equals("insert"));
                    tables.note(database + ": time over JDBC's", row.title(), library, result.ratio());
                    tables.note(
                            database + ": microseconds",
                            row.title(),
                            "JDBC",
                            result.baseline().micros());
                    tables.note(
                            database + ": microseconds",
                            row.title(),
                            library,
                            result.subject().micros());
                }
            }
        }
        for (String library : LIBRARIES) {
            if (wants("heap/" + library + "/" + database)) {
                List<Double> bytes = reading.heapPerObject(library, database);
                tables.note("Bytes for each loaded object", database, library, bytes.get(0));
                tables.note("Bytes for each loaded object", database + ", after a save", library, bytes.get(1));
            }
        }
    }

    private void measureLocks() {
        if (wants("lock/chain")) {
            Forks.Comparison result = reading.compare("lock/bare", "lock/chain", true);
            tables.note("Locks", "Lock and unlock of the chain, over a bare `ReentrantLock`", "EO", result.ratio());
            tables.note(
                    "Locks", "Its nanoseconds", "EO", 1000 * result.subject().micros() / LockTrials.REPEATS);
            tables.note(
                    "Locks",
                    "The bytes that it allocates",
                    "EO",
                    result.subject().bytes() / LockTrials.REPEATS);
        }
        if (wants("handlers")) {
            double one = reading.requestsPerSecond(1, false);
            tables.note(
                    "Locks",
                    "Requests of 16 handlers over those of one, with 1 ms a statement",
                    "EO",
                    reading.requestsPerSecond(Catalogue.POOL_SIZE, false) / one);
            tables.note(
                    "Locks",
                    "The same, all on one shared coordinator",
                    "EO",
                    reading.requestsPerSecond(Catalogue.POOL_SIZE, true) / one);
        }
        if (wants("beside/10000")) {
            tables.note(
                    "Locks",
                    "A saving request beside 10,000 live contexts, over one beside none",
                    "EO",
                    // In JVMs of their own, or what the contexts cost the whole process would cancel out.
                    saving.compare("request/JDBC/H2", "beside/10000", false).ratio()
                            / saving.compare("request/JDBC/H2", "beside/0", false)
                                    .ratio());
        }
    }

    private void measureSynchronizing() {
        if (wants("sync")) {
            Forks.Comparison cost = saving.compare("sync/off", "sync/on", false);
            tables.note("Several servers", "A saving request, over one that tells nobody", "EO", cost.ratio());
            tables.note(
                    "Several servers",
                    "The microseconds that this adds",
                    "EO",
                    cost.subject().micros() - cost.baseline().micros());
            tables.note(
                    "Several servers",
                    "Microseconds from the save's return until another stack's context knows",
                    "EO",
                    reading.compare("sync/delay", "sync/delay", true).subject().micros());
        }
    }

    private void measureRedis() {
        if (wants("redis")) {
            String table = "Through Redis";
            Forks.Comparison cost = saving.compare("redis/off", "redis/on", false);
            tables.note(
                    table,
                    "Saving requests a second, on one thread",
                    "EO",
                    1e6 / cost.subject().micros());
            tables.note(table, "Such a request, over one that tells nobody", "EO", cost.ratio());
            tables.note(
                    table,
                    "The microseconds that this adds",
                    "EO",
                    cost.subject().micros() - cost.baseline().micros());
            Forks.Comparison delay = saving.compare("redis/idle", "redis/busy", true);
            tables.note(
                    table,
                    "Microseconds from a save's return until another stack's context knows",
                    "EO",
                    delay.baseline().micros());
            tables.note(
                    table,
                    "The same, while another thread saves as fast as it can",
                    "EO",
                    delay.subject().micros());
        }
    }

    private void measureGrowth() {
        for (Row row : GROWTH) {
            String name = "grow/" + row.name();
            if (wants(name)) {
                Forks.Comparison result = forksFor(row).compare(name + "/1000", name + "/10000", true);
                tables.note("10,000 rows over 1,000", row.title(), "Time", result.ratio());
                tables.note(
                        "10,000 rows over 1,000",
                        row.title(),
                        "Allocation",
                        result.subject().bytes() / result.baseline().bytes());
            }
        }
    }
}
