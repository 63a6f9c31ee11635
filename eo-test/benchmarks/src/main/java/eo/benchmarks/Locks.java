package eo.benchmarks;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import javax.sql.DataSource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** What EO's locks cost: alone, with many handlers, and with many live contexts. All on H2. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class Locks {
    private static final ReentrantLock BARE = new ReentrantLock();

    /** A stack, and the contexts that live beside the measured one. */
    @State(Scope.Benchmark)
    public static class Server {
        @Param("0")
        public int liveContexts;

        @Param("0")
        public int statementMillis;

        @Param("false")
        public boolean sharesCoordinator;

        EOContender eo;
        EOEditingContext idle;
        final LongAdder edits = new LongAdder();
        private final List<EOEnterpriseObject> live = new ArrayList<>();
        private Catalogue catalogue;

        @Setup
        public void open() {
            catalogue = new Catalogue("H2");
            eo = new EOContender(
                    statementMillis == 0 ? catalogue.pool : delayed(DataSource.class, catalogue.pool), false);
            idle = eo.stack.newEditingContext();
            // Each has a row that the saves are going to change.
            for (int id = 1; id <= liveContexts; id++) {
                EOEditingContext other = eo.stack.newEditingContext();
                long key = id;
                live.add(other.withLock(() -> EOContender.track(other, key)));
            }
        }

        /** A commit is a round trip too. */
        private <T> T delayed(Class<T> type, Object target) {
            return type.cast(Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                        if (method.getName().startsWith("execute")
                                || method.getName().equals("commit")) {
                            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(statementMillis));
                        }
                        Object result = method.invoke(target, arguments);
                        Class<?> kind = method.getReturnType();
                        return kind == Connection.class || kind == PreparedStatement.class
                                ? delayed(kind, result)
                                : result;
                    }));
        }

        @TearDown
        public void verifyAndClose() {
            Catalogue.verify(
                    "The live contexts",
                    liveContexts,
                    live.stream()
                            .map(EOEnterpriseObject::editingContext)
                            .distinct()
                            .count());
            Catalogue.verify(
                    "The total of the versions",
                    Catalogue.TRACKS + edits.sum(),
                    catalogue.number("select sum(version) from track"));
            eo.close();
            catalogue.close();
        }
    }

    /** Each handler has tracks of its own, so that none conflicts. */
    @State(Scope.Thread)
    public static class Handler {
        private int first;
        private int count;
        private int next;

        @Setup
        public void takeShare(ThreadParams thread) {
            count = Catalogue.TRACKS / thread.getThreadCount();
            first = 1 + thread.getThreadIndex() * count;
        }

        long nextKey() {
            next = (next + 1) % count;
            return (long) first + next;
        }
    }

    @Benchmark
    @SuppressWarnings("LockNotBeforeTry") // Nothing comes between.
    public void bare() {
        BARE.lock();
        BARE.unlock();
    }

    /** The coordinator, the store and the context, with the look at the change feed. */
    @Benchmark
    public void chain(Server server) {
        server.idle.lock();
        server.idle.unlock();
    }

    @Benchmark
    public void request(Server server, Handler handler) {
        EOContender.save(
                server.sharesCoordinator
                        ? new EOEditingContext(server.idle.rootObjectStore())
                        : server.eo.stack.newEditingContext(),
                ec -> EOContender.track(ec, handler.nextKey()).lengthen());
        server.edits.increment();
    }
}
