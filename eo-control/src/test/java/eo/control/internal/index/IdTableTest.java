package eo.control.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOGlobalID;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdTableTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 40, 5000})
    void agreesWithAMap(int keys) {
        IdTable table = new IdTable() {
            @Override
            EOGlobalID idOf(Object entry) {
                return (EOGlobalID) entry;
            }
        };
        Map<EOGlobalID, Object> map = new HashMap<>();
        Random random = new Random(keys);
        for (int step = 0; step < 50_000; step++) {
            // "Aa" and "BB" have one hash, so whole keys collide too.
            EOGlobalID id = EOGlobalID.of(random.nextBoolean() ? "Aa" : "BB", random.nextInt(keys));
            switch (random.nextInt(3)) {
                case 0 -> assertThat(table.put(id)).isSameAs(map.put(id, id));
                case 1 -> assertThat(table.remove(id)).isSameAs(map.remove(id));
                default -> assertThat(table.get(id)).isSameAs(map.get(id));
            }
        }
        Set<Object> all = new HashSet<>();
        table.forEach(all::add);
        assertThat(all).isEqualTo(map.keySet()).hasSize(table.size());
    }
}
