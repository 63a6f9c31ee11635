package eo.benchmarks;

import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.util.Set;
import javax.management.JMException;
import javax.management.ObjectName;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What loading all the tracks adds to the live heap, for each track and without its values. */
@BenchmarkMode(Mode.SingleShotTime)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
@State(Scope.Thread)
public class Heap {
    private static final Set<String> VALUE_CLASSES =
            Set.of("java.lang.String", "[B", "java.math.BigDecimal", "java.lang.Long", "java.lang.Integer");

    @Param("H2")
    public String database;

    @Param("EO")
    public String library;

    /** The result, which is no time. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Size {
        public double loaded;
        public double saved;
    }

    /** A first call has loaded the classes. */
    @Benchmark
    public void load(Size size) throws SQLException, JMException {
        try (Catalogue catalogue = new Catalogue(database);
                Contender contender = Contender.named(library, catalogue, false)) {
            contender.find(1);
            long before = liveBytesWithoutValues();
            try (Contender.Loaded loaded = contender.load()) {
                size.loaded = (double) (liveBytesWithoutValues() - before) / Catalogue.TRACKS;
                loaded.lengthen(Catalogue.TRACKS - 1);
                size.saved = (double) (liveBytesWithoutValues() - before) / Catalogue.TRACKS;
            }
            Catalogue.verify(
                    "The last track's version",
                    2,
                    catalogue.number("select version from track where id = " + Catalogue.TRACKS));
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
