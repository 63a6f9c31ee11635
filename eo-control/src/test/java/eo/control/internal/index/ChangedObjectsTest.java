package eo.control.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOGenericRecord;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangedObjectsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 40})
    void agreesWithALinkedSet(int count) {
        List<EOGenericRecord> objects =
                Stream.generate(EOGenericRecord::new).limit(count).toList();
        ChangedObjects changed = new ChangedObjects();
        Set<EOGenericRecord> set = new LinkedHashSet<>();
        List<EOGenericRecord> handedOut = List.of();
        List<EOGenericRecord> asItWas = List.of();
        Random random = new Random(count);
        for (int step = 0; step < 50_000; step++) {
            EOGenericRecord object = objects.get(random.nextInt(count));
            int choice = random.nextInt(500);
            if (choice == 0) {
                changed.clear();
                set.clear();
            } else if (choice < 10) {
                assertThat(handedOut).isEqualTo(asItWas);
                handedOut = changed.all();
                asItWas = List.copyOf(set);
                assertThat(handedOut).isEqualTo(asItWas);
            } else if (choice < 30) {
                assertThat(changed.anyMatch(object::equals)).isEqualTo(set.contains(object));
            } else if (choice % 2 == 0) {
                changed.add(object);
                set.add(object);
            } else {
                changed.remove(object);
                set.remove(object);
            }
            assertThat(changed.has(object)).isEqualTo(set.contains(object));
            assertThat(changed.isEmpty()).isEqualTo(set.isEmpty());
        }
    }
}
