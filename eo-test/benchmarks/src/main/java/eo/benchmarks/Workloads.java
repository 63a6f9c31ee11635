package eo.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** What all contenders do. Reads check their checksum each time; writes are checked against the tables. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class Workloads {
    private static final int UPDATED = 1_000;
    private static final long ALL_TRACKS = IntStream.rangeClosed(1, Catalogue.TRACKS)
            .mapToLong(Catalogue::checksum)
            .sum();
    private static final Set<String> VALUE_CLASSES =
            Set.of("java.lang.String", "[B", "java.math.BigDecimal", "java.lang.Long", "java.lang.Integer");

    /** A contender on its catalogue. */
    @State(Scope.Benchmark)
    public static class Plain {
        @Param("H2")
        public String database;

        @Param("EO")
        public String library;

        Catalogue catalogue;
        Contender contender;
        long namesOfParents;
        long edits;
        private long totalBefore;
        private int last;

        @Setup
        public void open() throws SQLException {
            catalogue = new Catalogue(database);
            contender = Contender.named(library, catalogue, this instanceof Cached);
            namesOfParents = catalogue.number(
                    "select (select sum(length(name)) from artist) + (select sum(length(title)) from album)");
            totalBefore = total("milliseconds");
            prepare();
        }

        void prepare() throws SQLException {}

        /** Goes through all keys, and not in their order. */
        final int nextKey() {
            last = (last + 7919) % Catalogue.TRACKS;
            return last + 1;
        }

        final long total(String column) {
            return catalogue.number("select sum(" + column + ") from track");
        }

        @TearDown(Level.Iteration)
        public void verifyEdits() {
            if (edits > 0) {
                Catalogue.verify("The total length", totalBefore + edits, total("milliseconds"));
                Catalogue.verify("The total of the versions", Catalogue.TRACKS + edits, total("version"));
                if (catalogue.isPostgreSQL) {
                    catalogue.run("vacuum track");
                }
            }
        }

        @TearDown
        public void close() {
            contender.close();
            catalogue.close();
        }
    }

    /** Every track is in the shared cache. The table is then emptied, so a miss would fail. */
    public static class Cached extends Plain {
        @Override
        void prepare() throws SQLException {
            for (int id = 1; id <= Catalogue.TRACKS; id++) {
                contender.find(id);
            }
            catalogue.run("truncate table track");
        }
    }

    /** A context that has all the tracks. */
    public static class Holding extends Plain {
        Contender.Loaded loaded;

        @Override
        void prepare() throws SQLException {
            loaded = contender.load();
        }
    }

    /** Each call finds the table empty. */
    public static class Emptied extends Plain {
        private long expected;

        private long stored() {
            return total("length(name) + length(composer) + milliseconds + album_id + unit_price * 100");
        }

        @Override
        void prepare() {
            expected = stored();
            catalogue.run("truncate table track");
        }

        @TearDown(Level.Invocation)
        public void verifyAndEmpty() {
            Catalogue.verify("The stored checksum", expected, stored());
            catalogue.run("truncate table track");
        }
    }

    /** A result that is no time. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Heap {
        public double bytes;
    }

    @Benchmark
    public void fetch(Plain on) throws SQLException {
        Catalogue.verify("The checksum", ALL_TRACKS, on.contender.fetchTracks());
    }

    @Benchmark
    public void prefetch(Plain on) throws SQLException {
        Catalogue.verify("The checksum", ALL_TRACKS + on.namesOfParents, on.contender.prefetch());
    }

    @Benchmark
    public void find(Plain on) throws SQLException {
        int id = on.nextKey();
        Catalogue.verify("The checksum", Catalogue.checksum(id), on.contender.find(id));
    }

    @Benchmark
    public void cached(Cached on) throws SQLException {
        find(on);
    }

    @Benchmark
    public void insert(Emptied on) throws SQLException {
        on.contender.insertTracks(Catalogue.TRACKS);
    }

    @Benchmark
    public void update(Plain on) throws SQLException {
        on.contender.lengthenUpTo(UPDATED);
        on.edits += UPDATED;
    }

    @Benchmark
    public void saveOne(Holding on) throws SQLException {
        on.loaded.lengthen(on.nextKey() - 1);
        on.edits++;
    }

    @Benchmark
    public void request(Plain on) throws SQLException {
        on.contender.lengthen(on.nextKey());
        on.edits++;
    }

    /** What loading all the tracks adds to the live heap. Another instance of the library has loaded the classes. */
    @Benchmark
    @BenchmarkMode(Mode.SingleShotTime)
    public void heap(Holding on, Heap result) throws SQLException, JMException {
        try (Contender fresh = Contender.named(on.library, on.catalogue, false)) {
            fresh.find(1);
            long before = liveBytesWithoutValues();
            Contender.Loaded loaded = fresh.load();
            try (loaded) {
                result.bytes = (double) (liveBytesWithoutValues() - before) / Catalogue.TRACKS;
            } finally {
                Reference.reachabilityFence(loaded);
            }
        }
    }

    /** The JVM collects garbage before it counts. */
    private static long liveBytesWithoutValues() throws JMException {
        String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {new String[0]},
                        new String[] {String[].class.getName()});
        return histogram
                .lines()
                .map(line -> line.strip().split(" +", -1))
                .filter(cells -> cells[0].endsWith(":") && !VALUE_CLASSES.contains(cells[3]))
                .mapToLong(cells -> Long.parseLong(cells[2]))
                .sum();
    }
}
