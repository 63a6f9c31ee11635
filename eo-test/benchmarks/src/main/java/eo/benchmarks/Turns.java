package eo.benchmarks;

import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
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

/**
 * Two trials that take turns, one short iteration each. A machine's speed drifts over seconds, and this way both meet the
 * same drift. The even iterations are the baseline's.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class Turns {
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** The trials. */
    @State(Scope.Thread)
    public static class Pair {
        @Param("find/JDBC/H2")
        public String baseline;

        @Param("find/EO/H2")
        public String subject;

        Trial current;
        private Trial other;

        @Setup
        public void open() throws SQLException {
            other = Trial.named(baseline);
            current = Trial.named(subject);
        }

        @Setup(Level.Iteration)
        public void swap() {
            Trial last = current;
            current = other;
            other = last;
        }

        @TearDown(Level.Iteration)
        public void endTurn() {
            current.afterTurn();
        }

        @TearDown
        public void close() throws SQLException {
            current.close();
            other.close();
        }
    }

    /** For trials with work between their calls. JMH then reads the clock for each, so they must be long. */
    public static class PreparedPair extends Pair {
        @Setup(Level.Invocation)
        public void beforeCall() {
            current.beforeCall();
        }

        @TearDown(Level.Invocation)
        public void afterCall() {
            current.afterCall();
        }
    }

    /** What the calls of one turn allocate. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Allocation {
        public long bytes;
        public long calls;

        @Setup(Level.Iteration)
        public void reset() {
            bytes = 0;
            calls = 0;
        }
    }

    @Benchmark
    public void plain(Pair pair) throws SQLException {
        pair.current.call();
    }

    @Benchmark
    public void prepared(PreparedPair pair, Allocation allocation) throws SQLException {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        pair.current.call();
        allocation.bytes += THREADS.getCurrentThreadAllocatedBytes() - before;
        allocation.calls++;
    }
}
