package eo.test.stack;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOCounters;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.Threads;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class CountersTest extends LibraryCase {
    private static List<Long> counts(EOStack stack) {
        EOCounters now = stack.counters();
        return List.of(now.fetches(), now.saves(), now.conflicts(), now.cacheHits(), now.lockWaits());
    }

    @Test
    void eachCounterCountsItsOwn(EOStack stack, EOEditingContext ec) {
        increment(find(ec, "Counter", 1));
        assertThat(counts(stack)).containsExactly(1L, 0L, 0L, 0L, 0L);
        asPeer(peer -> increment(find(peer, "Counter", 1)));
        assertThat(counts(stack)).containsExactly(1L, 1L, 0L, 1L, 0L);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThat(counts(stack)).containsExactly(2L, 1L, 1L, 1L, 0L);
        assertThat(Threads.onAnotherThread(() -> ec.tryLock(Duration.ofMillis(1))))
                .isFalse();
        assertThat(stack.counters())
                .hasToString("fetches 2, saves 1, conflicts 1, cache hits 1, lock waits 1, reclaimed locks 0");
    }

    @Test
    void anAsynchronousSaveCountsOnceAndAnEmptyOneNotAtAll(EOStack stack, EOEditingContext ec) {
        ec.saveChanges();
        increment(find(ec, "Counter", 1));
        ec.saveChangesAsync().join();
        assertThat(stack.counters().saves()).isEqualTo(1);
    }

    @Test
    void jmxShowsEachOpenStack() throws JMException {
        EOModel model = EOModel.builder("Odd, \"name\"")
                .entity("Item", e -> e.primaryKey("id", Integer.class))
                .build();
        String name = "eo:type=Counters,models=" + ObjectName.quote(model.name());
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        try (EOStack idle = EOStack.builder().model(model).build();
                EOStack busy = EOStack.builder().model(model).build()) {
            busy.createSchema();
            Library.asPeer(busy, ec -> ec.createAndInsertInstance("Item"));
            assertThat(server.getAttribute(new ObjectName(name + ",stack=1"), "Saves"))
                    .isEqualTo(idle.counters().saves());
            assertThat(server.getAttribute(new ObjectName(name + ",stack=2"), "Saves"))
                    .isEqualTo(1L);
        }
        assertThat(server.queryNames(new ObjectName(name + ",*"), null)).isEmpty();
    }
}
