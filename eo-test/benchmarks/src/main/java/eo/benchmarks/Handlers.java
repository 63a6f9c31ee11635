package eo.benchmarks;

import eo.control.EOEditingContext;
import eo.control.EOObjectStoreCoordinator;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Saving requests on several threads, against an H2 that takes 1 ms more for each statement and commit. */
@BenchmarkMode(Mode.Throughput)
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class Handlers {
    @Param("false")
    public boolean shareCoordinator;

    private final LongAdder edits = new LongAdder();
    private Catalogue catalogue;
    private EOContender eo;
    private EOObjectStoreCoordinator coordinator;

    /** Each handler has tracks of its own, so that none conflicts. */
    @State(Scope.Thread)
    public static class Share {
        private long first;
        private int count;
        private int next;

        @Setup
        public void take(ThreadParams thread) {
            count = Catalogue.TRACKS / thread.getThreadCount();
            first = 1 + (long) thread.getThreadIndex() * count;
        }

        long nextKey() {
            next = (next + 1) % count;
            return first + next;
        }
    }

    @Setup
    public void open() {
        catalogue = new Catalogue("H2");
        eo = new EOContender(delayed(DataSource.class, catalogue.pool), false);
        coordinator = eo.stack.newCoordinator();
    }

    private static <T> T delayed(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                Handlers.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("execute")
                            || method.getName().equals("commit")) {
                        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
                    }
                    Object result = method.invoke(target, arguments);
                    Class<?> kind = method.getReturnType();
                    return kind == Connection.class || kind == PreparedStatement.class ? delayed(kind, result) : result;
                }));
    }

    @TearDown
    public void verifyAndClose() {
        catalogue.verifyEdits(edits.sum());
        eo.close();
        catalogue.close();
    }

    @Benchmark
    public void request(Share share) {
        EOContender.save(
                shareCoordinator ? new EOEditingContext(coordinator) : eo.stack.newEditingContext(),
                ec -> EOContender.track(ec, share.nextKey()).lengthen());
        edits.increment();
    }
}
