package eo.access.internal.select;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.control.EOSnapshot;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotCacheTest {
    private static final EOEntity ITEM = EOModel.builder("M")
            .entity("Item", e -> e.primaryKey("id", Integer.class))
            .build()
            .entityNamed("Item");

    private final EOSnapshot row = EOSnapshot.of(ITEM, attribute -> 1);
    private final AtomicLong now = new AtomicLong();
    private final SnapshotCache cache = new SnapshotCache(Duration.ofNanos(100), now::get);

    @Test
    void ageCountsFromTheStartOfTheRead() {
        SnapshotCache.Ticket ticket = cache.ticket();
        now.set(99);
        cache.put(List.of(row), ticket);
        assertThat(cache.get(row.globalID())).isSameAs(row);
        now.set(100);
        assertThat(cache.get(row.globalID())).isNull();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReadThatBeganBeforeAnEvictionIsNotKept(boolean everything) {
        SnapshotCache.Ticket before = cache.ticket();
        if (everything) {
            cache.clear();
        } else {
            cache.evict(List.of(row.globalID()));
        }
        cache.put(List.of(row), before);
        assertThat(cache.get(row.globalID())).isNull();
        cache.put(List.of(row), cache.ticket());
        assertThat(cache.get(row.globalID())).isSameAs(row);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void itKeepsAsManyRowsAsItsLimitHasRoomFor(int beyond) {
        // A row with one number counts as 248 bytes.
        int room = (int) (SnapshotCache.MAX_BYTES / 248);
        List<EOSnapshot> rows = IntStream.range(0, room + beyond)
                .mapToObj(id -> EOSnapshot.of(ITEM, attribute -> id))
                .toList();
        cache.put(rows, cache.ticket());
        assertThat(rows.stream()
                        .filter(each -> cache.get(each.globalID()) != null)
                        .count())
                .isEqualTo(room);
    }
}
