package eo.benchmarks;

import eo.benchmarks.EOEntities.Album;
import eo.benchmarks.EOEntities.Track;
import eo.control.EOEditingContext;
import java.lang.management.ManagementFactory;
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

/** How EO's time and allocation grow with the number of rows, on H2. The tracks are all of one album. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class Growth {
    @Param("1000")
    public int rows;

    private Catalogue catalogue;
    private EOContender eo;
    private String workload;
    private EOEditingContext ec;

    /** What the measured calls allocate, without their set-up. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Allocation {
        public long bytes;
        public long calls;

        void during(Runnable work) {
            com.sun.management.ThreadMXBean threads =
                    (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = threads.getCurrentThreadAllocatedBytes();
            work.run();
            bytes += threads.getCurrentThreadAllocatedBytes() - before;
            calls++;
        }
    }

    @Setup
    public void open(org.openjdk.jmh.infra.BenchmarkParams benchmark) {
        workload = benchmark.getBenchmark().substring(Growth.class.getName().length() + 1);
        catalogue = new Catalogue("H2");
        eo = new EOContender(catalogue.pool, false);
        catalogue.run("truncate table track");
        if (workload.equals("fetch") || workload.equals("childSave")) {
            catalogue.addTracks(rows);
        }
    }

    @Setup(Level.Invocation)
    public void prepare() {
        if (workload.equals("cascadeDelete")) {
            catalogue.run(
                    "merge into album values (1, 'Album 1', 1)",
                    "insert into track select x, 'Track', 'Composer', x, 0.99, 1, 1 from system_range(1, " + rows
                            + ")");
        }
        ec = eo.stack.newEditingContext();
        ec.lock();
        if (workload.equals("childSave")) {
            ec = new EOEditingContext(ec);
            ec.objectsWithFetchSpecification(EOContender.TRACKS).forEach(Track::lengthen);
        }
    }

    @TearDown(Level.Invocation)
    public void verify() {
        if (ec.parentObjectStore() instanceof EOEditingContext parent) {
            Catalogue.verify("The parent's edits", rows, parent.updatedObjects().size());
        } else if (!workload.equals("fetch")) {
            Catalogue.verify(
                    "The tracks", workload.equals("insert") ? rows : 0, catalogue.number("select count(*) from track"));
            catalogue.run("truncate table track");
        }
        ec.unlock();
    }

    @TearDown
    public void close() {
        eo.close();
        catalogue.close();
    }

    private Album album() {
        return ec.objectWithPrimaryKeyValue(Album.class, 1).orElseThrow();
    }

    @Benchmark
    public void fetch(Allocation allocation) {
        allocation.during(() -> Catalogue.verify(
                "The tracks",
                rows,
                ec.objectsWithFetchSpecification(EOContender.TRACKS).size()));
    }

    @Benchmark
    public void insert(Allocation allocation) {
        allocation.during(() -> eo.insertTracks(rows));
    }

    @Benchmark
    public void cascadeDelete(Allocation allocation) {
        allocation.during(() -> {
            ec.deleteObject(album());
            ec.saveChanges();
        });
    }

    @Benchmark
    public void childSave(Allocation allocation) {
        allocation.during(ec::saveChanges);
    }

    /** The list is loaded, and is asked for its size after each addition. */
    @Benchmark
    public void addToMany(Allocation allocation) {
        allocation.during(() -> {
            Album album = album();
            for (int i = 1; i <= rows; i++) {
                album.addObjectToBothSidesOfRelationshipWithKey(Track.insert(ec, i), "tracks");
                Catalogue.verify(
                        "The list's size", i, album.valueForKey(Album.TRACKS).size());
            }
        });
    }
}
