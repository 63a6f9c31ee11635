package eo.test.faults;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EORequestScope;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.Threads;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;

/** A server that takes many requests, beside one context that reads a whole table. It prints what it holds after each tenth. */
public final class Marathon {
    static final int LAPS = 10;
    static final int COUNTERS = 50_000;
    private static final int THREADS = 4;
    private static final int PAGE = 500;

    private Marathon() {}

    /** Takes a JDBC URL of an H2 server, and the numbers of requests and of rows. */
    public static void main(String[] args) {
        Threads.start("parent-watch", () -> {
            System.in.readAllBytes();
            System.exit(1);
        });
        int requests = Integer.parseInt(args[1]) / LAPS / THREADS;
        int rows = Integer.parseInt(args[2]) / LAPS;
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(args[0]);
        pool.setMaximumPoolSize(THREADS);
        try (pool;
                EOStack stack =
                        EOStack.builder().model(Library.MODEL).dataSource(pool).build()) {
            EOEditingContext reader = stack.newEditingContext();
            for (int lap = 0; lap < LAPS; lap++) {
                int first = lap * rows;
                int seed = lap * THREADS;
                Threads.Job<Integer> reading = Threads.compute("reader", () -> read(reader, first, rows));
                Threads.together(
                        THREADS,
                        thread -> new Random(seed + thread)
                                .ints(requests, 0, COUNTERS)
                                .forEach(id -> request(stack, id)));
                int read = reading.join();
                System.out.println("lap " + read + " " + liveBytes(reader) + " "
                        + ManagementFactory.getThreadMXBean().getThreadCount() + " "
                        + pool.getHikariPoolMXBean().getActiveConnections());
            }
            System.out.println("done");
        }
    }

    @SuppressWarnings("try") // The scope is only closed.
    private static void request(EOStack stack, int id) {
        try (EORequestScope scope = EORequestScope.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.saveWithRetries(20, () -> Library.increment(Library.find(ec, "Counter", id)));
        }
    }

    /** Each page is a hold of its own, and fires faults. */
    private static int read(EOEditingContext ec, int first, int rows) {
        return IntStream.range(0, rows / PAGE)
                .map(page -> first + page * PAGE)
                .map(after -> ec.withLock(() -> (int) ec
                        .objectsWithFetchSpecification(EOFetchSpecification.of(Book.class)
                                .where(EOKey.of("id").between(after + 1, after + PAGE)))
                        .stream()
                        .filter(book -> book.valueForKeyPath("author.name") != null)
                        .count()))
                .sum();
    }

    /** The context drops the entries of collected objects at its next lock. */
    private static long liveBytes(EOEditingContext reader) {
        for (int i = 0; i < 3; i++) {
            reader.withLock(() -> {});
            System.gc();
        }
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
