package eo.control.internal.graph;

import static eo.control.internal.graph.ObjectGraph.graphOf;
import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOLockScope;
import eo.control.EOObjectStoreCoordinator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HoldsByContextTest {
    @Test
    void agreesWithAPlainList() {
        EOEditingContext root = new EOEditingContext(new EOObjectStoreCoordinator(EOLockScope.WHILE_LOCKED));
        List<ObjectGraph> family =
                List.of(graphOf(root), graphOf(new EOEditingContext(root)), graphOf(new EOEditingContext(root)));
        // Closing discards them all, so that removing the discarded lists every hold.
        root.withLock(root::close);
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            HoldsByContext takers = new HoldsByContext(graphOf(root));
            List<ObjectGraph> list = new ArrayList<>();
            for (int step = random.nextInt(12); step > 0; step--) {
                ObjectGraph taker = family.get(random.nextInt(3));
                int action = list.isEmpty() ? 0 : random.nextInt(6);
                if (action < 4) {
                    takers.add(taker);
                    list.add(taker);
                } else if (action == 4) {
                    takers.remove(taker);
                    list.remove(list.contains(taker) ? list.lastIndexOf(taker) : list.size() - 1);
                } else {
                    int holds = random.nextInt(list.size());
                    takers.keep(holds);
                    list.subList(holds, list.size()).clear();
                }
            }
            assertThat(takers.size()).isEqualTo(list.size());
            assertThat(takers.removeDiscarded()).isEqualTo(list);
        }
    }
}
